// Routes and arguments describe themselves to the client, and must still mix as freely as plain values do.
import * as v from "valibot";
import * as h from "handspring";
import { openapi, openapiRoutes } from "handspring/openapi";

const nothing = () => {};
const Player = v.object({ name: v.string() });
declare const either: boolean;

const growing = [h.get("/a", () => 1), h.group("/b", {}, [])];
growing.push(h.post("/c", { args: { player: h.body(Player) } }, nothing), h.get("/a", () => "a"));
growing.push(h.group("/b", {}, growing), h.mount("/*", () => new Response()));

let argument = h.query(v.string());
argument = h.header(v.optional(v.string(), ""));
argument = h.derive({}, () => "");
let hooks = h.interceptor({ args: { argument } });
hooks = { before: nothing };

let replied = h.reply("", { type: "text/html" });
replied = h.reply("", { type: "text/plain" });
replied = h.reply("");
h.get("/", () => h.reply(replied, { status: 201 } as h.ReplyOptions));

let verb = h.get;
verb = h.post;
verb("/", { args: { argument }, interceptors: [hooks] }, nothing);
(either ? h.get : h.post)("/:id", { args: { id: h.path() } }, ({ id }) => id.length);
for (const each of [h.put, h.patch]) each("/", nothing);
({ get: h.get, post: h.post })[either ? "get" : "post"]("/", { args: { argument } }, ({ argument }) => argument.length);

export function at<P extends string>(pattern: P) {
  return [h.get(pattern, nothing), h.get(pattern, { args: { argument } }, nothing), h.group(pattern, {}, [])];
}

export function creating<S extends h.Schema>(name: string, schema: S): h.Route[] {
  return [h.post(`/${name}/:id`, { args: { id: h.path(), sent: h.body(schema) } }, ({ sent }) => sent)];
}

export function named<S extends h.Schema>(schema: S, options?: h.ValueOptions) {
  return h.checked(h.query(schema, options));
}

export function guarded(spec: h.Spec, config: h.Config, routes: readonly h.Route[]): h.Route {
  return h.group("/", { ...config, cache: "no-store" }, [
    ...routes,
    h.get("/", { ...spec, status: 200 }, nothing as never),
  ]);
}

const info = { title: "", version: "" };
const routes = [h.get("/document", () => openapi(app, info)), openapiRoutes(() => app, info)];
const app = h.createApp({ routes });

h.get(
  "/",
  { interceptors: [{ before: ({ url }) => void url.href }], tags: ["a"], converters: (all) => all.slice(1) },
  nothing,
);
// @ts-expect-error: a misspelt hook
h.get("/", { interceptors: [{ include: "/", befor: nothing }] }, nothing);
// @ts-expect-error: a misspelt option
h.query(v.string(), { nmae: "q" });
// @ts-expect-error: a misspelt setting
h.group("/", { interceptor: [] }, []);
