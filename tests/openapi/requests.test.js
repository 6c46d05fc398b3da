import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import {
  body,
  checked,
  cookie,
  derive,
  env,
  form,
  get,
  group,
  header,
  interceptor,
  matrix,
  param,
  part,
  path,
  post,
  query,
  rawBody,
} from "handspring";
import { xml } from "handspring/xml";
import { documentOf, operationOf } from "./support.js";

const noop = () => {};
const URLENCODED = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";
const Numbers = v.array(v.number());
const brief = ({ parameters = [] }) =>
  parameters.map((it) => `${it.in} ${it.name}${it.required ? "" : "?"}${it.style ? ` ${it.style} ${it.explode}` : ""}`);
const bodyOf = (args, spec) => operationOf(post("/", { args, ...spec }, noop)).requestBody;

test("arguments are found inside derive, checked, into, providers, interceptors and resolvers", () => {
  const resolvers = [
    { supports: ({ kind }) => kind === "tenant", compile: () => noop, describe: () => ({ "x-tenant": header() }) },
    { supports: ({ kind }) => kind === "alias", compile: () => cookie() },
  ];
  const interceptors = [
    interceptor({ args: { always: query() } }),
    interceptor({ include: ["/a/1"], args: { sometimes: query() } }),
    interceptor({ exclude: ["/a/*"], args: { never: query() } }),
  ];
  const args = {
    user: derive({ inner: derive({ key: header() }, noop), secret: env() }, noop),
    n: checked(v.number()),
    edit: query(v.object({ name: v.string() }), { into: derive({ id: path() }, noop) }),
    tenant: { kind: "tenant" },
    theme: { kind: "alias" },
  };
  assert.deepEqual(
    brief(operationOf(get("/a/:id", { args }, noop), { resolvers, interceptors, model: { lang: query() } })),
    [
      "path id",
      "header key",
      "query n",
      "query name?",
      "header x-tenant",
      "cookie theme",
      "query lang",
      "query always",
      "query sometimes?",
    ],
  );
});

test("lists and objects have the style that the binder takes", () => {
  const args = {
    a: query(Numbers),
    b: query(Numbers, { split: "," }),
    c: query(Numbers, { split: "|" }),
    d: header(Numbers),
    e: query(v.object({ x: v.number() }), { name: "near" }),
    whole: query(v.object({ f: v.optional(v.number(), 1), g: v.object({ x: v.optional(v.number()) }) })),
    all: query(v.record(v.string(), v.string())),
  };
  assert.deepEqual(brief(operationOf(get("/", { args }, noop))), [
    "query a form true",
    "query b form false",
    "query c pipeDelimited false",
    "header d simple false",
    "query near deepObject true",
    "query f?",
    "query g? deepObject true",
    "query all? form true",
  ]);
});

test("a value that two arguments read is one parameter", () => {
  const args = { a: header(v.optional(v.string()), { name: "X-N" }), b: header(v.number(), { name: "x-n" }) };
  assert.deepEqual(operationOf(get("/", { args }, noop)).parameters, [{
    name: "X-N",
    in: "header",
    required: true,
    schema: { type: "number" },
  }]);
});

test("a conversion replaces the format of text, and not that of JSON", () => {
  const Trip = v.pipe(v.object({ on: v.date() }), v.metadata({ id: "Trip" }));
  const conversions = [{ field: "on", expected: "a date as DD/MM/YYYY", parse: noop }];
  const { paths, components } = documentOf([post("/", { args: { q: query(Trip), b: body(Trip) }, conversions }, noop)]);
  assert.equal(paths["/"].post.parameters[0].description, "Must be a date as DD/MM/YYYY.");
  assert.equal(paths["/"].post.parameters[0].schema.format, undefined);
  assert.equal(components.schemas.Trip.properties.on.format, "date-time");
});

