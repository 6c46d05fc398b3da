import { chain, type MaybePromise } from "../common/maybe.ts";
import { misdeclared } from "../common/messages.ts";
import { unionOf } from "../schema/combine.ts";
import { compileFilter } from "../schema/filter/compile.ts";
import { Misfit, startWalk, whenSettled } from "../schema/filter/walk.ts";
import { type Key, toSchemaIssue } from "../schema/issues.ts";
import { hasKnownVendor } from "../schema/libraries/registry.ts";
import { shapeOf } from "../schema/read.ts";
import { fieldNames, isList, isSchema, members, resolveShape, type Schema, type Shape } from "../schema/shape.ts";
import { validate } from "../schema/validate.ts";
import { compileSerializer, type Serializer } from "./json/serializer.ts";
import { type Form, formOf } from "./offers.ts";

type Narrow = (value: unknown) => MaybePromise<unknown>;

/** What `returns` means for writing a result. */
export interface Returns {
  /** Drops what is not declared. */
  readonly value: Narrow;
  /** The same and JSON in one pass, for plain data, where nothing has to see the filtered value. */
  readonly serialize: Serializer | undefined;
  /** As `value`, for a stream's item. The schema may be the item's or a list's. */
  readonly item: Narrow;
  /** The fields of an item, where they are all declared. */
  readonly fields: readonly string[] | undefined;
  /** What a result can be, or `undefined` where the schema leaves that open. */
  readonly forms: readonly Form[] | undefined;
}

export function resultShape(schema: Schema): Shape {
  return shapeOf(schema, "output");
}

function formsOf(shape: Shape): Form[] | undefined {
  const options = members(shape);
  // A literal with no values is `undefined` or `null` alone, which may have no body at all.
  const open = (it: Shape): boolean =>
    /^(unknown|never|file)$/.test(it.type) || (it.type === "literal" && !it.values.length);
  if (options.some(open)) return;
  return options.flatMap((option): Form[] => {
    if (option.type === "literal") return option.values.map(formOf);
    if (option.type === "string") return ["text"];
    if (option.type === "bytes") return ["bytes"];
    return [isList(option) ? "list" : "object"];
  });
}

/** The shape of an item, where the schema is a list's, or a choice of lists. */
function itemOf(shape: Shape): Shape | undefined {
  const items = members(shape).map((option) => isList(option) && !option.items.length ? option.rest : undefined);
  if (items.every((item) => !!item)) return items.length === 1 ? items[0] : unionOf(items);
}

function contradiction(where: string, issues: readonly { path: readonly Key[]; message: string }[]): TypeError {
  const found = issues.map(({ path, message }) => `${path.join(".") || "result"}: ${message}`);
  return new TypeError(`${where}: the result contradicts returns (${found.join("; ")})`);
}

function verify(schema: Schema, value: unknown, where: string): MaybePromise<void> {
  return chain(validate(schema, value), ({ issues }) => {
    if (issues) throw contradiction(where, Array.from(issues, toSchemaIssue));
  });
}

function compileNarrow(shape: Shape, where: string): Narrow {
  const filter = compileFilter(shape);
  function conclude(result: unknown): unknown {
    if (result instanceof Misfit) throw contradiction(where, [{ path: result.path, message: result.reason }]);
    return result;
  }
  return (value) => whenSettled(filter(value, startWalk()), conclude);
}

function hasTransform(shape: Shape): boolean {
  return [resolveShape(shape), ...members(shape)].some((it) => it.transform);
}

/** Our own readers leave nothing out by accident. What they cannot read is refused when a result has fields there. */
function isReadable(schema: Schema, shape: Shape): boolean {
  return shape.type !== "unknown" || hasKnownVendor(schema);
}

export function compileReturns(schema: Schema, validates: boolean | undefined, where: string): Returns {
  if (!isSchema(schema)) misdeclared(where, "returns is not a schema");
  const shape = resultShape(schema);
  if (!isReadable(schema, shape)) {
    misdeclared(where, "the fields of returns cannot be read, so none could be dropped. Declare them, or leave it out");
  }
  const narrowValue = compileNarrow(shape, where);

  function verified(narrow: Narrow, toWhole = (kept: unknown): unknown => kept): Narrow {
    if (!validates) return narrow;
    return (value) => chain(narrow(value), (kept) => chain(verify(schema, toWhole(kept), where), () => kept));
  }

  function compileItems(): Pick<Returns, "item" | "fields"> {
    const item = itemOf(shape);
    const isTransformed = hasTransform(shape) || (item && hasTransform(item));
    const fields = isTransformed ? undefined : fieldNames(item ?? shape);
    if (!item) return { item: verified(narrowValue), fields };
    const toList = (value: unknown): unknown => resolveShape(shape).type === "set" ? new Set([value]) : [value];
    // A transform of the list may remove fields from its items.
    const narrowInList: Narrow = (value) => chain(narrowValue([value]), (list) => (list as unknown[])[0]);
    return { item: verified(hasTransform(shape) ? narrowInList : compileNarrow(item, where), toList), fields };
  }

  // A lazy schema may be defined after the app is built.
  let items: ReturnType<typeof compileItems> | undefined;
  function getItems(): ReturnType<typeof compileItems> {
    items ??= compileItems();
    return items;
  }

  return {
    value: verified(narrowValue),
    serialize: validates ? undefined : compileSerializer(shape),
    item: (value) => getItems().item(value),
    get fields() {
      return getItems().fields;
    },
    forms: formsOf(shape),
  };
}
