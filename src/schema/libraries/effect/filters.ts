import { type Annotations, builtInName, type Check } from "./shape.ts";
import { hinted, type Hints, type Json } from "../../description/json.ts";
import { bound, constrain, matching, size, withOwnRule, withRule } from "../../description/rules.ts";

/** A check's keywords. In a list, they only come near what it checks. */
type ToJsonSchema = (context: { type: unknown; schemas: readonly Json[] }) => Json | readonly [Json, true];

const BOUND = /^(minimum|maximum|exclusiveMinimum|exclusiveMaximum|multipleOf)$/;

function withKeyword(json: Json, [keyword, value]: [string, unknown]): Json {
  if (keyword === "type") return { ...json, type: value as string };
  if (keyword === "pattern") return matching(json, `${value}`);
  return BOUND.test(keyword) ? bound(json, keyword as "minimum", value) : constrain(json, keyword, value);
}

function apply(json: Json, subject: Json, annotations: Annotations = {}): Json {
  const id = builtInName(annotations) ?? "";
  const payload = annotations.representation?.payload ?? {};
  if (id === "isFinite") return json;
  if (id === "isPattern") return matching(json, `${payload.source}`, `${payload.flags ?? ""}`);

  if (id.endsWith("CodePoints")) json = hinted(json, { codePoints: true });
  if (/(Date|BigInt)$/.test(id)) {
    // Only here are the bounds still a Date or a bigint.
    const { minimum, maximum } = annotations.arbitraryConstraint as Hints ?? {};
    if (minimum !== undefined) json = hinted(json, { minimum });
    if (maximum !== undefined) json = hinted(json, { maximum });
  }

  // Effect halves a string's least length, as JSON Schema counts code points. The other libraries' are given as they are.
  const [, limit] = /^is(Min|Max|Between)(?:Length|Size|CodePoints|Properties)$/.exec(id) ?? [];
  if (limit) {
    const [first, second] = Object.values(payload) as number[];
    return limit === "Max" ? size(json, subject, undefined, first) : size(json, subject, first, second);
  }

  // `isPropertyNames` wants the JSON Schema of its parameter.
  const toJsonSchema = id === "isPropertyNames" ? undefined : annotations.toJsonSchema as ToJsonSchema | undefined;
  const keywords = toJsonSchema?.({ type: subject.type, schemas: [] });
  if (keywords && !Array.isArray(keywords)) return Object.entries(keywords).reduce(withKeyword, json);
  const { expected, message } = annotations;
  return typeof expected === "string" && !message ? withRule(json, `Must be ${expected}`) : withOwnRule(json, message);
}

/** `subject` is `json` with any reference followed. */
export function filtered(json: Json, subject: Json, filters: readonly Check[]): Json {
  return filters.reduce(
    (result, { checks, annotations }) =>
      checks ? filtered(result, subject, checks) : apply(result, subject, annotations),
    json,
  );
}
