import { misdeclared } from "../http/errors.ts";
import { chain, type MaybePromise } from "../http/maybe.ts";
import { unionOf } from "../schema/combine.ts";
import { compileFilter, overlay } from "../schema/filter.ts";
import { toComplaint } from "../schema/issues.ts";
import { shapeOf } from "../schema/read.ts";
import { fieldNames, isList, isSchema, members, type Schema, type Shape, solid } from "../schema/shape.ts";
import { type Form, formOf } from "./offers.ts";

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
  // A literal with no values is `undefined` or `null` alone, which may have no body at all.
  const open = (it: Shape): boolean =>
    it.type === "unknown" || it.type === "file" || (it.type === "literal" && !it.values.length);
  if (options.some(open)) return;
  return options.flatMap((option): Form[] => {
    if (option.type === "literal") return option.values.map(formOf);
    return [option.type === "string" ? "text" : option.type === "bytes" ? "bytes" : isList(option) ? "list" : "object"];
  });
}

/** The shape of an item, where the schema is a list's, or a choice of lists. */
function itemOf(shape: Shape): Shape | undefined {
  const items = members(shape).map((option) => isList(option) && !option.items.length ? option.rest : undefined);
  if (items.every((item) => !!item)) return items.length === 1 ? items[0] : unionOf(items);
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
  if (shape.type === "unknown" && !/^(valibot|zod)$/.test(schema["~standard"].vendor)) {
    misdeclared(where, "the fields of returns cannot be read, so none could be dropped. Declare them, or leave it out");
  }
  const listed = itemOf(shape);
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
    fields: fieldNames(listed ?? shape),
    forms: formsOf(shape),
  };
}
