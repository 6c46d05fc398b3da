// Declared errors, security, error formats and provided arguments. property.test.js holds them to the running app.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import {
  bearer,
  body,
  checked,
  derive,
  errorFormat,
  get,
  group,
  header,
  interceptor,
  override,
  post,
  problem,
  provide,
  query,
  service,
} from "handspring";
import { openapi } from "handspring/openapi";
import { systemTest } from "../servers.js";
import { appOf } from "../support.js";
import { assertValid, documentOf, INFO, operationOf } from "./support.js";

const noop = () => {};
const PROBLEM = "application/problem+json";
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const throwing = (status) => ({ throws: [problem(status, `/problems/p${status}`)] });
const errorsOf = ({ responses }) => Object.keys(responses).filter((status) => status >= 400).join(" ");
const securitySchemes = {
  key: { type: "apiKey", in: "header", name: "X-Key" },
  oauth: { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", scopes: { read: "", write: "" } } } },
};
const securityOf = (spec, config) => operationOf(get("/a/:b", spec, noop), config, { securitySchemes }).security;

test("throws reaches the document from wherever it stands", () => {
  const inner = derive({}, noop, throwing(402));
  const route = get("/a", {
    args: { it: checked(derive({ inner }, noop, throwing(403))) },
    status: 204,
    ...throwing(404),
  }, noop);
  const config = {
    ...throwing(408),
    use: [throwing(409)],
    model: { it: derive({}, noop, throwing(410)) },
    interceptors: [
      interceptor({ args: { it: derive({}, noop, throwing(411)) }, before: noop, ...throwing(423) }),
      interceptor({ exclude: "/a", before: noop, ...throwing(451) }),
    ],
    filters: [{ before: noop, ...throwing(428) }],
  };
  assert.equal(
    errorsOf(operationOf(group("", throwing(429), [route]), config)),
    "402 403 404 408 409 410 411 423 428 429",
  );
});

systemTest("a problem is a component with its type, its members and its headers", [], async () => {
  const SoldOut = problem(409, "/problems/sold-out", {
    title: "Sold out",
    members: v.object({ until: v.date() }),
    headers: { "retry-after": "5" },
  });
  const throws = [SoldOut, SoldOut, problem(409, "urn:shop:taken"), problem(400, "/problems/odd")];
  const document = documentOf([get("/", { args: { q: query() }, throws }, noop)]);
  const { responses } = document.paths["/"].get;
  assert.equal(responses[409].description, "Sold out. Conflict");
  assert.equal(responses[409].headers["retry-after"].required, false);
  assert.deepEqual(responses[409].content, { [PROBLEM]: { schema: { anyOf: [ref("SoldOut"), ref("Taken")] } } });
  assert.deepEqual(responses[400].content, { [PROBLEM]: { schema: { anyOf: [ref("Problem"), ref("Odd")] } } });
  const { properties, required } = document.components.schemas.SoldOut;
  assert.deepEqual(
    [properties.type.const, properties.status.const, properties.until.format, required],
    ["/problems/sold-out", 409, "date-time", ["type", "title", "status", "until"]],
  );
  await assertValid(document, "problems");
});

systemTest("bearer brings its scheme and its 401, and an optional one makes the route public too", [], async () => {
  const document = documentOf([
    get("/a", { args: { token: bearer() }, status: 204 }, noop),
    get("/b", { args: { token: bearer(v.optional(v.string())) }, status: 204 }, noop),
    get("/c", { args: { token: bearer(undefined, { scheme: "Token" }) } }, noop),
    get("/d", { security: [{ bearer: [] }] }, noop),
  ]);
  const [a, b, c, d] = Object.values(document.paths).map(({ get }) => get);
  assert.deepEqual([a, b, c, d].map(({ security }) => security), [
    [{ bearer: [] }],
    [{ bearer: [] }, {}],
    [{ token: [] }],
    [{ bearer: [] }],
  ]);
  assert.deepEqual([errorsOf(a), errorsOf(b), a.parameters], ["401", "401", undefined]);
  assert.equal(a.responses[401].headers["WWW-Authenticate"].required, true);
  const { bearer: standard, token } = document.components.securitySchemes;
  assert.deepEqual([standard, token.type, token.name], [{ type: "http", scheme: "bearer" }, "apiKey", "Authorization"]);
  await assertValid(document, "bearer");
});

test("bearer takes the bearer scheme that the document declares", () => {
  const securitySchemes = { jwt: { type: "http", scheme: "Bearer", bearerFormat: "JWT" } };
  const { paths, components } = documentOf([get("/", { args: { token: bearer() } }, noop)], {}, { securitySchemes });
  assert.deepEqual([paths["/"].get.security, components.securitySchemes], [[{ jwt: [] }], securitySchemes]);
});

test("the security of scopes, interceptors and derived arguments must all be met", () => {
  const token = bearer();
  const reader = derive({ token }, noop, { security: [{ oauth: ["read"] }] });
  const writer = derive({ reader }, noop, { security: [{ oauth: ["write"] }] });
  const keyed = { security: [{ key: [] }] };
  const guard = { ...keyed, before: noop };
  assert.deepEqual(securityOf({ args: { writer } }), [{ oauth: ["write", "read"] }]);
  assert.deepEqual(securityOf({ args: { token } }, keyed), [{ bearer: [], key: [] }]);
  assert.deepEqual(securityOf({ args: { token } }, { security: [] }), [{ bearer: [] }]);
  assert.deepEqual(securityOf({ args: { token, again: bearer(v.optional(v.string())) } }), [{ bearer: [] }]);
  assert.deepEqual(securityOf({ args: { reader } }, { interceptors: [guard] }), [{ key: [], oauth: ["read"] }]);
  assert.deepEqual(securityOf({}, { interceptors: [{ ...guard, include: "/a/1" }] }), [{ key: [] }, {}]);
  assert.throws(() => securityOf({ args: { it: derive({}, noop, { security: [{ other: [] }] }) } }), /names "other"/);
});

test("a route's own security has the last word", () => {
  const args = { it: derive({ token: bearer() }, noop, { security: [{ oauth: [] }] }) };
  assert.deepEqual(securityOf({ args, security: [{ key: [] }] }), [{ key: [] }]);
  assert.deepEqual(securityOf({ args, security: [] }), []);
});

systemTest("an error format describes every error in its scope, and none outside it", [], async () => {
  const Failure = v.object({ message: v.string() });
  const format = errorFormat(Failure, noop, { invalid: 422, type: "application/vnd.shop+json" });
  const spec = {
    args: { token: bearer(), it: body(Failure) },
    returns: Failure,
    responses: { 404: {} },
    ...throwing(409),
  };
  const routes = [group("/a", { use: [format] }, [post("/", spec, noop)]), post("/b", spec, noop)];
  const document = documentOf(routes);
  const [inside, outside] = Object.values(document.paths).map(({ post }) => post);
  assert.deepEqual([inside, outside].map(errorsOf), ["400 401 404 406 409 413 415 422", "400 401 404 406 409 413 415"]);
  for (const status of [...errorsOf(inside).split(" "), "default"]) {
    assert.deepEqual(inside.responses[status].content, { "application/vnd.shop+json": { schema: ref("ErrorBody") } });
  }
  assert.deepEqual(Object.keys(outside.responses.default.content), [PROBLEM]);
  await assertValid(document, "errorFormat");
  assert.deepEqual(Object.keys(documentOf([routes[0]], {}, { schemas: { Failure } }).components.schemas), ["Failure"]);
});

test("a replaced argument is described as what stands in for it", () => {
  const tenant = service("tenant");
  const me = derive({ token: bearer() }, noop, throwing(403));
  const app = appOf([get("/", { args: { tenant, me }, status: 204 }, noop)], {
    use: [provide(tenant, derive({ "x-tenant": header() }, noop, throwing(404)))],
  });
  const brief = (app) => {
    const operation = openapi(app, INFO).paths["/"].get;
    return [operation.parameters?.map(({ name }) => name), operation.security, errorsOf(operation)];
  };
  assert.deepEqual(brief(app), [["x-tenant"], [{ bearer: [] }], "400 401 403 404"]);
  assert.deepEqual(brief(override(app, [provide(tenant, "acme"), provide(me, { id: 1 })])), [undefined, undefined, ""]);
  const wrapped = override(app, [provide(me, derive({ me, as: query() }, noop))]);
  assert.deepEqual(brief(wrapped), [["x-tenant", "as"], [{ bearer: [] }], "400 401 403 404"]);
});
