import { vValidator } from "@hono/valibot-validator";
import { Hono } from "hono";
import * as v from "valibot";
import { otherPaths, storedRows, total } from "./data.js";
import { Order, rowsSchema } from "./schemas.js";
import { Basket, Params, Query, Signup, Tenant, Upload } from "./text_schemas.js";

const user = [vValidator("param", Params), vValidator("query", Query), vValidator("header", Tenant), (c) => {
  return c.json({ id: c.req.valid("param").id, ...c.req.valid("query"), tenant: c.req.valid("header")["x-tenant"] });
}];

function build(others) {
  const app = new Hono();
  for (const pattern of otherPaths(others)) {
    app.get(pattern, (c) => c.json({ pattern }));
  }
  return app
    .get("/users/:id", ...user)
    .post("/orders", vValidator("json", Order), (c) => c.json(total(c.req.valid("json"))))
    .post("/signup", vValidator("form", Signup), (c) => c.json(c.req.valid("form")));
}

export function create(others) {
  return build(others).fetch;
}

export async function createFull() {
  const { default: qs } = await import("qs");
  const rows = storedRows();
  const Rows = rowsSchema();
  const middleware = ["a", "b", "c"].map((name) => (c, next) => (c.set(name, true), next()));
  return build()
    .post("/basket", async (c) => c.json(v.parse(Basket, qs.parse(await c.req.text(), { allowDots: true }))))
    .post("/upload", vValidator("form", Upload), (c) => {
      const { title, file } = c.req.valid("form");
      return c.json({ title, size: file.size });
    })
    .get("/rows", (c) => c.json(v.parse(Rows, rows)))
    .get("/guarded/:id", ...middleware, ...user)
    .fetch;
}
