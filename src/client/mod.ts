/**
 * A client whose types are inferred from a server's routes. It holds no server code.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { get, path } from "handspring";
 * import { createClient } from "handspring/client";
 *
 * const routes = [get("/double/:n", { args: { n: path(v.number()) } }, ({ n }) => ({ result: n * 2 }))];
 *
 * const api = createClient<typeof routes>({ baseUrl: "/api" });
 * const answer = await api["/double/:n"].get({ path: { n: 21 } });
 * if (answer.ok) console.log(answer.data.result);
 * ```
 *
 * @module
 */
export { type ClientFormat, type ClientHeaders, type ClientOptions, createClient } from "./create.ts";
export { type CookieJar, cookieJar } from "./jar.ts";
export { AnswerError, unwrap } from "./unwrap.ts";
export { type ExactJson, exactJson } from "../formats/exact_json.ts";
export type { Api, Client } from "./types/client.ts";
export type { BodyInput } from "./types/body.ts";
export type { CallInput } from "./types/input.ts";
export type { PathInput } from "./types/pattern.ts";
export type { Data, EventStream, Json, ReceivedEvent } from "./types/data.ts";
export type { CallAnswer, ErrorStatus, InvalidRequest, OtherError, SuccessStatus } from "./types/answer.ts";
