// ArkType's JSON Schema, with the wire form of each thing that it leaves to a fallback.
import { toWire } from "../../../common/wire.ts";
import type { Components } from "../../description/components.ts";
import { BIGINT, DATE, enumOf, type Json, NEVER, without } from "../../description/json.ts";
import {
  bound,
  instanceOf,
  LATER_RULES,
  matching,
  undescribable,
  withOwnRule,
  withRule,
} from "../../description/rules.ts";
import type { Schema, Side } from "../../shape.ts";
import { describeStandard } from "../standard/describe.ts";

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

export function describeArkType(schema: Schema, side: Side, components: Components): Json {
  const lacks: Lacking[] = [];
  const indicesOf = (json: Json | undefined): number[] => json?.[LACKS] as number[] ?? [];

  function fallback(lacking: Lacking): unknown {
    if (lacking.code === "defaultValue") return toWire(lacking.value);
    const index = lacks.push(lacking) - 1;
    return { ...lacking.base, [LACKS]: [...indicesOf(lacking.base), index] };
  }

  function spell(keyword: string, value: unknown): unknown {
    if (keyword === LACKS) return (value as number[]).map((index) => ({ ...lacks[index], base: undefined }));
    return typeof value === "function" ? value.name : value;
  }

  function complete(json: Json): Json {
    return indicesOf(json).reduce((base, index) => supply(base, lacks[index]!), without(json, LACKS));
  }

  return describeStandard(schema, side, components, { libraryOptions: { fallback }, spell, complete });
}
