import * as v from "valibot";
import * as h from "handspring";
import { createClient, type EventStream, exactJson, type OtherError, unwrap } from "handspring/client";
import { expectType } from "./assert.ts";

const SignedOut = h.problem(401, "/problems/signed-out");
const Closed = h.problem(503, "/problems/closed");
const TooFast = h.problem(429, "/problems/too-fast");
const SoldOut = h.problem(409, "/problems/sold-out", { members: v.object({ sku: v.string(), until: v.date() }) });
const me = h.derive({ token: h.bearer() }, () => ({ id: 1 }), { throws: [SignedOut] });
const throttle = h.interceptor({ throws: [TooFast], before() {} });
const Match = v.object({ on: v.date() });
const format = h.errorFormat(v.object({ code: v.string() }), ({ type }) => ({ code: type }));

interface Tree {
  on: Date;
  kids: Tree[];
}
declare const tree: Tree;
declare const either: boolean;

class Money {
  toJSON() {
    return { cents: 1n };
  }
}

const stored = { on: new Date(), secret: "" };
const rich = { id: 1n, tags: new Set([new Date()]), by: new Map([[1, new Uint8Array()]]), price: new Money(), f() {} };

const routes = [
  h.get("/returns", { returns: v.array(Match) }, () => [stored]),
  h.get("/rich", () => Promise.resolve(rich)),
  h.get("/tree", () => tree),
  h.get("/text", () => "text"),
  h.get("/csv", { produces: "text/csv" }, () => [stored]),
  h.get("/typed", () => h.reply([stored], { type: "text/csv" })),
  h.get("/stub", { returns: Match }, () => {
    throw new Error("Not yet");
  }),
  h.get("/iterator", () => new Set([stored.on]).values()),
  h.get("/model", { model: { me } }, () => h.reply(stored)),
  h.get("/nothing", () => {}),
  h.get("/created", { status: 201 }, () => ({ id: 1 })),
  h.get("/statuses", () => {
    if (either) return h.reply({ made: true }, { status: 201 });
    if (Math.random()) return h.reply({ missing: "id" }, { status: 404 });
    return { found: 1 };
  }),
  h.get("/redirect", () => h.redirect("/text")),
  h.get("/file", () => h.reply(new File([], "a.json"), { filename: "a.json" })),
  h.get("/bytes", () => new Uint8Array()),
  h.get("/page", () => h.view("page")),
  h.get("/lines", { returns: v.array(Match) }, async function* () {
    yield stored;
  }),
  h.get("/events", { produces: "text/event-stream" }, async function* () {
    yield h.serverEvent(undefined, { retry: 1 });
    yield h.serverEvent({ on: new Date() }, { id: 1 });
  }),
  h.group("/shop", { throws: [Closed], use: [{ interceptors: [throttle] }] }, [
    h.post(
      "/orders",
      { args: { me: h.checked(me) }, throws: [SoldOut] },
      () => new SoldOut({ sku: "", until: stored.on }),
    ),
  ]),
  h.group("/v2", { use: [format] }, [h.get("/", { throws: [SoldOut] }, () => 1)]),
];

const api = createClient<typeof routes>();

expectType<{ on: string }[]>()(await unwrap(api["/returns"].get()));
expectType<{ id: string; tags: string[]; by: { [key: string]: string }; price: { cents: string } }>()(
  unwrap(await api["/rich"].get()),
);
expectType<string>()((await unwrap(api["/tree"].get())).kids[0]!.kids[0]!.on);
expectType<string>()(await unwrap(api["/text"].get()));
expectType<string>()(await unwrap(api["/csv"].get()));
expectType<string>()(await unwrap(api["/typed"].get()));
expectType<{ on: string }>()(await unwrap(api["/stub"].get()));
expectType<AsyncIterable<string>>()(await unwrap(api["/iterator"].get()));
expectType<{ on: string; secret: string }>()(await unwrap(api["/model"].get({ headers: { authorization: "" } })));
expectType<undefined>()(await unwrap(api["/nothing"].get()));
expectType<unknown>()(await unwrap(api["/redirect"].get()));
expectType<Blob>()(await unwrap(api["/file"].get()));
expectType<Blob>()(await unwrap(api["/bytes"].get()));
expectType<string>()(await unwrap(api["/page"].get()));
expectType<AsyncIterable<{ on: string }>>()(await unwrap(api["/lines"].get()));
expectType<EventStream<{ on: string }>>()(await unwrap(api["/events"].get()));

const created = await api["/created"].get();
if (created.ok) expectType<201>()(created.status);

const varied = await api["/statuses"].get();
if (varied.status === 201) expectType<boolean>()(varied.data.made);
if (varied.status === 200) expectType<number>()(varied.data.found);
if (!varied.ok && "missing" in varied.error) expectType<string>()(varied.error.missing);
// @ts-expect-error: it may be an error
varied.data;

const order = await api["/shop/orders"].post();
if (!order.ok) {
  const { error } = order;
  if (error.type === "/problems/sold-out") expectType<string>()(error.until);
  if (error.type === "/problems/signed-out") expectType<401>()(error.status);
  if (error.type === "/problems/closed") expectType<503>()(error.status);
  if (error.type === "/problems/too-fast") expectType<429>()(error.status);
  if ("errors" in error) expectType<string>()(error.errors[0]!.name);
  // @ts-expect-error: nothing declares it
  error.type === "/problems/sold-ot";
  // @ts-expect-error: only one problem has it
  error.sku;
}

const formatted = await api["/v2"].get();
if (!formatted.ok) expectType<{ code: string } | OtherError>()(formatted.error);

const config = { routes, use: [format, { cache: "no-store" }] } as const;
const underApp = await createClient<typeof config>()["/text"].get();
if (!underApp.ok) expectType<{ code: string } | OtherError>()(underApp.error);

const exact = createClient<typeof routes>({ format: exactJson() });
expectType<{ on: Date }[]>()(await unwrap(exact["/returns"].get()));
expectType<{ id: bigint; tags: Set<Date>; by: Map<number, Uint8Array<ArrayBuffer>>; price: { cents: bigint } }>()(
  await unwrap(exact["/rich"].get()),
);
expectType<AsyncIterable<{ on: Date }>>()(await unwrap(exact["/lines"].get()));
