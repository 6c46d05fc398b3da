import { type } from "arktype";
import { Schema } from "effect";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod3";
import * as h from "handspring";
import { createClient } from "handspring/client";
import { expectType } from "./assert.ts";

const nothing = () => {};
const db = h.service<{ query(sql: string): void }>("db");
const me = h.derive({ token: h.bearer(), db }, () => ({ id: 1 }));
const tenant = h.derive({ id: h.header(v.string(), { name: "x-tenant" }), v: h.query(v.number()) }, ({ id }) => id);
const Player = v.object({ name: v.string(), born: v.optional(v.date()) });
const Shape = v.variant("kind", [
  v.object({ kind: v.literal("circle"), radius: v.number() }),
  v.object({ kind: v.literal("square"), side: v.number() }),
]);

const apart = [h.get("/members", { args: { team: h.path(v.number()) } }, nothing)] satisfies h.Route<"team">[];

const routes = [
  h.get("/", nothing),
  h.get("/named", {
    args: {
      page: h.query(v.optional(v.number(), 1)),
      search: h.query(v.string(), { name: "q" }),
      filter: h.query(v.object({ since: v.date() }), { name: "filter" }),
      length: h.query(v.pipe(v.string(), v.transform((text) => text.length))),
    },
  }, nothing),
  h.get("/whole", { args: { shape: h.query(Shape), page: h.query(v.number()) } }, nothing),
  h.get(
    "/libraries",
    { args: { a: h.query(z.object({ z: z.bigint() })), b: h.query(type({ ark: "Date" })) } },
    nothing,
  ),
  h.post("/more", {
    args: {
      a: h.query(z3.object({ three: z3.number().default(1) })),
      b: h.body(Schema.toStandardSchemaV1(Schema.Struct({ effect: Schema.Number }))),
      c: h.query(z.coerce.number()),
      d: h.header(v.optional(v.object({ "x-a": v.string() }))),
    },
  }, nothing),
  h.get("/null", { args: { n: h.query(v.nullable(v.number())), text: h.query(v.nullable(v.string())) } }, nothing),
  h.get("/split", {
    args: { a: h.query(v.array(v.number()), { split: "|" }), b: h.header(v.array(v.number()), { split: "|" }) },
  }, nothing),
  h.get("/bare/:id", { args: { id: v.number(), rest: v.object({ page: v.number() }) } }, nothing),
  h.get("/files/:name/:rest*/:version([0-9]+)?", nothing),
  h.get("/wild/*{.:ext}?", nothing),
  h.get("/cars/:car", { args: { year: h.matrix(v.number(), { of: "car" }), theme: h.cookie() } }, nothing),
  h.get("/me", { args: { me, db, context: h.context() } }, nothing),
  h.get("/tenant", { args: { tenant } }, nothing),
  h.get("/report", { when: { params: { mode: "fast", debug: false } } }, nothing),
  h.get("/report", nothing),
  h.get("/fast", { when: { params: { mode: "fast", debug: false } } }, nothing),
  h.get("/twins", () => [1]),
  h.get("/twins", { produces: "text/csv" }, () => "1"),
  h.post("/players", { args: { player: h.body(Player) } }, nothing),
  h.put("/players", { args: { player: h.checked(h.form(Player)) } }, nothing),
  h.patch("/players", { args: { me, player: h.form(Player, { into: "me" }) } }, nothing),
  h.post("/photos", { args: { file: h.part(v.file()), meta: h.part(Player) } }, nothing),
  h.post("/text", { args: { text: h.body() } }, nothing),
  h.post("/csv", { args: { text: h.body() }, consumes: "text/csv" }, nothing),
  h.post("/choice", { args: { choice: h.body(v.picklist(["a", "b"])) } }, nothing),
  h.post("/raw", { args: { bytes: h.bodyStream() } }, nothing),
  h.post("/parts", { args: { parts: h.partStream() } }, nothing),
  h.route(["put", "DELETE"], "/both", {}, nothing),
  h.group("/teams/:team/", {}, [...apart, h.get("/", nothing), h.group("/seasons", {}, [h.get("/:year", nothing)])]),
  h.mount("/other/*", () => new Response()),
];

