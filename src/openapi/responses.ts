// The responses of a route: its result, its errors, and those that `responses` declares.
import type { ResponseDoc } from "../app/config.ts";
import { typesOf } from "../app/endpoints.ts";
import { RESPONSE_KEY } from "../app/mistakes.ts";
import { nearestHandler } from "../app/on_error.ts";
import { interceptorsOf } from "../app/settings.ts";
import { misdeclared } from "../common/messages.ts";
import { essence, JSON_TYPE } from "../http/media_type.ts";
import { allowsBody } from "../results/response_head.ts";
import { resultShape } from "../results/returns.ts";
import { describe } from "../schema/description/describe.ts";
import { anyOf, BYTES, type Json, mapValues, NEVER, same, TEXT } from "../schema/description/json.ts";
import { shapeOf } from "../schema/read.ts";
import { members, resolveShape } from "../schema/shape.ts";
import { isGetOrHead, type OperationContext, unlessEmpty } from "./context.ts";
import { type ErrorResponse, errorsOf } from "./errors.ts";
import { mergeResponses } from "./merge.ts";
import { errorContent } from "./problem.ts";
import { ANYTHING, contentOf, isSequential } from "./representations.ts";
import type { Content, Header, ResponseObject } from "./types.ts";

type Described = ResponseObject<Json>;
type Responses = Record<string, Described>;
type Docs = Readonly<Record<string, ResponseDoc>>;

const SUCCESSES: Readonly<Record<string, string>> = { 200: "OK", 201: "Created", 202: "Accepted", 204: "No content" };
const REDIRECTS = [301, 302, 303, 307, 308];
const VALIDATORS = { ETag: { schema: TEXT }, "Last-Modified": { schema: TEXT } };

function titleOf(status: number): string {
  if (status < 300) return SUCCESSES[status] ?? "Success";
  return status < 400 ? "Redirect" : `Refused with ${status}`;
}

