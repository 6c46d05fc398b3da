// With response schemas, as its users write it for speed.
import formbody from "@fastify/formbody";
import Fastify from "fastify";
import { otherPaths, total } from "./data.js";

const object = (properties, ...optional) => ({
  type: "object",
  properties,
  required: Object.keys(properties).filter((name) => !optional.includes(name)),
});
const text = { type: "string" };
const name = { type: "string", minLength: 1 };
const count = { type: "integer", minimum: 1 };
const query = {
  page: { ...count, default: 1 },
  size: { ...count, default: 20 },
  tags: { type: "array", items: text },
  active: { type: "boolean" },
};
const signup = object({ name, city: name, age: count, news: { type: "boolean" } });
const lines = { type: "array", items: object({ sku: name, quantity: count, price: { type: "number", minimum: 0 } }) };

export async function listen() {
  const app = Fastify();
  await app.register(formbody);
  for (const pattern of otherPaths()) app.get(pattern, () => ({ pattern }));
  app.get("/users/:id", {
    schema: {
      params: object({ id: count }),
      querystring: object(query),
      headers: object({ "x-tenant": text }),
      response: { 200: object({ id: count, ...query, tenant: text }) },
    },
  }, ({ params, query, headers }) => ({ id: params.id, ...query, tenant: headers["x-tenant"] }));
  app.post("/orders", {
    schema: {
      body: object({ customer: name, currency: { enum: ["EUR", "USD"] }, note: text, lines }, "note"),
      response: { 200: object({ customer: text, total: { type: "number" } }) },
    },
  }, ({ body }) => total(body));
  app.post("/signup", { schema: { body: signup, response: { 200: signup } } }, ({ body }) => body);
  await app.listen({ host: "127.0.0.1", port: 0 });
  return app.server.address();
}
