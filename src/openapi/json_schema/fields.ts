// This folder works on JSON Schema once a schema library has been described.
// This file looks into a finished schema, for the places where OpenAPI wants an object's fields one by one.
import { isObject } from "../../schema/shape.ts";
import type { Components } from "../../schema/description/components.ts";
import {
  allOf,
  anyOf,
  childrenOf,
  type Json,
  NATIVE,
  objectOf,
  type Property,
  RULES,
  same,
  TEXT,
  without,
} from "../../schema/description/json.ts";

export interface Fields {
  readonly fields: readonly Property[];
  /** What other keys hold, in a record. */
  readonly rest: Json | undefined;
  /** The rules of the object as a whole. */
  readonly rules: readonly string[];
  /** The fields say all that the schema does: it is no union, and has no rule about its keys. */
  readonly plain: boolean;
}

/** The alternatives of a schema, with references followed. */
export function optionsOf(json: Json, components: Components): Json[] {
  const found = components.resolve(json);
  return (found.anyOf ?? found.oneOf)?.flatMap((option) => optionsOf(option, components)) ?? [found];
}

/** One property for each name. With `either`, a value fits any one of the groups, else all of them. */
export function joinFields(groups: readonly (readonly Property[])[], either?: boolean): Property[] {
  const all = groups.flat();
  return [...new Set(all.map(({ name }) => name))].map((name) => {
    const found = all.filter((field) => field.name === name);
    const needed = found.filter((field) => field.required).length;
    const schema = (either ? anyOf : allOfText)(found.map((field) => field.schema));
    return { name, schema, required: either ? needed === groups.length : needed > 0 };
  });
}

export function fieldsOf(json: Json, components: Components): Fields {
  const found = components.resolve(json);
  const { properties = {}, required = [], additionalProperties: open } = found;
  const options = (found.anyOf ?? found.oneOf ?? []).map((option) => fieldsOf(option, components));
  const parts = (found.allOf ?? []).map((part) => fieldsOf(part, components));
  const own = Object.entries(properties).map(([name, schema]) => ({ name, schema, required: required.includes(name) }));
  const chosen = joinFields(options.map(({ fields }) => fields), true);
  const keyRule = ["propertyNames", "patternProperties", "minProperties", "maxProperties"].some((key) => key in found);
  return {
    fields: joinFields([own, chosen, ...parts.map(({ fields }) => fields)]),
    rest: isObject(open) ? open : open ? {} : [...parts, ...options].find(({ rest }) => rest)?.rest,
    rules: [...found[RULES] ?? [], ...parts.flatMap(({ rules }) => rules)],
    plain: !options.length && !keyRule && parts.every(({ plain }) => plain),
  };
}

export function isBinary(json: Json): boolean {
  return json[NATIVE] === "file" || json[NATIVE] === "bytes";
}

export function isFile(json: Json): boolean {
  return json[NATIVE] === "file";
}

type Test = (json: Json) => boolean;

/** Whether any schema within a schema passes a test. */
export function holds(test: Test, root: Json, components: Components): boolean {
  const seen = new Set<string | undefined>();
  function visit(json: Json): boolean {
    if (json.$ref && seen.has(json.$ref)) return false;
    seen.add(json.$ref);
    const found = components.resolve(json);
    return test(found) || childrenOf(found).some(visit);
  }
  return visit(root);
}

/** Whether a file or bytes stand anywhere in a schema. */
export function holdsBinary(json: Json, components: Components): boolean {
  return holds(isBinary, json, components);
}

/** A schema for a format that cannot carry some values: without the fields that hold one, or `undefined` if it needs any. */
export function excluding(test: Test, json: Json, components: Components, depth = 8): Json | undefined {
  if (!holds(test, json, components)) return json;
  const found = components.resolve(json);
  const prune = (child: Json): Json | undefined => depth ? excluding(test, child, components, depth - 1) : undefined;
  const options = (found.anyOf ?? found.oneOf)?.map(prune).filter((option) => !!option);
  if (options) return options.some(({ type }) => type !== "null") ? anyOf(options) : undefined;
  const { fields, rest } = fieldsOf(found, components);
  if (!fields.length) return;
  const pruned = fields.map((field) => ({ ...field, schema: prune(field.schema) }));
  if (pruned.some(({ schema, required }) => required && !schema)) return;
  const kept = pruned.filter((field): field is Property => !!field.schema);
  return { ...without(found, "allOf"), ...objectOf(kept, rest ? prune(rest) : found.additionalProperties) };
}

/** For the schemas of one piece of text. Whatever else is asked of it, it is a string. */
function allOfText(all: readonly Json[]): Json {
  const telling = all.filter((json) => !same(without(json, "default"), TEXT));
  return allOf(telling.length ? telling : all.slice(0, 1));
}

export type Structure = "scalar" | "list" | "nested";

/** `nested` is whatever takes keys below its name. A list is of scalars. */
export function structureOf(json: Json, components: Components): Structure {
  const options = optionsOf(json, components);
  const composite = (it: Json): boolean =>
    it.type === "object" || it.type === "array" ||
    !!it.allOf?.some((part) => optionsOf(part, components).some(composite));
  const lists = options.filter(({ type }) => type === "array");
  const items = lists.flatMap((list) => [...list.prefixItems ?? [], list.items]).filter(isObject);
  const others = [...options.filter((it) => !lists.includes(it)), ...items.flatMap((it) => optionsOf(it, components))];
  return others.some(composite) ? "nested" : lists.length ? "list" : "scalar";
}
