// With response schemas, as its users write it for speed.
import formbody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import Fastify from "fastify";
import qs from "qs";
import { database, otherPaths, storedRows, tokenIn, total } from "../data.js";
import { ZodOrder } from "../zod_order.js";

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
const list = (items) => ({ type: "array", items });
const lines = list(object({ sku: name, quantity: count, price: { type: "number", minimum: 0 } }));
const order = object({ customer: name, currency: { enum: ["EUR", "USD"] }, note: text, lines }, "note");
const receipt = object({ customer: text, total: { type: "number" } });
const basket = object({ customer: object({ name, city: name }), lines: list(object({ sku: name, quantity: count })) });
const row = { id: { type: "number" }, name: text, active: { type: "boolean" } };
const member = { ...row, joined: { type: "string", format: "date-time" } };

const userSchema = {
  params: object({ id: count }),
  querystring: object(query),
  headers: object({ "x-tenant": text }),
  response: { 200: object({ id: count, ...query, tenant: text }) },
};
const user = ({ params, query, headers }) => ({ id: params.id, ...query, tenant: headers["x-tenant"] });

function zodCompiler({ schema }) {
  return (input) => {
    const { data, error } = schema.safeParse(input);
    return error ? { error } : { value: data };
  };
}

async function signIn(request, reply) {
  request.user = await database.userFor(tokenIn(request.headers.authorization));
  if (!request.user) return reply.code(401).send();
}

async function flatForms(app) {
  await app.register(formbody);
  app.post("/signup", { schema: { body: signup, response: { 200: signup } } }, ({ body }) => body);
}

async function nestedForms(app) {
  await app.register(formbody, { parser: (form) => qs.parse(form, { allowDots: true }) });
  app.post("/basket", { schema: { body: basket, response: { 200: basket } } }, ({ body }) => body);
}

async function uploads(app) {
  await app.register(multipart, { attachFieldsToBody: "keyValues" });
  const schema = { body: object({ title: name, file: {} }) };
  app.post("/upload", { schema }, ({ body }) => ({ title: body.title, size: body.file.length }));
}

async function listen() {
  const rows = storedRows();
  const onRequest = ["a", "b", "c"].map((name) => (request, _reply, done) => {
    request[name] = true;
    done();
  });
  const app = Fastify().decorateRequest("user", null);
  for (const pattern of otherPaths()) app.get(pattern, () => ({ pattern }));
  app.get("/users/:id", { schema: userSchema }, user);
  app.get("/guarded/:id", { schema: userSchema, onRequest }, user);
  app.post("/orders", { schema: { body: order, response: { 200: receipt } } }, ({ body }) => total(body));
  app.post(
    "/zod/orders",
    { schema: { body: ZodOrder, response: { 200: receipt } }, validatorCompiler: zodCompiler },
    ({ body }) => total(body),
  );
  app.get("/rows", { schema: { response: { 200: list(object(row)) } } }, () => rows);
  app.get(
    "/members",
    { schema: { response: { 200: list(object(member)) } }, onRequest: signIn },
    async ({ user }) => await database.membersOf(user),
  );
  await app.register(flatForms).register(nestedForms).register(uploads);
  await app.listen({ host: "127.0.0.1", port: 0 });
  return app.server.address();
}

export const servers = { node: listen };
