// A user's preprocessing gets what was sent. What it passes on is converted afterwards, from within validation.
import type { Field } from "../http/urlencoded.ts";
import { closest } from "../schema/closest.ts";
import { isKeyed, isList, isObject, members, resolveShape, type Shape, UNKNOWN } from "../schema/shape.ts";
import { absent } from "./absent.ts";
import { type Bind, type Binder, trialOf, type ValidationContext } from "./context.ts";
import { conversionFor } from "./conversions.ts";
import { type Node, valuesOf } from "./node.ts";
import type { PassedOn } from "./passed_on.ts";

function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function isText(value: unknown): value is string | File {
  return typeof value === "string" || value instanceof File;
}

/** The fields that a client would send for a value, or `undefined` where some part of it is no longer text. */
function fieldsOf(value: unknown, name = ""): Field[] | undefined {
  if (isText(value)) return [{ name, value }];
  if (Array.isArray(value)) {
    return value.length && value.every(isText) ? value.map((item) => ({ name, value: item })) : undefined;
  }
  if (!isRecord(value)) return;
  const parts = Object.entries(value).map(([key, field]) => fieldsOf(field, `${name}['${key}']`));
  return parts.length && parts.every((part) => !!part) ? parts.flat() : undefined;
}

function compileConvert(binder: Binder, files: WeakMap<object, Field>) {
  const binds = new WeakMap<Shape, Bind>();

  function bindOf(shape: Shape, name: string): Bind {
    if (!binds.has(shape)) binds.set(shape, binder.compile(shape, name));
    return binds.get(shape)!;
  }

  function nodeOf(fields: readonly Field[]): Node {
    const entries = fields.map((field) => ({ ...files.get(field.value as File), ...field }));
    return entries[0]!.name ? { values: [], below: entries } : { values: entries };
  }

  function convertFields(shape: Shape, value: Record<string, unknown>, name: string, context: ValidationContext) {
    const { fields, rest } = shape.type === "object" ? shape : { fields: new Map<string, Shape>(), rest: undefined };
    const keys = [...new Set([...Object.keys(value), ...fields.keys()])];
    const entries = keys.map((key) => {
      const field = fields.get(key) ?? rest;
      const sent = Object.hasOwn(value, key) ? value[key] : undefined;
      return [key, field ? convert(field, sent, name ? `${name}.${key}` : key, context) : sent] as const;
    });
    return Object.fromEntries(entries.filter(([key, field]) => field !== undefined || Object.hasOwn(value, key)));
  }

  function convert(shape: Shape, value: unknown, name: string, context: ValidationContext): unknown {
    if (resolveShape(shape).type === "unknown" && !shape.preprocess) return value;
    const bind = bindOf(shape, name);
    if (value === undefined) return isKeyed(resolveShape(shape)) ? value : absent(shape, bind, context, binder);
    // A record takes its keys as they are, and not in the grammar of nested fields.
    const isOpenEnded = isRecord(value) && members(shape).some((it) => it.type === "object" && it.rest);
    const fields = isOpenEnded ? undefined : fieldsOf(value);
    if (fields) return bind(nodeOf(fields), context);
    if (!Array.isArray(value) && !isRecord(value)) return value;

    const options = members(shape);
    const meant = options[closest(options, value)]!;
    if (!Array.isArray(value)) return convertFields(meant, value, name, context);
    if (!isList(meant)) return value;
    const items = value.map((item, index) => convert(meant.items[index] ?? meant.rest ?? UNKNOWN, item, name, context));
    return meant.type === "set" ? new Set(items) : items;
  }

  return convert;
}

/** Whether only the declared shape can tell what was sent: in XML's elements, and in rows such as `a[].b`. */
function needsShape(node: Node): boolean {
  if (node.element) return !valuesOf(node).length;
  return !!node.below?.some(({ name }) => /\[\]./.test(name));
}

/** `bindDeclared` binds by the shape, as if there were no preprocessing. */
export function withPreprocess(
  shape: Shape,
  name: string,
  bindDeclared: Bind,
  binder: Binder,
  passedOn: PassedOn,
): Bind {
  if (!shape.preprocess) return bindDeclared;
  const { pipe, target } = shape.preprocess;
  const { files, pipes } = passedOn;
  const convert = compileConvert(binder, files);
  passedOn.compile ??= (other) => (value, context) => convert(other, value, "", context);
  const conversion = conversionFor(binder.conversions, resolveShape(target), name);
  const byField = pipes.get(pipe)?.byField ?? new Set();
  byField.add(conversion);
  // Validation cannot tell one field of a pipe from another. If their conversions differ, those come first instead.
  const fieldsDiffer = (): boolean => byField.size > 1;
  pipes.set(pipe, {
    byField,
    convert: (value, context) => convert(target, value, fieldsDiffer() ? "" : name, context),
  });
  // With no name, so that no conversion of the user's applies yet.
  const bindSent = binder.compile(UNKNOWN, "");
  // An `optional` around the preprocessing has the first word on a blank.
  const isWrapped = shape.optional !== target.optional || shape.nullable !== target.nullable;

  return (node, context, existing) => {
    const isConvertedFirst = !!conversion?.field && fieldsDiffer();
    if (isConvertedFirst || isObject(existing) || needsShape(node)) return bindDeclared(node, context, existing);
    if (isWrapped) {
      const declared = bindDeclared(node, trialOf(context));
      if (declared == null) return declared;
    }
    for (const field of [...node.values, ...node.below ?? []]) {
      if (field.value instanceof File) files.set(field.value, field);
    }
    return bindSent(node, context);
  };
}
