// Rows (a) to (d) alone, for the size and the cold start. full/ has the apps with every row.
import * as v from "valibot";
import { body, createApp, form, get, header, path, post, query } from "../../dist/mod.js";
import { otherPaths, total } from "./data.js";
import { Count, Name, Order } from "./schemas.js";

export const args = {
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
