// Rows (a) to (d) alone, for the size and the cold start. full/ has the apps with every row.
import { vValidator } from "@hono/valibot-validator";
import { Hono } from "hono";
import { otherPaths, total } from "./data.js";
import { Order } from "./schemas.js";
import { Params, Query, Signup, Tenant } from "./text_schemas.js";

export const user = [vValidator("param", Params), vValidator("query", Query), vValidator("header", Tenant), (c) => {
  return c.json({ id: c.req.valid("param").id, ...c.req.valid("query"), tenant: c.req.valid("header")["x-tenant"] });
}];

export function build(others) {
  const app = new Hono();
  for (const pattern of otherPaths(others)) app.get(pattern, (c) => c.json({ pattern }));
  return app
    .get("/users/:id", ...user)
    .post("/orders", vValidator("json", Order), (c) => c.json(total(c.req.valid("json"))))
    .post("/signup", vValidator("form", Signup), (c) => c.json(c.req.valid("form")));
}

export function create(others) {
  return build(others).fetch;
}
