// A schema's rules, read from the JSON Schema that OpenAPI has for it.
import { Components } from "../schema/description/components.ts";
import { describe } from "../schema/description/describe.ts";
import { hinted, HINTS, type Json, NEVER, NULL, same, without } from "../schema/description/json.ts";
import type { Key } from "../schema/keys.ts";
import { isObject, type Schema, type Side } from "../schema/shape.ts";

/** What cannot be described has no rules that we know of, and leaves those of the fields beside it standing. */
function orAnything(read: () => Json): Json {
  try {
    return read();
  } catch {
    return {};
  }
}

class TolerantComponents extends Components {
  override define(key: unknown, side: Side, _name: unknown, read: () => Json): Json {
    return super.define(key, side, undefined, () => orAnything(read));
  }
}

export function readKeywords(schema: Schema): { json: Json; components: Components } {
  const components = new TolerantComponents({});
  return { json: orAnything(() => describe(schema, "input", components, "fields()")), components };
}

/** Two schemas that both hold. Where each has a keyword, either is true of the value. */
function merge(a: Json, b: Json): Json {
  const properties = { ...a.properties };
  for (const [name, json] of Object.entries(b.properties ?? {})) {
    properties[name] = Object.hasOwn(properties, name) ? { allOf: [properties[name]!, json] } : json;
  }
  return hinted({ ...a, ...b, properties }, { ...a[HINTS], ...b[HINTS] });
}

function optionsOf(json: Json): Json[] | undefined {
  return (json.anyOf ?? json.oneOf)?.filter((option) => !same(option, NULL) && !same(option, NEVER));
}

/** Folds references, `allOf`, and a union that has only one real member, into one set of keywords. */
export function flatten(given: Json, components: Components): Json {
  const json = components.resolve(given);
  const options = optionsOf(json);
  const isSole = options?.length === 1;
  const parts = [...json.allOf ?? [], ...isSole ? options : []];
  const own = isSole ? without(json, "allOf", "anyOf", "oneOf") : without(json, "allOf");
  return [...parts.map((part) => flatten(part, components)), own].reduce(merge);
}

export function alternativesOf(json: Json, components: Components): Json[] {
  const flattened = optionsOf(json)?.map((option) => flatten(option, components));
  return flattened?.flatMap((option) => alternativesOf(option, components)) ?? [json];
}

export function jsonAt({ properties = {}, additionalProperties, prefixItems, items }: Json, key: Key): Json {
  if (Object.hasOwn(properties, key)) return properties[key]!;
  const json = prefixItems?.[key as number] ?? items ?? additionalProperties;
  return isObject(json) ? json : {};
}
