import { misdeclared } from "../http/errors.ts";
import { chain, type MaybePromise } from "../http/maybe.ts";
import { compileFilter, overlay } from "../schema/filter.ts";
import { toComplaint } from "../schema/issues.ts";
import { shapeOf } from "../schema/read.ts";
import { isList, isSchema, members, type Schema, type Shape, solid } from "../schema/shape.ts";
import type { Form } from "./offers.ts";

type Narrow = (value: unknown) => MaybePromise<unknown>;

/** What `returns` means for writing a result. */
export interface Returns {
  /** Drops what is not declared. */
  readonly value: Narrow;
  /** The same for a stream's item. The schema may be the item's or a list's. */
  readonly item: Narrow;
  /** The fields of an item, where they are all declared. */
  readonly fields: readonly string[] | undefined;
  /** What a result can be, or `undefined` where the schema leaves that open. */
  readonly forms: readonly Form[] | undefined;
}

export function resultShape(schema: Schema): Shape {
  return overlay(shapeOf(schema, "output"), shapeOf(schema));
}

function formsOf(shape: Shape): Form[] | undefined {
  const options = members(shape);
  if (options.some(({ type }) => type === "unknown" || type === "file")) return;
  return options.flatMap((option): Form[] => {
    if (option.type === "literal") return ["text", "scalar"];
    return [option.type === "string" ? "text" : option.type === "bytes" ? "bytes" : isList(option) ? "list" : "object"];
  });
}

function fieldsOf(item: Shape): string[] | undefined {
  const options = members(item);
  if (options.some((option) => option.type !== "object" || option.rest)) return;
  return [...new Set(options.flatMap((option) => option.type === "object" ? [...option.fields.keys()] : []))];
}

function verify(schema: Schema, value: unknown, where: string): MaybePromise<void> {
  return chain(schema["~standard"].validate(value), ({ issues }) => {
    if (!issues) return;
    const found = Array.from(issues, toComplaint).map(({ path, message }) =>
      `${path.join(".") || "result"}: ${message}`
    );
    throw new TypeError(`${where}: the result contradicts returns (${found.join("; ")})`);
  });
}

export function compileReturns(schema: Schema, validate: boolean | undefined, where: string): Returns {
  if (!isSchema(schema)) misdeclared(where, "returns is not a schema");
  const shape = solid(resultShape(schema));
  const standard = schema["~standard"];
  if (shape.type === "unknown" && !/^(valibot|zod)$/.test(standard.vendor) && !("jsonSchema" in standard)) {
    misdeclared(where, "the fields of returns cannot be read, so none could be dropped. Use valibot, zod or ArkType");
  }
  const listed = isList(shape) && !shape.items.length ? shape.rest : undefined;
  const narrow = (declared: Shape, asList?: boolean): Narrow => {
    const filter = compileFilter(declared) ?? ((value: unknown) => value);
    if (!validate) return filter;
    return (value) => {
      const kept = filter(value);
      const whole = !asList ? kept : shape.type === "set" ? new Set([kept]) : [kept];
      return chain(verify(schema, whole, where), () => kept);
    };
  };
  const value = narrow(shape);
  return {
    value,
    item: listed ? narrow(listed, true) : value,
    fields: fieldsOf(listed ?? shape),
    forms: formsOf(shape),
  };
}
