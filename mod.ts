/**
 * Declare what a handler needs, write a plain function, and return a value.
 *
 * @example
 * ```ts
 * import * as v from "valibot";
 * import { createApp, get, path } from "handspring";
 *
 * export default createApp({
 *   routes: [get("/double/:n", { args: { n: path(v.number()) } }, ({ n }) => ({ result: n * 2 }))],
 * });
 * ```
 *
 * @module
 */

// Apps and routes
export { type App, type AppConfig, createApp, type Host } from "./src/app/app.ts";
export { del, get, group, mount, patch, post, put, type Route, route, type Spec } from "./src/app/routes.ts";
export { handler, type HandlerHost, readBody, resolveArgs, writeBody } from "./src/app/standalone.ts";
export { negotiate } from "./src/http/accept.ts";
export type { Config } from "./src/app/config.ts";
export type { Context, CookieOptions, ExecutionContext, RouteInfo } from "./src/http/context.ts";
export type { Limits } from "./src/http/limits.ts";

// Arguments
export { attribute, context, env, model } from "./src/args/ambient.ts";
export { body, rawBody } from "./src/args/body.ts";
export { type Checked, checked, type Sent } from "./src/args/checked.ts";
export { cookie } from "./src/args/cookie.ts";
export { derive } from "./src/args/derive.ts";
export { form } from "./src/args/form.ts";
export { header } from "./src/args/header.ts";
export { matrix } from "./src/args/matrix.ts";
export { param } from "./src/args/param.ts";
export { part } from "./src/args/part.ts";
export { path } from "./src/args/path.ts";
export { query } from "./src/args/query.ts";
export { bodyStream, partStream, type StreamedPart } from "./src/args/streams.ts";
export type { Arg, Args, Values } from "./src/args/arg.ts";
export type { ValueOptions } from "./src/args/value.ts";
export type { Schema } from "./src/schema/shape.ts";

// Results
export type { Validators } from "./src/results/conditional.ts";
export {
  isRedirect,
  isReply,
  isView,
  type Redirect,
  redirect,
  type RedirectOptions,
  type Reply,
  reply,
  type ReplyOptions,
  type Resource,
  resource,
  type ServerEvent,
  serverEvent,
  type View,
  view,
} from "./src/results/values.ts";

// Interceptors and errors
export { type ErrorHandler, onError } from "./src/app/errors.ts";
export { type Interceptor, interceptor, type Outcome } from "./src/app/interceptor.ts";
export { ArgumentError, HttpError, type HttpErrorOptions, type Issue } from "./src/http/errors.ts";

// Extension points
export type { Adapter } from "./src/app/adapters.ts";
export type { Resolver } from "./src/args/arg.ts";
export type { Conversion } from "./src/binding/scalars.ts";
export type { Advice } from "./src/formats/advice.ts";
export type { Converter } from "./src/formats/converter.ts";
export type { ResultHandler } from "./src/results/outlet.ts";
