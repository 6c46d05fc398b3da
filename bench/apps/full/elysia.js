import { Elysia, t } from "elysia";
import qs from "qs";
import { database, otherPaths, storedRows, tokenIn, total } from "../data.js";
import * as standard from "../text_schemas.js";

async function signIn({ headers, status }) {
  const user = await database.userFor(tokenIn(headers.authorization));
  return user ? { user } : status(401);
}

export function build({ Params, Query, Tenant, Order, Signup, Basket, Upload, Rows, Members }, options) {
  const rows = storedRows();
  const app = new Elysia(options);
  for (const pattern of otherPaths()) app.get(pattern, () => ({ pattern }));
  const user = ({ params, query, headers }) => ({ id: params.id, ...query, tenant: headers["x-tenant"] });
  const schemas = { params: Params, query: Query, headers: Tenant };
  const beforeHandle = ["a", "b", "c"].map((name) => ({ store }) => void (store[name] = true));
  const parse = async ({ request }) => qs.parse(await request.text(), { allowDots: true });
  return app
    .get("/users/:id", user, schemas)
    .post("/orders", ({ body }) => total(body), { body: Order })
    .post("/signup", ({ body }) => body, { body: Signup })
    .post("/basket", ({ body }) => body, { body: Basket, parse })
    .post("/upload", ({ body }) => ({ title: body.title, size: body.file.size }), { body: Upload })
    .get("/rows", () => rows, { response: Rows })
    .get("/members", async ({ user }) => await database.membersOf(user), { resolve: signIn, response: Members })
    .get("/guarded/:id", user, { ...schemas, beforeHandle });
}

/** On Bun, Elysia hands its routes to the server's own router. */
export function listenOnBun(app) {
  return app.listen({ hostname: "127.0.0.1", port: 0 }).server;
}

function ownSchemas() {
  const Name = t.String({ minLength: 1 });
  const count = (options) => t.Numeric({ minimum: 1, multipleOf: 1, ...options });
  return {
    Params: t.Object({ id: count() }),
    Query: t.Object({
      page: count({ default: 1 }),
      size: count({ default: 20 }),
      tags: t.Array(t.String()),
      active: t.Boolean(),
    }),
    Tenant: t.Object({ "x-tenant": t.String() }),
    Order: t.Object({
      customer: Name,
      // t.UnionEnum and t.Integer here would make the route several times slower.
      currency: t.Union([t.Literal("EUR"), t.Literal("USD")]),
      note: t.Optional(t.String()),
      lines: t.Array(
        t.Object({ sku: Name, quantity: t.Number({ minimum: 1, multipleOf: 1 }), price: t.Number({ minimum: 0 }) }),
      ),
    }),
    Signup: t.Object({ name: Name, city: Name, age: count(), news: t.BooleanString() }),
    Basket: t.Object({
      customer: t.Object({ name: Name, city: Name }),
      lines: t.Array(t.Object({ sku: Name, quantity: count() })),
    }),
    Upload: t.Object({ title: Name, file: t.File() }),
    Rows: t.Array(t.Object({ id: t.Number(), name: t.String(), active: t.Boolean() })),
    Members: t.Array(t.Object({ id: t.Number(), name: t.String(), active: t.Boolean(), joined: t.Date() })),
  };
}

export const createFull = () => build(ownSchemas()).compile().fetch;

// Its own schema for path variables answers 500 under Bun 1.5's router, so that one schema is valibot's there.
export const servers = { bun: () => listenOnBun(build({ ...ownSchemas(), Params: standard.Params })) };
