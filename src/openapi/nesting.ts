// OpenAPI's styles end at a flat object, and so do generated clients. The binder's key grammar goes on, so what is
// deeper is described as several values with dotted names, or as one value of JSON text.
import type { Components } from "../schema/description/components.ts";
import { anyOf, type Json, jsonTextOf, NATIVE, type Property, same } from "../schema/description/json.ts";
import { withRule } from "../schema/description/rules.ts";
import { isObject } from "../schema/shape.ts";
import type { OperationContext } from "./context.ts";
import { fieldsOf, optionsOf, structureOf } from "./json_schema/fields.ts";

/** Schemas that hold each other would otherwise give more names than anyone could read. */
const MAX_DEPTH = 4;

/** Whether a schema is beyond every style: a list of anything but scalars, or an object that holds more than scalars. */
export function isDeep(schema: Json, components: Components): boolean {
  if (structureOf(schema, components) !== "nested") return false;
  if (optionsOf(schema, components).some(({ type }) => type === "array")) return true;
  const { fields, rest } = fieldsOf(schema, components);
  const children = [...fields.map((field) => field.schema), rest].filter(isObject);
  return children.some((child) => structureOf(child, components) !== "scalar");
}

/** Where a string is among a union's members, JSON text would be taken for one, so only keys reach the others. */
export function goesAsJsonText(schema: Json, components: Components): boolean {
  const isText = (option: Json): boolean => option.type === "string" && !option[NATIVE];
  return isDeep(schema, components) && !optionsOf(schema, components).some(isText);
}

/** Whether its fields can stand for an object: it is nothing else, and has no other keys. */
function hasOnlyFields(schema: Json, components: Components): boolean {
  return optionsOf(schema, components).every((option) => {
    const { fields, rest } = fieldsOf(option, components);
    return fields.length > 0 && !rest;
  });
}

function keyBelow(parent: string, name: string): string {
  return /[.[\]]/.test(name) ? `${parent}['${name}']` : `${parent}.${name}`;
}

/** What an object asks of its fields as a whole, which is lost where they are described one by one. */
export function rulesOfWhole({ name, schema, required }: Property, components: Components): string[] {
  const { fields, rules, plain } = fieldsOf(schema, components);
  const isAllOrNone = !required && fields.some((field) => field.required);
  if (plain && !isAllOrNone) return [...rules];
  const alternatives = optionsOf(schema, components).map((option) => demandsOf(option, components));
  const needs = alternatives.every(Boolean) ? `, which needs ${alternatives.join("; or ")}` : "";
  return [...rules, `The fields of "${name}" must be valid together${needs}`];
}

function demandsOf(schema: Json, components: Components): string {
  return fieldsOf(schema, components).fields
    .filter((field) => field.required)
    .map(({ name, schema }) => "const" in schema ? `${name}=${schema.const}` : name)
    .join(" and ");
}

/** An object as its fields, `a.b` and `a.c`, as far down as `splits` says. */
export function flatten<T extends Property>(
  value: T,
  splits: (schema: Json, components: Components) => boolean,
  { components, rules }: OperationContext,
): T[] {
  function visit(parent: T, ancestors: readonly Json[]): T[] {
    const { name, schema, required } = parent;
    const isEndless = ancestors.length >= MAX_DEPTH || ancestors.some((ancestor) => same(ancestor, schema));
    if (isEndless || !splits(schema, components) || !hasOnlyFields(schema, components)) return [parent];
    rules.push(...rulesOfWhole(parent, components));
    return fieldsOf(schema, components).fields.flatMap((field) => {
      const child = { name: keyBelow(name, field.name), schema: field.schema, required: required && field.required };
      return visit({ ...parent, ...child }, [...ancestors, schema]);
    });
  }
  return visit(value, []);
}

/**
 * A parameter's `content` would say the same with a better type, but generated clients ignore it, and send
 * `[object Object]` or throw. They can all send a string.
 */
export function asJsonText(schema: Json, components: Components): Json {
  const { description } = components.resolve(schema);
  const options = optionsOf(schema, components);
  const scalars = options.filter((option) => structureOf(option, components) === "scalar");
  const nested = scalars.length ? anyOf(options.filter((option) => !scalars.includes(option))) : schema;
  const text = withRule(jsonTextOf(nested), "Must be JSON text that fits its contentSchema");
  return { ...anyOf([...scalars, text]), description };
}
