// zod's own JSON Schema loses what Maps and Sets hold and passes over refinements, and zod/mini has none. So this
// reads the definitions that zod publishes for library authors, as the binder does.
import type { Schema, Side } from "../../schema/shape.ts";
import type { Components } from "./components.ts";
import { allOf, anyOf, arrayOf, enumOf, type Json, NULL, objectOf, PLAIN, recordOf, TEXT, tupleOf } from "./json.ts";
import {
  annotated,
  hiddenOutput,
  instanceOf,
  LATER_RULES,
  matching,
  type Metadata,
  undescribable,
  withDefault,
  within,
  withRule,
} from "./rules.ts";
import { type Check, checkedBy } from "./zod_checks.ts";

type Child = "innerType" | "element" | "keyType" | "valueType" | "left" | "right" | "in" | "out";

interface Zod extends Schema {
  readonly _zod: {
    readonly def: Readonly<Record<Child, Zod>> & Partial<Check> & {
      readonly type: string;
      readonly checks?: readonly { readonly _zod: { readonly def: Check } }[];
      readonly shape: Record<string, Zod>;
      readonly catchall?: Zod;
      readonly items: readonly Zod[];
      readonly rest?: Zod | null;
      readonly options: readonly Zod[];
      readonly defaultValue: unknown;
      /** A union's that exactly one member must take, and a record's that may lack keys. */
      readonly inclusive?: boolean;
      readonly partial?: boolean;
    };
    readonly values?: ReadonlySet<unknown>;
    readonly pattern: RegExp;
    readonly innerType: Zod;
    readonly optin?: string;
    readonly optout?: string;
    readonly bag: { readonly Class?: { readonly name: string } };
  };
  meta?(): Metadata | undefined;
}

/** zod/mini has no `meta`, and keeps the same in the registry that all copies of zod share. */
function metadataOf(schema: Zod): Metadata {
  const { __zod_globalRegistry: registry } = globalThis as { __zod_globalRegistry?: Map<Zod, Metadata> };
  return schema.meta?.() ?? registry?.get(schema) ?? {};
}

function isTransform(schema: Zod): boolean {
  return schema._zod.def.type === "transform";
}

function mayLack({ _zod: { def, optin, optout } }: Zod, side: Side): boolean {
  if (side === "input") return def.type === "pipe" && isTransform(def.in) ? mayLack(def.out, side) : !!optin;
  if (def.type === "union") return def.options.some((option) => mayLack(option, side));
  return !!optout || /^(undefined|void|any|unknown)$/.test(def.type);
}

/** A default is an output, so it says nothing to a client unless it is an input too. */
function takes(schema: Zod, value: unknown): boolean {
  const result = schema["~standard"].validate(value);
  if (result instanceof Promise) result.catch(() => {});
  return result instanceof Promise || !result.issues;
}

export function zodJson(root: Schema, side: Side, components: Components): Json {
  function readPipe({ in: from, out }: Zod["_zod"]["def"]): Json {
    if (side === "output" || isTransform(from)) return read(out);
    return isTransform(out) ? read(from) : withRule(read(from), LATER_RULES);
  }

  function readRecord({ keyType, valueType, type, partial }: Zod["_zod"]["def"]): Json {
    const record = recordOf(components.resolve(read(keyType)), read(valueType));
    const keys = type === "record" && !partial && !mayLack(valueType, side) && keyType._zod.values;
    return keys ? { ...record, required: Array.from(keys, String) } : record;
  }

  /** JSON writes `null` for a list's `undefined`. */
  function readItem(item: Zod): Json {
    return side === "output" && item._zod.optout ? anyOf([read(item), NULL]) : read(item);
  }

  function build({ _zod: zod }: Zod): Json {
    const { def } = zod;
    const { type } = def;
    if (PLAIN[type]) return PLAIN[type];
    switch (type) {
      case "template_literal":
        return matching(TEXT, zod.pattern.source);
      case "literal":
      case "enum":
        return enumOf([...zod.values!]);
      case "optional":
      case "nonoptional":
      case "catch":
      case "readonly":
        return read(def.innerType);
      case "nullable":
        return anyOf([read(def.innerType), NULL]);
      case "default":
      case "prefault": {
        const shown = side === "input" && takes(def.innerType, def.defaultValue);
        return shown ? withDefault(read(def.innerType), () => def.defaultValue) : read(def.innerType);
      }
      case "pipe":
        return readPipe(def);
      case "transform":
        return side === "input" ? {} : hiddenOutput();
      case "object": {
        const fields = Object.entries(def.shape).map(([name, field]) => {
          return { name, schema: within(name, () => read(field)), required: !mayLack(field, side) };
        });
        return objectOf(fields, def.catchall && def.catchall._zod.def.type !== "never" && read(def.catchall));
      }
      case "record":
      case "map":
        return readRecord(def);
      case "array":
        return arrayOf(readItem(def.element));
      case "set":
        return { ...arrayOf(read(def.valueType)), uniqueItems: true };
      case "tuple": {
        const count = def.items.findLastIndex((item) => !mayLack(item, side)) + 1;
        return tupleOf(def.items.map(readItem), count, def.rest ? read(def.rest) : false);
      }
      case "union":
        return def.inclusive === false ? { oneOf: def.options.map(read) } : anyOf(def.options.map(read));
      case "intersection":
        return allOf([read(def.left), read(def.right)]);
      case "lazy":
        return read(zod.innerType);
      default:
        if (zod.bag.Class) return instanceOf(zod.bag.Class);
        return undescribable(`zod's "${type}" schema has no form in JSON Schema`);
    }
  }

  function readChecked(schema: Zod): Json {
    const { def } = schema._zod;
    const checks = (def.checks ?? []).map((check) => check._zod.def);
    // A schema such as `z.email()` is its own first check.
    if (def.check && def.type !== "custom") checks.unshift(def as Check);
    if (def.type === "pipe" && side === "input" && checks.length) return withRule(build(schema), LATER_RULES);
    return checkedBy(checks, build(schema), (json) => components.resolve(json));
  }

  function read(schema: Zod): Json {
    const metadata = metadataOf(schema);
    const describe = (): Json => annotated(metadata, () => readChecked(schema));
    // Or a cycle would get a component for the lazy schema as well as for its target.
    const passes = schema._zod.def.type === "lazy" && !metadata.id && !components.names.has(schema);
    return passes ? describe() : components.define(schema, side, metadata.id, describe);
  }

  return read(root as Zod);
}
