// Any schema that implements Standard JSON Schema, such as ArkType's.
import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { toWire } from "../../formats/wire.ts";
import { atPointer } from "../../schema/json_schema.ts";
import { isObject, type Schema, type Side } from "../../schema/shape.ts";
import type { Components } from "./components.ts";
import { BIGINT, DATE, enumOf, type Json, mapChildren, NEVER, without } from "./json.ts";
import { bound, instanceOf, LATER_RULES, matching, undescribable, within, withOwnRule, withRule } from "./rules.ts";

/** What ArkType passes to its `fallback` for each thing that JSON Schema lacks. */
interface Lacking {
  readonly code: string;
  readonly base?: Json;
  readonly domain?: string;
  readonly unit?: unknown;
  readonly value?: unknown;
  readonly proto?: { readonly name: string };
  readonly after?: Date;
  readonly before?: Date;
  readonly pattern?: string;
  readonly flags?: string;
}

/** Holds a `Lacking`'s place, so that what it becomes is decided where its path is known. */
const LACKS = "x-lacks";

function supply(base: Json, { code, domain, unit, proto, after, before, pattern, flags }: Lacking): Json {
  switch (code) {
    case "date": {
      const date = after ? bound({ ...DATE, ...base }, "minimum", after) : { ...DATE, ...base };
      return before ? bound(date, "maximum", before) : date;
    }
    case "domain":
      if (domain === "undefined") return NEVER;
      return domain === "bigint" ? { ...BIGINT, ...base } : undescribable(`a ${domain} has no form in JSON`);
    case "unit":
      return { ...enumOf([unit]), ...base };
    case "proto":
      return { ...instanceOf(proto!), ...base };
    case "patternFlags":
    case "patternIntersection":
      return matching(base, pattern!, flags);
    case "morph":
      return withRule(base, LATER_RULES);
    default:
      return withOwnRule(base, undefined);
  }
}

function convert(schema: Schema, side: Side, lacks: Lacking[]): Json {
  const { vendor, jsonSchema } = schema["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  if (!jsonSchema) undescribable(`"${vendor}" gives no JSON Schema`, "Use valibot, zod 4 or ArkType");
  const fallback = (lacking: Lacking): unknown => {
    if (lacking.code === "defaultValue") return toWire(lacking.value);
    const index = lacks.push(lacking) - 1;
    return { ...lacking.base, [LACKS]: [...lacking.base?.[LACKS] as number[] ?? [], index] };
  };
  try {
    return jsonSchema[side]({ target: "draft-2020-12", libraryOptions: { fallback } });
  } catch (error) {
    return undescribable(`"${vendor}" says: ${(error as Error).message}`, "Use another schema");
  }
}

/** The same for equal schemas. Only one with parts is worth finding again, or every string would take its name. */
function fingerprint(json: Json, lacks: readonly Lacking[]): string | undefined {
  if (!json.properties && !json.enum && !json.anyOf) return;
  const spell = (key: string, value: unknown): unknown => {
    if (key === LACKS) return (value as number[]).map((index) => ({ ...lacks[index], base: undefined }));
    return typeof value === "bigint" ? `${value}n` : typeof value === "function" ? value.name : value;
  };
  return JSON.stringify(without(json, "$schema", "$defs"), spell);
}

export function standardJson(schema: Schema, side: Side, components: Components): Json {
  const lacks: Lacking[] = [];
  const root = convert(schema, side, lacks);
  // A JSON Schema does not tell which schemas it was made of, so a named one is known by its looks.
  const named = new Map<string | undefined, string>();
  for (const [other, name] of components.names) {
    if (other["~standard"].vendor === schema["~standard"].vendor) {
      named.set(fingerprint(convert(other, side, lacks), lacks), name);
    }
  }
  named.delete(undefined);

  function follow(pointer: string, given?: string): Json {
    const { target, key } = atPointer(root, pointer);
    if (pointer[0] !== "#" || !isObject(target)) undescribable(`its reference "${pointer}" leads outside it`);
    return components.define(target, side, given ?? key, () => build(target));
  }

  function build(json: Json): Json {
    const own = mapChildren(
      without(json, "$schema", "$id", "$defs", "definitions", "$ref", LACKS),
      (child, name) => name === undefined ? read(child) : within(name, () => read(child)),
    );
    const whole = (json[LACKS] as number[] ?? []).reduce((base, index) => supply(base, lacks[index]!), own);
    return json.$ref ? { ...follow(json.$ref), ...whole } : whole;
  }

  function read(json: Json): Json {
    const name = named.size ? named.get(fingerprint(json, lacks)) : undefined;
    return name ? components.define(json, side, name, () => build(json)) : build(json);
  }

  const alias = root.$ref && Object.keys(without(root, "$schema", "$defs")).length === 1;
  return follow(alias ? root.$ref : "#", components.names.get(schema));
}
