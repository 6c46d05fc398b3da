import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import * as v from "valibot";
import { get, group, header, mount, query, route } from "handspring";
import { toHono } from "handspring/hono";
import { openapi, openapiRoutes } from "handspring/openapi";
import { execute, findProgram, systemTest } from "../servers.js";
import { appOf, jsonOf, send, warningsOf } from "../support.js";
import { documentOf, INFO, operationOf } from "./support.js";

const noop = () => {};
const securitySchemes = { key: { type: "http", scheme: "bearer" } };

test("tags add up, and the nearest of hidden, deprecated and security wins", () => {
  const { paths } = documentOf(
    [
      group("/a", { tags: ["a"], deprecated: true, security: [{ key: [] }] }, [
        get("/1", { tags: ["b"], summary: "One", operationId: "one" }, noop),
        get("/2", { deprecated: false, security: [] }, noop),
      ]),
      group("/b", { hidden: true }, [get("/1", noop), get("/2", { hidden: false }, noop)]),
      mount("/c/*", noop),
    ],
    {},
    { securitySchemes },
  );
  assert.deepEqual(Object.keys(paths), ["/a/1", "/a/2", "/b/2"]);
  const { responses: _, ...one } = paths["/a/1"].get;
  assert.deepEqual(one, {
    operationId: "one",
    summary: "One",
    tags: ["a", "b"],
    deprecated: true,
    security: [{ key: [] }],
  });
  assert.deepEqual([paths["/a/2"].get.deprecated, paths["/a/2"].get.security], [undefined, []]);
});

test("a route that reads Authorization gets a scheme for it, unless it names its own", () => {
  const args = { authorization: header() };
  const { paths, components } = documentOf([get("/", { args }, noop)]);
  assert.deepEqual([paths["/"].get.security, components.securitySchemes.authorization.name], [
    [{ authorization: [] }],
    "Authorization",
  ]);
  assert.equal(
    operationOf(get("/", { args, security: [{ key: [] }] }, noop), {}, { securitySchemes }).parameters,
    undefined,
  );
});

test("each operation has an operationId of its own", () => {
  const { paths } = documentOf([route(["GET", "POST", "PROPFIND"], "/a/:b?", { operationId: "a" }, noop)]);
  const ids = Object.values(paths).flatMap((it) =>
    [it.get, it.post, it["x-oai-additionalOperations"].PROPFIND].map(({ operationId }) => operationId)
  );
  assert.deepEqual(ids, ["a", "aPost", "aPropfind", "a2", "aPost2", "aPropfind2"]);
});

test("a mistake in what is declared is named", () => {
  assert.throws(
    () => documentOf([get("/a", { operationId: "x" }, noop), get("/b", { operationId: "x" }, noop)]),
    /GET \/b: GET \/a has/,
  );
  assert.throws(() => documentOf([get("/a", { security: [{ key: [] }] }, noop)]), /GET \/a: its security names "key"/);
  assert.throws(() => openapi(appOf([]), { title: "No version" }), /a title and a version/);
  assert.throws(() => openapi(new Hono(), INFO), /what createApp gives/);
});

test("the server is the base path, after Hono's prefix", async () => {
  const app = appOf([get("/a", noop), openapiRoutes(() => app, INFO)], {
    basePath: "/v1",
    advice: [{ beforeWrite: () => 0 }],
  });
  assert.deepEqual(openapi(app, { ...INFO, prefix: "/api" }).servers, [{ url: "/api/v1" }]);
  assert.deepEqual(await jsonOf(send(app, "/v1/openapi.json")), openapi(app, INFO));
  const { servers, paths } = await jsonOf(send(new Hono().route("/:tenant", toHono(app)), "/acme/v1/openapi.json"));
  assert.deepEqual([servers, Object.keys(paths)], [[{ url: "/acme/v1" }], ["/a"]]);
});

test("the page finds the document under any prefix, and its title stays text", async () => {
  const options = { ...INFO, title: "</title><script>", document: "/spec.json", page: "/try/it", assets: '/x"/' };
  const app = appOf([group("/meta", {}, [openapiRoutes(() => app, options)])]);
  const html = await (await send(app, "/meta/try/it")).text();
  assert.equal(new URL(/data-url="(.*?)"/.exec(html)[1], "http://localhost/meta/try/it").pathname, "/meta/spec.json");
  assert.ok(!html.includes(options.title) && html.includes('src="/x&#34;/swagger-ui-bundle.js"'));
});

test("a document that cannot be made is a 500, and its route is reported", async () => {
  const app = appOf([
    get("/a", { args: { q: query(v.custom(noop)) } }, noop),
    openapiRoutes(() => app, { ...INFO, page: false }),
  ]);
  assert.deepEqual([(await send(app, "/openapi.json")).status, (await send(app, "/docs")).status], [500, 404]);
  assert.match(app.reported[0].message, /GET \/a, argument "q"/);
});

// Where npm installed the validator, it installed the assets too.
systemTest("the page's default assets are pinned to the files of the package", ["validate-api"], async () => {
  const { readFileSync } = await import("node:fs");
  const read = (name) => readFileSync(new URL(`../../node_modules/swagger-ui-dist/${name}`, import.meta.url));
  const app = appOf([openapiRoutes(() => app, INFO)]);
  const pins = [...(await (await send(app, "/docs")).text()).matchAll(/@([\d.]+)\/(\S+)" integrity="sha384-(\S+)"/g)];
  assert.equal(pins.length, 2);
  for (const [, version, name, digest] of pins) {
    assert.equal(version, JSON.parse(read("package.json")).version);
    assert.equal(
      digest,
      btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest("SHA-384", read(name))))),
    );
  }
});

systemTest("the root's bundle has nothing of OpenAPI", ["esbuild"], async () => {
  const { code, output } = await execute(findProgram("esbuild"), [
    "mod.ts",
    "--bundle",
    "--format=esm",
    "--conditions=workerd",
  ]);
  assert.ok(code === 0 && output.includes("// src/app/") && !output.includes("src/openapi"));
});

test("a mistake in a security scheme is a warning", async () => {
  const mistaken = {
    ...securitySchemes,
    typo: { type: "htp", scheme: "basic" },
    nameless: { type: "apiKey", in: "header" },
    misplaced: { type: "apiKey", in: "body", name: "key" },
  };
  assert.deepEqual(await warningsOf(() => documentOf([], {}, { securitySchemes: mistaken })), [
    'Handspring: "typo" in securitySchemes has the type "htp". Use one of http, apiKey, oauth2, openIdConnect, mutualTLS',
    'Handspring: "nameless" in securitySchemes needs the field "name"',
    'Handspring: "misplaced" in securitySchemes is in "body". Use one of header, query, cookie',
  ]);
});
