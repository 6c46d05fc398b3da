// The errors of a route: the refusals that its declaration brings about, and the problems that it says it throws.
import type { ProblemType } from "../args/contract.ts";
import { isOpaque } from "../args/document.ts";
import { ArgumentError, HttpError } from "../http/errors.ts";
import { MULTIPART_TYPE } from "../http/media_type.ts";
import { type Json, mapValues, TEXT } from "../schema/description/json.ts";
import { resolveShape } from "../schema/shape.ts";
import { isGetOrHead, type OperationContext, unlessEmpty } from "./context.ts";
import type { Input } from "./inputs.ts";
import { errorContent } from "./problem.ts";
import type { ResponseObject } from "./types.ts";

/** One cause of an error, and its answer where no error handler takes it. */
export interface ErrorResponse {
  readonly status: number;
  /** An instance's prototype, by which error handlers are chosen. */
  readonly prototype: object;
  readonly response: ResponseObject<Json>;
}

/** A resolver declares no errors. These are the ones that the session's gives: to another site, and for its store. */
const RESOLVER_STATUSES = [403, 503];

function readsBody({ kind, whole, name }: Input, { template }: OperationContext): boolean {
  if (kind === "param") return whole || !template.variables.some(([variable]) => variable === name);
  return /^(body|form|part|rawBody|bodyStream|partStream|customBody)$/.test(kind);
}

/** Raw bytes have no type to get wrong. Even a form's text has a charset. */
function checksType({ kind, shape }: Input): boolean {
  if (kind === "body") return !isOpaque(shape) || resolveShape(shape).type === "string";
  return kind !== "rawBody" && kind !== "bodyStream";
}

function refusal(status: number, description: string, context: OperationContext): ErrorResponse {
  return { status, prototype: HttpError.prototype, response: { description, content: errorContent(context) } };
}

/** An error format may give bad values a status of their own. What cannot even be parsed is still a 400. */
function badInput(context: OperationContext): ErrorResponse[] {
  const { endpoint: { spec, settings }, template, inputs } = context;
  const values = inputs.filter(({ kind }) => kind !== "bearer");
  const hasGrammar = values.some(({ kind }) => kind !== "header" && kind !== "cookie");
  const mayBeMalformed = hasGrammar || template.variables.length > 0 || spec.when?.params;
  const invalid = settings.errorFormat?.invalid ?? 400;

  const descriptions = new Map<number, string>();
  if (mayBeMalformed) descriptions.set(400, invalid === 400 ? "Bad input" : "The request is malformed");
  if (values.length) descriptions.set(invalid, "Bad input");
  return Array.from(descriptions, ([status, description]) => ({
    ...refusal(status, description, context),
    prototype: ArgumentError.prototype,
  }));
}

function badBody(context: OperationContext): ErrorResponse[] {
  const { endpoint: { spec, settings }, inputs } = context;
  const readers = isGetOrHead(context) ? [] : inputs.filter((input) => readsBody(input, context));
  const errors: ErrorResponse[] = [];
  if (readers.length) {
    const uploads = spec.consumes === MULTIPART_TYPE || readers.some(({ kind }) => /^(form|part|.*Stream)$/.test(kind));
    const limit = uploads ? "" : ` of ${settings.limits.body} bytes`;
    errors.push(refusal(413, `The body is past a limit${limit}`, context));
  }
  if (spec.consumes || readers.some(checksType)) {
    errors.push(refusal(415, "The body's type or charset cannot be read", context));
  }
  return errors;
}

function badToken(context: OperationContext): ErrorResponse[] {
  if (!context.inputs.some(({ kind }) => kind === "bearer")) return [];
  const error = refusal(401, "The token is missing or not valid", context);
  const headers = { "WWW-Authenticate": { required: true, schema: TEXT } };
  return [{ ...error, response: { ...error.response, headers } }];
}

function refusalsOf(
  context: OperationContext,
  results: Readonly<Record<string, ResponseObject<Json>>>,
): ErrorResponse[] {
  const { spec, settings: { timeout = Infinity } } = context.endpoint;
  const hasContent = Object.values(results).some(({ content }) => content);
  // With a status such as 204 nothing is described, but `returns` is still checked against Accept.
  const checksReturns = spec.returns && spec.status;
  const negotiates = hasContent || spec.produces || checksReturns;
  const errors = [...badInput(context), ...badToken(context), ...badBody(context)];
  if (spec.when?.headers) errors.push(refusal(404, "No route matches the headers", context));
  if (negotiates) errors.push(refusal(406, "No type that Accept names is offered", context));
  if (spec.validators) errors.push(refusal(412, "A precondition is not met", context));
  if (206 in results) errors.push(refusal(416, "The range is outside the content", context));
  if (timeout < Infinity) errors.push(refusal(503, `There was no answer within ${timeout} ms`, context));
  return errors;
}

function thrown(problem: ProblemType, context: OperationContext): ErrorResponse {
  const headers = mapValues(problem.headers ?? {}, (value) => ({
    required: true,
    schema: { ...TEXT, examples: [value] },
  }));
  return {
    status: problem.status,
    prototype: (problem as { prototype?: object }).prototype ?? HttpError.prototype,
    response: { description: problem.title, headers: unlessEmpty(headers), content: errorContent(context, problem) },
  };
}

/** What `default` stands for, until a declared problem takes its status. */
function displaced({ status }: ProblemType, context: OperationContext): ErrorResponse[] {
  if (status === 500) return [refusal(status, "An unexpected error", context)];
  const hasResolver = context.inputs.some(({ kind }) => kind.startsWith("custom"));
  return hasResolver && RESOLVER_STATUSES.includes(status) ? [refusal(status, "An argument was refused", context)] : [];
}

export function errorsOf(
  context: OperationContext,
  results: Readonly<Record<string, ResponseObject<Json>>>,
): ErrorResponse[] {
  const scopes = context.endpoint.settings.configs;
  const problems = [...new Set([...scopes, ...context.contracts].flatMap(({ throws = [] }) => throws))];
  return [
    ...refusalsOf(context, results),
    ...problems.map((problem) => thrown(problem, context)),
    ...problems.flatMap((problem) => displaced(problem, context)),
  ];
}
