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
export { type App, type AppConfig, createApp } from "./src/app/app.ts";
export type { Host, RouteMatch } from "./src/app/dispatch.ts";
export { del, get, group, mount, patch, post, put, type Route, route, type Spec } from "./src/app/routes.ts";
export { handler, readBody, resolveArgs, writeBody } from "./src/app/standalone.ts";
export type { Handler, HandlerEvent, HandlerHost } from "./src/app/handler_host.ts";
export { negotiate } from "./src/http/accept.ts";
export type { Config } from "./src/app/config.ts";
export type { Context, CookieOptions, ExecutionContext, RouteInfo } from "./src/http/context.ts";
export type { Limits } from "./src/http/limits.ts";

// Arguments
export { attribute, context, env, model } from "./src/args/ambient.ts";
export { bearer, type BearerOptions } from "./src/args/bearer.ts";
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
export { bodyStream, partStream } from "./src/args/streams.ts";
export type { StreamedPart } from "./src/args/streamed_parts.ts";
export type { Arg, Args, Values } from "./src/args/arg.ts";
export type { ValueOptions } from "./src/args/declaration.ts";
export type { Schema } from "./src/schema/shape.ts";

// Services
export { override } from "./src/app/override.ts";
export { provide } from "./src/app/provide.ts";
export { service } from "./src/args/service.ts";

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
export { type ErrorHandler, onError } from "./src/app/on_error.ts";
export { type Interceptor, interceptor, type Outcome } from "./src/app/interceptor.ts";
export { errorFormat, type ErrorFormatOptions } from "./src/app/error_format.ts";
export { type Problem, problem, type ProblemClass, type ProblemOptions } from "./src/app/problem.ts";
export type { Contract, ProblemType } from "./src/args/contract.ts";
export type { ProblemDetails } from "./src/http/problem.ts";
export { ArgumentError, HttpError, type HttpErrorOptions, type Issue } from "./src/http/errors.ts";

// Extension points
export type { Adapter } from "./src/app/adapters.ts";
export type { Resolver } from "./src/args/arg.ts";
export type { Conversion } from "./src/binding/conversions.ts";
export type { Advice } from "./src/formats/advice.ts";
export type { Converter } from "./src/formats/converter.ts";
export { type ExactJson, exactJson } from "./src/formats/exact_json.ts";
export type { ResultHandler } from "./src/results/plan.ts";

// Parts of the types above, which a user's declaration file has to name
export type { Fetch } from "./src/app/adapters.ts";
export type { Surroundings } from "./src/app/app.ts";
export type { ErrorFormat, ResponseDoc, SharedDocs } from "./src/app/config.ts";
export type { CheckedPattern, PatternVariables, Result } from "./src/app/inference.ts";
export type { DescribeFormat, DescribeGroup, DescribeRoute, DescribeSettings, MethodTag } from "./src/app/operation.ts";
export type { Outcomes } from "./src/app/outcomes.ts";
export type { Handle, Verb } from "./src/app/routes.ts";
export type { ReadOptions } from "./src/app/standalone.ts";
export type { ArgSite, ValueOf, VariableOf, Variables } from "./src/args/arg.ts";
export type {
  Capture,
  DescriptionOf,
  Input,
  InputsOf,
  MemberOf,
  ProblemsOf,
  Reads,
  TextSchema,
  ThrownBy,
  Undescribed,
  Uses,
} from "./src/args/description.ts";
export type { Spelled } from "./src/args/spelled.ts";
export type { MatrixOptions } from "./src/args/matrix.ts";
export type { Provision } from "./src/args/site.ts";
export type { NameOptions } from "./src/args/declaration.ts";
export type { EventFields, Payload, Sequence, SequenceInfo } from "./src/formats/converter.ts";
export type { Report } from "./src/http/exchange.ts";
export type { HeadersLike } from "./src/http/headers.ts";
export type { LinkOptions } from "./src/http/link.ts";
export type { MaybePromise } from "./src/common/maybe.ts";
export type { Negotiation } from "./src/results/negotiation.ts";
export type { Answer, ResourceOptions } from "./src/results/values.ts";
export type { When } from "./src/routing/select.ts";
export type { Infer } from "./src/schema/shape.ts";
