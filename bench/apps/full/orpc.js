// oRPC's OpenAPI handler, with its own adapter on Node.
import { once } from "node:events";
import { createServer } from "node:http";
import { OpenAPIHandler as FetchHandler } from "@orpc/openapi/fetch";
import { OpenAPIHandler as NodeHandler } from "@orpc/openapi/node";
import { ORPCError, os } from "@orpc/server";
import * as v from "valibot";
import { database, otherPaths, storedRows, tokenIn, total } from "../data.js";
import { membersSchema, Order, rowsSchema } from "../schemas.js";
import { Params, Query, Signup, Tenant, Upload } from "../text_schemas.js";
import { ZodOrder } from "../zod_order.js";

const get = (path, options) => os.route({ method: "GET", path, ...options });
const post = (path) => os.route({ method: "POST", path });

function user(path, middleware = []) {
  return middleware.reduce((builder, step) => builder.use(step), get(path, { inputStructure: "detailed" }))
    .input(v.object({ params: Params, query: Query, headers: Tenant }))
    .handler(({ input: { params, query, headers } }) => ({ id: params.id, ...query, tenant: headers["x-tenant"] }));
}

async function signIn({ context, next }) {
  const user = await database.userFor(tokenIn(context.authorization));
  if (!user) throw new ORPCError("UNAUTHORIZED");
  return next({ context: { user } });
}

function router() {
  const rows = storedRows();
  const middleware = ["a", "b", "c"].map((name) => ({ next }) => next({ context: { [name]: true } }));
  const others = otherPaths().map((pattern) => get(pattern.replace(":id", "{id}")).handler(() => ({ pattern })));
  return {
    ...others,
    user: user("/users/{id}"),
    guarded: user("/guarded/{id}", middleware),
    order: post("/orders").input(Order).handler(({ input }) => total(input)),
    zodOrder: post("/zod/orders").input(ZodOrder).handler(({ input }) => total(input)),
    signup: post("/signup").input(Signup).handler(({ input }) => input),
    upload: post("/upload").input(Upload).handler(({ input }) => ({ title: input.title, size: input.file.size })),
    rows: get("/rows").output(rowsSchema()).handler(() => rows),
    members: get("/members").use(signIn).output(membersSchema())
      .handler(async ({ context }) => await database.membersOf(context.user)),
  };
}

export function createFull() {
  const handler = new FetchHandler(router());
  return async (request) => {
    const context = { authorization: request.headers.get("authorization") };
    const { response } = await handler.handle(request, { context });
    return response ?? new Response(null, { status: 404 });
  };
}

async function listen() {
  const handler = new NodeHandler(router());
  const server = createServer(async (request, response) => {
    const context = { authorization: request.headers.authorization };
    const { matched } = await handler.handle(request, response, { context });
    if (!matched) response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address();
}

export const servers = { node: listen };
