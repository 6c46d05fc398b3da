import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import * as h from "handspring";
import { expectType } from "./assert.ts";

const Person = v.object({ name: v.string(), born: v.optional(v.date()) });
type Person = { name: string; born?: Date | undefined };

h.post("/people/:id", {
  args: {
    id: h.path(v.number()),
    text: h.query(),
    page: h.query(v.optional(v.number(), 1)),
    maybe: h.header(v.optional(v.string())),
    length: h.cookie(v.pipe(v.string(), v.transform((text) => text.length))),
    bare: v.boolean(),
    zod: h.query(z.bigint()),
    ark: h.query(type("Date")),
    person: h.body(Person),
    result: h.checked(h.form(Person)),
    raw: h.rawBody(),
    context: h.context(),
    anything: h.model(),
    user: h.derive({ token: h.header() }, ({ token }) => Promise.resolve({ token })),
  },
}, (args) => {
  expectType<number>()(args.id);
  expectType<string>()(args.text);
  expectType<number>()(args.page);
  expectType<string | undefined>()(args.maybe);
  expectType<number>()(args.length);
  expectType<boolean>()(args.bare);
  expectType<bigint>()(args.zod);
  expectType<Date>()(args.ark);
  expectType<Person>()(args.person);
  expectType<Uint8Array<ArrayBuffer>>()(args.raw);
  expectType<h.Context>()(args.context);
  expectType<unknown>()(args.anything);
  expectType<{ token: string }>()(args.user);
  if (args.result.ok) expectType<Person>()(args.result.value);
  // @ts-expect-error: a failed check has no value
  else args.result.value;
  // @ts-expect-error: not declared
  args.other;
});

// @ts-expect-error: the function is not called
h.get("/", { args: { page: h.query } }, () => {});
// @ts-expect-error: a type argument would convert nothing
h.query<number>();
// @ts-expect-error: a misspelt option
h.get("/", { args: {}, retruns: Person }, () => {});
// @ts-expect-error: the handler needs what the route does not declare
h.get("/", ({ id }: { id: number }) => id);

h.handler({ args: { id: h.path(v.number()) } }, ({ id }) => expectType<number>()(id));
expectType<Promise<Person>>()(h.readBody(new Request(""), Person));
expectType<number>()((await h.resolveArgs(new Request(""), { n: v.number() })).n);
expectType<"a/b" | "c/d" | undefined>()(h.negotiate(new Request(""), ["a/b", "c/d"]));

h.get("/:id", { args: { id: h.path(v.number()) }, validators: ({ id }) => ({ etag: id.toFixed() }) }, () => {});
h.mount("/*", (request) => new Response(expectType<Request>()(request).url));
h.onError(RangeError, (error) => expectType<RangeError>()(error));
h.interceptor({ args: { n: h.query(v.number()) }, before: (_, { n }) => void expectType<number>()(n) });

h.createApp({
  routes: [],
  interceptors: [
    { before: () => new Response() },
    { before: ({ attributes }) => attributes.set("seen", true) },
    { before: ({ url }) => url.search ? h.redirect("/") : undefined },
    { before: async () => await h.reply("No", { status: 403 }) },
    // @ts-expect-error: `false` would not stop the request
    { before: () => false },
    // @ts-expect-error: nor would it later
    { before: () => Promise.resolve(false) },
    // @ts-expect-error: a plain value is no answer
    { before: () => ({ error: "No" }) },
  ],
});
