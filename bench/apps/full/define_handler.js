// Hono with `defineHandler`, which validates the request and the result, and turns a value into a Response.
import { Hono } from "hono";
import { defineHandler } from "hono/handler";
import qs from "qs";
import * as v from "valibot";
import { database, otherPaths, storedRows, total } from "../data.js";
import { signedIn } from "./hono.js";
import { membersSchema, Order, rowsSchema } from "../schemas.js";
import { Basket, Params, Query, Signup, Tenant, Upload } from "../text_schemas.js";
import { ZodOrder } from "../zod_order.js";

export function createFull() {
  const rows = storedRows();
  const middleware = ["a", "b", "c"].map((name) => (c, next) => (c.set(name, true), next()));
  const withUserInput = defineHandler({ param: Params, query: Query, header: Tenant });
  const user = (_c, { param, query, header }) => ({ id: param.id, ...query, tenant: header["x-tenant"] });
  const members = async (c) => await database.membersOf(c.get("user"));
  const basket = async (c) => v.parse(Basket, qs.parse(await c.req.text(), { allowDots: true }));

  const app = new Hono();
  for (const pattern of otherPaths()) app.get(pattern, defineHandler(() => ({ pattern })));
  return app
    .get("/users/:id", withUserInput(user))
    .post("/orders", defineHandler({ json: Order })((_c, { json }) => total(json)))
    .post("/zod/orders", defineHandler({ json: ZodOrder })((_c, { json }) => total(json)))
    .post("/signup", defineHandler({ form: Signup })((_c, { form }) => form))
    .post("/basket", defineHandler(basket))
    .post("/upload", defineHandler({ form: Upload })((_c, { form }) => ({ title: form.title, size: form.file.size })))
    .get("/rows", defineHandler({ response: rowsSchema() })(() => rows))
    .get("/members", defineHandler({ response: membersSchema() })(signedIn(), members))
    .get("/guarded/:id", withUserInput(...middleware, user))
    .fetch;
}
