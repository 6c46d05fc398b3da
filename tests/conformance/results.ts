import * as v from "valibot";
import { body, context, get, header, HttpError, post, reply, type Route, route } from "../../mod.ts";
import { ADA, echo, echoPerson, errorOf, Int, MaybeText, Person } from "./shapes.ts";

function wait(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms);
    signal.addEventListener("abort", () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}

const Status = v.pipe(Int, v.minValue(200), v.maxValue(599));

export const resultRoutes: Route[] = [
  post(
    "/entity/echo",
    { args: { tag: header(MaybeText, { name: "X-Tag" }), body: body(v.nullish(Person)) } },
    ({ tag, body }) =>
      reply(echo({ tag, body: echoPerson(body) }), {
        status: 201,
        headers: { location: "/people/1", "x-result": "made" },
      }),
  ),
  route(["GET", "PUT"], "/entity/cached", { args: { status: v.optional(Status, 200) } }, ({ status }) =>
    reply(ADA, {
      status,
      etag: "v1",
      lastModified: new Date("2020-01-15T12:00:00Z"),
      headers: { "cache-control": "max-age=60" },
    })),
  get("/entity/typed", () => reply(ADA, { type: "application/xml" })),

  get("/status/created", { status: 201 }, () => ADA),
  get("/status/no-content", { status: 204 }, () => {}),
  get("/status/reason", () => {
    throw new HttpError(403, "Closed today");
  }),
  get("/status/overridden", { status: 201 }, () => reply(undefined, { status: 202 })),

  get("/return/headers", () => new Headers([["x-one", "1"], ["x-many", "a"], ["x-many", "b"]])),
  get("/return/null", () => null),
  get("/return/text", () => "héllo"),
  get("/return/bytes", () => new TextEncoder().encode("abc")),
  get("/return/person", () => ADA),

  get(
    "/async",
    { args: { ms: v.optional(Int, 0), fail: MaybeText, context: context() }, timeout: 1000 },
    async ({ ms, fail, context }) => {
      await wait(ms, context.signal);
      if (fail !== undefined) throw errorOf(fail);
      return ADA;
    },
  ),
];