const api = createClient<typeof routes>();
type InputOf<Call extends (input: never) => unknown> = NonNullable<Parameters<Call>[0]>;
declare function inputOf<Call extends (input: never) => unknown>(call: Call): InputOf<Call>;

api["/"].get();
api["/"].get({}, { signal: AbortSignal.abort() });
// @ts-expect-error: it takes nothing
api["/"].get({ query: { a: 1 } });
// @ts-expect-error: no such method
api["/"].post();
// @ts-expect-error: no such path
api["/nowhere"].get();

expectType<{ query: { page?: number | undefined; q: string; filter: { since: Date }; length: string } }>()(
  inputOf(api["/named"].get),
);
// @ts-expect-error: its query is required
api["/named"].get();

api["/whole"].get({ query: { kind: "circle", radius: 1, page: 1 } });
// @ts-expect-error: another member's field
api["/whole"].get({ query: { kind: "circle", side: 1, page: 1 } });
expectType<{ query: { z: bigint; ark: Date } }>()(inputOf(api["/libraries"].get));
api["/more"].post({ query: { three: 3, c: 1 }, body: { effect: 4 }, headers: { "x-a": "" } });
api["/more"].post({ body: { effect: 4 } });
// @ts-expect-error: zod 3's type
api["/more"].post({ query: { three: "3" }, body: { effect: 4 } });
// @ts-expect-error: Effect's type
api["/more"].post({ body: { effect: "4" } });
expectType<{ query: { n: number | ""; text: string } }>()(inputOf(api["/null"].get));
expectType<{ query: { a: number[] }; headers: { b: string } }>()(inputOf(api["/split"].get));
expectType<{ path: { id: number }; query: { page: number } }>()(inputOf(api["/bare/:id"].get));

expectType<{ path: { name: string | number; rest?: string | string[]; version?: string | number } }>()(
  inputOf(api["/files/:name/:rest*/:version([0-9]+)?"].get),
);
expectType<{ path: { "0": string | number; ext?: string | number } }>()(inputOf(api["/wild/*{.:ext}?"].get));
api["/cars/:car"].get({ path: { car: "a" }, matrix: { "car;year": 2012 }, cookies: { theme: "dark" } });

expectType<{ headers?: { authorization?: string | undefined } }>()(inputOf(api["/me"].get));
expectType<{ query: { v: number }; headers: { "x-tenant": string } }>()(inputOf(api["/tenant"].get));
createClient<typeof routes>({ headers: () => ({ "x-tenant": "a" }) })["/tenant"].get({ query: { v: 1 } });

expectType<{ query: { mode: "fast" } }>()(inputOf(api["/fast"].get));
api["/report"].get();
api["/report"].get({ query: { mode: "fast" } });
const general = await api["/twins"].get();
if (general.ok) expectType<number[]>()(general.data);
const csv = await api["/twins"].get({ headers: { accept: "text/csv" } });
if (csv.ok) expectType<string>()(csv.data);

type Player = { name: string; born?: Date | undefined };
expectType<{ body: Player }>()(inputOf(api["/players"].post));
expectType<{ form: Player }>()(inputOf(api["/players"].put));
api["/players"].patch({ form: { born: new Date() } });
expectType<{ parts: { file: File; meta: Player } }>()(inputOf(api["/photos"].post));

expectType<{ body: string }>()(inputOf(api["/text"].post));
expectType<{ headers: { "content-type": "text/csv" }; body: string }>()(inputOf(api["/csv"].post));
expectType<{ headers: { "content-type": "application/json" }; body: "a" | "b" }>()(inputOf(api["/choice"].post));
api["/raw"].post({ body: new Blob() });
// @ts-expect-error: bytes are no object
api["/raw"].post({ body: { a: 1 } });
api["/parts"].post({ parts: { any: new Blob(), other: "text" } });

api["/both"].put();
api["/both"].delete();

expectType<{ path: { team: number } }>()(inputOf(api["/teams/:team/members"].get));
api["/teams/:team"].get({ path: { team: 7 } });
api["/teams/:team/seasons/:year"].get({ path: { team: 7, year: 2024 } });
// @ts-expect-error: a variable that no argument declares is still required
api["/teams/:team/seasons/:year"].get({ path: { year: 2024 } });
