import * as v from "valibot";
import { body, createApp, form, get, header, path, post, query } from "../../dist/mod.js";
import { otherPaths, storedRows, total } from "./data.js";
import { Count, Name, Order, rowsSchema } from "./schemas.js";

const args = {
  id: path(Count),
  page: query(v.optional(Count, 1)),
  size: query(v.optional(Count, 20)),
  tags: query(v.array(v.string())),
  active: query(v.boolean()),
  tenant: header(v.string(), { name: "x-tenant" }),
};
const Signup = v.object({ name: Name, city: Name, age: Count, news: v.boolean() });

export function create(others, more = []) {
  return createApp({
    routes: [
      ...otherPaths(others).map((pattern) => get(pattern, () => ({ pattern }))),
      get("/users/:id", { args }, (values) => values),
      post("/orders", { args: { order: body(Order) } }, ({ order }) => total(order)),
      post("/signup", { args: { signup: form(Signup) } }, ({ signup }) => signup),
      ...more,
    ],
  }).fetch;
}

export function createFull() {
  const rows = storedRows();
  const Basket = v.object({
    customer: v.object({ name: Name, city: Name }),
    lines: v.array(v.object({ sku: Name, quantity: Count })),
  });
  const Upload = v.object({ title: Name, file: v.file() });
  const interceptors = ["a", "b", "c"].map((name) => ({ before: ({ attributes }) => void attributes.set(name, true) }));
  return create(undefined, [
    post("/basket", { args: { basket: form(Basket) } }, ({ basket }) => basket),
    post("/upload", { args: { sent: form(Upload) } }, ({ sent }) => ({ title: sent.title, size: sent.file.size })),
    get("/rows", { returns: rowsSchema() }, () => rows),
    get("/guarded/:id", { args, interceptors }, (values) => values),
  ]);
}