function isStreaming({ endpoint }: OperationContext): boolean {
  const kind = (endpoint.target as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return kind === "AsyncGeneratorFunction" || !!typesOf(endpoint, "produces")?.map(essence).some(isSequential);
}

function headersOf(
  { headers = {} }: ResponseDoc,
  where: string,
  context: OperationContext,
): Record<string, Header<Json>> {
  return mapValues(headers, (schema) => ({
    required: !shapeOf(schema, "output").optional,
    schema: describe(schema, "output", context.components, where),
  }));
}

/** `doc` fills in the route's own result, or stands in its place. */
function responseOf(status: number, doc: ResponseDoc, context: OperationContext): Described {
  const { name, spec } = context.endpoint;
  const where = `${name}, response ${status}`;
  const isSuccess = status < 300;

  function content(): Content<Json> | undefined {
    if (!allowsBody(status)) return;
    if (isSuccess && !doc.schema) {
      return contentOf({ stream: isStreaming(context), ...doc, schema: spec.returns }, `${name}, returns`, context);
    }
    if (doc.schema || doc.type || status === spec.status) return contentOf(doc, where, context, !isSuccess);
    return status >= 400 ? errorContent(context) : undefined;
  }

  const location = REDIRECTS.includes(status) && { Location: { schema: TEXT } };
  const isValidated = isSuccess && spec.validators && isGetOrHead(context);
  const headers = { ...location, ...isValidated && VALIDATORS, ...headersOf(doc, where, context) };
  return { description: doc.description ?? titleOf(status), headers: unlessEmpty(headers), content: content() };
}

function resultsOf(context: OperationContext, docs: Docs): Responses {
  const { endpoint: { name, spec: { returns, status, validators } }, components, method } = context;
  const own = status ?? 200;
  const results: Responses = { [own]: responseOf(own, docs[own] ?? {}, context) };
  const shape = returns && resolveShape(resultShape(returns));
  if (status === undefined) {
    const isEmpty = returns && same(describe(returns, "output", components, name), NEVER);
    const mayBeEmpty = shape?.optional && !shape.defaulted;
    if (isEmpty) delete results[200];
    if (isEmpty || mayBeEmpty) results[204] = { description: titleOf(204) };
    // A `reply` can set any status, and only `returns` would tell a result from none.
    const isSettled = Object.keys(docs).some((key) => Number(key) < 300) || (returns && isGetOrHead(context));
    if (!isEmpty && !isSettled) results["2XX"] = { description: "Another success", content: results[200]!.content };
  }
  if (validators && isGetOrHead(context)) results[304] = { description: "Not modified", headers: VALIDATORS };
  const isFile = shape && members(shape).some(({ type }) => type === "file");
  if (isFile && method === "GET" && results[200]) {
    const content = { ...results[200].content, "multipart/byteranges": { schema: BYTES } };
    results[206] = { description: "What the Range header asks for", content };
  }
  return results;
}

/** An error handler answers with whatever it likes. A value goes out as plain JSON, which may be an error format's type. */
function orHandled(content: Content<Json> = {}): Content<Json> {
  const json = content[JSON_TYPE]?.schema;
  return { ...content, ...json && { [JSON_TYPE]: { schema: anyOf([json, {}]) } }, ...ANYTHING };
}

/** A `schema` in `responses` says what the handlers give. */
function answerTo(
  { prototype, response }: ErrorResponse,
  doc: ResponseDoc | undefined,
  context: OperationContext,
): Described {
  const isHandled = nearestHandler(context.endpoint.settings.errors.flat(), prototype);
  return isHandled && !doc?.schema ? { ...response, content: orHandled(response.content) } : response;
}

/** Any handler may throw an `HttpError` of any status, or fail. */
function defaultOf(doc: ResponseDoc = {}, context: OperationContext): Described {
  const { name, spec, settings } = context.endpoint;
  const where = `${name}, response default`;
  const description = doc.description ?? "Any other answer";
  const headers = unlessEmpty(headersOf(doc, where, context));
  const errors = errorContent(context);
  if (doc.schema || doc.type) {
    const declared = { description, headers, content: contentOf(doc, where, context, true) };
    return mergeResponses([{ description, content: errors }, declared]);
  }
  if (settings.errors.flat().length) return { description, headers, content: orHandled(errors) };
  const mayAnswer = interceptorsOf(settings).some(([hooks]) => hooks.before ?? hooks.after ?? hooks.around);
  return { description, headers, content: mayAnswer || !spec.returns ? { ...errors, ...ANYTHING } : errors };
}

function docsOf({ endpoint }: OperationContext): Docs {
  const entries = endpoint.settings.configs.flatMap(({ responses = {} }) => Object.entries(responses));
  const all: Docs = Object.fromEntries(entries.filter(([, doc]) => doc));
  const odd = Object.keys(all).find((key) => !RESPONSE_KEY.test(key));
  if (odd) misdeclared(endpoint.name, `"${odd}" in responses is no status. Use a number from 100 to 599, or "default"`);
  return all;
}

export function responsesOf(context: OperationContext): Responses {
  const { default: fallback, ...docs } = docsOf(context);
  const responses = resultsOf(context, docs);
  const errors = errorsOf(context, responses);
  for (const [status, doc] of Object.entries(docs)) responses[status] = responseOf(Number(status), doc, context);

  for (const status of new Set(errors.map((error) => error.status))) {
    const doc = docs[status];
    const answers = errors.filter((error) => error.status === status).map((error) => answerTo(error, doc, context));
    const declared = responses[status];
    const description = doc?.description ?? mergeResponses(answers).description;
    responses[status] = { ...mergeResponses(declared ? [...answers, declared] : answers), description };
  }
  responses.default = defaultOf(fallback, context);
  return context.method === "HEAD" ? mapValues(responses, (it) => ({ ...it, content: undefined })) : responses;
}