test("a pattern gives a path for each way to read it", () => {
  const pathsOf = (pattern, spec = {}) => Object.keys(documentOf([get(pattern, spec, noop)]).paths);
  assert.deepEqual(pathsOf("/a/:b?"), ["/a/{b}", "/a"]);
  assert.deepEqual(pathsOf("/a/:b?", { args: { b: path() } }), ["/a/{b}"]);
  assert.deepEqual(pathsOf("/é/:name.:ext(png|(?:jpe?g)){/raw}?"), [
    "/%C3%A9/{name}.{ext}/raw",
    "/%C3%A9/{name}.{ext}",
  ]);
  assert.deepEqual(pathsOf("/files/*"), ["/files/{0}"]);
  assert.deepEqual(pathsOf("/a", { negotiation: { extension: true } }), ["/a", "/a.{format}"]);
  const args = { color: matrix(), year: matrix(v.optional(v.number())) };
  assert.deepEqual(pathsOf("/cars/:car", { args }), ["/cars/{car}{color}{matrix}"]);
  assert.equal(operationOf(get("/:code([a-z]+)", noop)).parameters[0].schema.pattern, "^(?:[a-z]+)$");
});

test("a body has each type that the route reads", () => {
  const Person = v.object({ name: v.string() });
  const typesOf = (...given) => Object.keys(bodyOf(...given).content);
  assert.deepEqual(typesOf({ it: body(Person) }, { converters: [xml()] }), [
    "application/json",
    "application/xml",
    "text/xml",
  ]);
  const consumes = ["application/json", "application/x-www-form-urlencoded"];
  assert.deepEqual(typesOf({ it: body(Person), raw: rawBody() }, { consumes }), consumes);
  assert.deepEqual(typesOf({ it: body() }), ["text/plain", "*/*"]);
  assert.deepEqual(typesOf({ it: param(Person) }), [consumes[1], "multipart/form-data"]);
  assert.deepEqual([bodyOf({ it: body(Person) }).required, bodyOf({ it: body(v.optional(Person)) }).required], [
    true,
    false,
  ]);
});

test("a form's boxes are optional, and only multipart has its files and JSON parts", () => {
  const it = form(v.object({ name: v.string(), box: v.boolean(), photo: v.optional(v.file()) }));
  const fieldsOf = ({ content }) =>
    Object.entries(content).map(([type, { schema }]) => [type, Object.keys(schema.properties), schema.required]);
  assert.deepEqual(fieldsOf(bodyOf({ it })), [[MULTIPART, ["name", "box", "photo"], ["name"]]]);
  assert.deepEqual(fieldsOf(bodyOf({ it }, { consumes: URLENCODED })), [[URLENCODED, ["name", "box"], ["name"]]]);
  const parts = bodyOf({
    meta: part(v.object({ n: v.number() })),
    file: part(v.pipe(v.file(), v.mimeType(["image/png"]))),
  });
  assert.deepEqual(Object.keys(parts.content), ["multipart/form-data"]);
  assert.deepEqual(parts.content["multipart/form-data"].encoding, {
    meta: { contentType: "application/json" },
    file: { contentType: "image/png" },
  });
});

test("routes that share a path and a method are merged, whatever their variables are called", () => {
  const { paths } = documentOf([group("/a", {}, [
    get("/:id", { when: { headers: { "x-v": "1" } }, returns: v.number(), tags: ["old"] }, noop),
    get("/:key", { when: { headers: { "X-V": "2" } }, args: { q: query() }, returns: v.boolean() }, noop),
    post("/:key", { consumes: "text/csv", args: { it: body() } }, noop),
    post("/:id", { args: { it: body(Numbers) } }, noop),
  ])]);
  assert.deepEqual(Object.keys(paths), ["/a/{id}"]);
  const { get: read, post: write } = paths["/a/{id}"];
  assert.deepEqual(brief(read), ["path id", "header x-v", "query q?"]);
  assert.deepEqual(read.responses[200].content["application/json"].schema, {
    anyOf: [{ type: "number" }, { type: "boolean" }],
  });
  assert.match(read.description, /header x-v=1; or query q and header X-V=2/);
  assert.deepEqual(Object.keys(write.requestBody.content), ["text/csv", "application/json"]);
});

