// Mistakes that types catch only in a literal, and that would otherwise be silent, or a 500 on some later day.
import { misdeclared } from "../common/messages.ts";
import { DEFAULT_LIMITS } from "../http/limits.ts";
import { isToken } from "../http/media_type.ts";
import { isObject, isSchema } from "../schema/shape.ts";
import type { Config, ResponseDoc } from "./config.ts";
import type { Spec } from "./routes.ts";

const SINGULAR = /^(arg|return|validator|resolver|conversion|converter|result|adapter|interceptor|error|limit)$/;
const HOOK = /^(before|after|complete|middlewares?|guards?)$/;
const ROUTE_ONLY = /^(args|returns|status|produces|consumes|when|validators)$/;
const RESPONSE_SETTING = /^(description|schema|type|headers|stream)$/;

export const RESPONSE_KEY = /^([1-5]\d\d|default)$/;

export function checkConfig(config: Spec, where: string, isRoute?: boolean): void {
  if (typeof config !== "object") {
    misdeclared(where, "a function stands where settings should, as in use: [views()]. Middleware goes on Hono");
  }
  for (const key in config) {
    if (SINGULAR.test(key)) misdeclared(where, `there is no setting "${key}". Write "${key}s"`);
    if (HOOK.test(key)) misdeclared(where, `there is no setting "${key}". Write interceptors: [{ before() {} }]`);
    if (!isRoute && ROUTE_ONLY.test(key)) misdeclared(where, `there is no setting "${key}". Put it on each route`);
  }
  const { limits, timeout = 1, cache, args, when, errors } = config;
  for (const [name, value = 0] of limits ? Object.entries(limits) : []) {
    if (!(name in DEFAULT_LIMITS)) {
      misdeclared(where, `there is no limit "${name}". Use ${Object.keys(DEFAULT_LIMITS).join(", ")}`);
    }
    if (!(typeof value === "number" && value >= 0)) {
      misdeclared(where, `the limit "${name}" must be a number, 0 or more`);
    }
  }
  if (!(timeout > 0)) misdeclared(where, "timeout must be milliseconds above 0, or Infinity");
  if (cache && (typeof cache !== "string" || /[^ -~]/.test(cache))) {
    misdeclared(where, 'cache must be text such as "no-store"');
  }
  if (errors?.some((it) => !it.type)) misdeclared(where, "errors lists what onError(Class, handle) gives");
  if (isSchema(args)) misdeclared(where, "args is a schema. Name it, as in { filter: query(schema) }");
  for (const name in when?.headers) if (!isToken(name)) misdeclared(where, `"${name}" in when is no header's name`);
}

function mistakeInResponse(status: string, doc: ResponseDoc): string | undefined {
  if (!RESPONSE_KEY.test(status)) return 'is no status. Use a number from 100 to 599, or "default"';
  if (isSchema(doc) || !isObject(doc)) return "must be an object, as in { description, schema }";
  const unknown = Object.keys(doc).find((key) => !RESPONSE_SETTING.test(key));
  if (unknown) return `has no setting "${unknown}". Use description, schema, type, headers or stream`;
  const schemas = [doc.schema, ...Object.values(doc.headers ?? {})];
  if (schemas.some((it) => it && !isSchema(it))) return "needs a schema for its body, and one for each header";
}

/** Only the OpenAPI document reads `responses`, so a mistake there would wait for the first request for it. */
export function checkResponses({ responses }: Config, where: string, warn: (message: string) => void): void {
  for (const [status, doc] of Object.entries(responses ?? {})) {
    const mistake = doc && mistakeInResponse(status, doc);
    if (mistake) warn(`${where}: "${status}" in responses ${mistake}`);
  }
}