test("a form with a file anywhere in it is multipart alone", () => {
  const title = form();
  for (const file of [v.file(), v.optional(v.blob()), v.array(v.file()), v.instance(Uint8Array)]) {
    for (const it of [form(file), part(file), param(file), form(v.object({ a: v.object({ file }) }))]) {
      assert.deepEqual(Object.keys(bodyOf({ title, it }).content), [MULTIPART]);
    }
  }
});

test("a file within an object has a name of its own, as JSON would lose it", () => {
  const Proof = v.object({ note: v.string(), scan: v.file() });
  const { schema, encoding } = bodyOf({ it: form(v.object({ one: Proof, many: v.array(Proof) })) }).content[MULTIPART];
  assert.deepEqual([Object.keys(schema.properties), encoding], [["one.note", "one.scan", "many"], undefined]);
  assert.match(schema.properties.many.description, /many\[0\]\[field\]/);
});

test("deepObject is only put on a flat object", () => {
  const Flat = v.object({ n: v.number() });
  const Sent = v.object({
    flat: Flat,
    deep: v.optional(v.object({ flat: Flat, ids: Numbers, "a.b": v.string() })),
    rows: v.array(Flat),
    grid: v.set(Numbers),
    byName: v.record(v.string(), Flat),
  });
  const operation = operationOf(get("/", { args: { it: query(Sent) } }, noop));
  assert.deepEqual(brief(operation), [
    "query flat deepObject true",
    "query deep.flat? deepObject true",
    "query deep.ids? form true",
    "query deep['a.b']?",
    "query rows",
    "query grid",
    "query byName?",
  ]);
  assert.match(operation.description, /"deep" must be valid together, which needs flat and ids and a.b/);
  assert.deepEqual(
    operation.parameters.slice(-3).map(({ schema }) => [schema.type, schema.contentSchema.type]),
    [["string", "array"], ["string", "array"], ["string", "object"]],
  );

  const json = { contentType: "application/json" };
  for (const { encoding } of Object.values(bodyOf({ it: form(Sent) }).content)) {
    const flat = { style: "deepObject", explode: true };
    assert.deepEqual(encoding, { flat, deep: json, rows: json, grid: json, byName: json });
  }
});

test("a union that binds the whole query is its fields, and says which go together", () => {
  const Shape = v.variant("is", [
    v.object({ is: v.literal("dot") }),
    v.object({ is: v.literal("box"), n: v.number() }),
  ]);
  const operation = operationOf(get("/", { args: { shape: query(Shape) } }, noop));
  assert.deepEqual(brief(operation), ["query is", "query n?"]);
  assert.match(operation.description, /is=dot; or is=box and n/);
});

test("a body that several types carry is one component", () => {
  const Team = v.object({ names: v.array(v.string()), coach: v.optional(v.string()) });
  const routes = [
    post("/teams/:id", { args: { it: form(Team) } }, noop),
    post("/a", { operationId: "add-team", args: { it: body(Team) }, converters: [xml()] }, noop),
  ];
  const referredBy = ({ paths }) =>
    Object.values(paths).flatMap(({ post }) =>
      Object.values(post.requestBody.content).map(({ schema }) => schema.$ref.split("/").pop())
    );
  const document = documentOf(routes);
  assert.deepEqual(referredBy(document), ["PostTeamsIdBody", "PostTeamsIdBody", ...Array(3).fill("AddTeamBody")]);
  assert.deepEqual(document.components.schemas.AddTeamBody.properties.names.xml, { wrapped: true });

  const named = documentOf([routes[1]], {}, { schemas: { Team } });
  assert.deepEqual(referredBy(named), ["Team", "Team", "Team"]);
  assert.deepEqual(named.components.schemas.Team.properties.names.xml, { wrapped: true });
});
