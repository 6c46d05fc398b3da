// zod's own JSON Schema loses what Maps and Sets hold and passes over refinements, and zod/mini has none. So this
// reads the definitions that zod publishes for library authors, as the binder does.
import type { Schema, Side } from "../../shape.ts";
import type { Components } from "../../description/components.ts";
import {
  allOf,
  anyOf,
  arrayOf,
  enumOf,
  hinted,
  type Json,
  NULL,
  objectOf,
  PLAIN,
  recordOf,
  TEXT,
  tupleOf,
} from "../../description/json.ts";
import {
  annotated,
  hiddenOutput,
  instanceOf,
  LATER_RULES,
  matching,
  type Metadata,
  PREPROCESSED,
  undescribable,
  withDefault,
  within,
  withRule,
} from "../../description/rules.ts";
import { type Check, checkedBy } from "../zod_common/checks.ts";

type Child = "innerType" | "element" | "keyType" | "valueType" | "left" | "right" | "in" | "out";

const MAX_PROBED_LENGTH = 2 ** 24;

interface Zod extends Schema {
  readonly _zod: {
    readonly def: Readonly<Record<Child, Zod>> & Partial<Check> & {
      readonly type: string;
      readonly checks?: readonly {
        readonly _zod: { readonly def: Check; readonly check: (payload: object) => void };
      }[];
      readonly shape: Record<string, Zod>;
      readonly catchall?: Zod;
      readonly items: readonly Zod[];
      readonly rest?: Zod | null;
      readonly options: readonly Zod[];
      readonly defaultValue: unknown;
      readonly reverseTransform?: (output: unknown, payload: object) => unknown;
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

/** Later versions of zod 4 measure a string in code points. */
function countsCodePoints({ _zod: { def } }: Zod): boolean {
  return def.type === "string" && (def.checks ?? []).some(({ _zod: { def: { maximum, length }, check } }) => {
    const most = maximum ?? length;
    if (!most || most > MAX_PROBED_LENGTH) return false;
    const payload = { value: "\u{1F600}".repeat(most), issues: [] };
    check(payload);
    return !payload.issues.length;
  });
}

export function describeZod4(root: Schema, side: Side, components: Components): Json {
  function readPipe({ in: from, out, reverseTransform }: Zod["_zod"]["def"]): Json {
    if (side === "output") return read(out);
    if (isTransform(from)) return withRule(hinted(read(out), { lenient: true }), PREPROCESSED);
    if (isTransform(out)) return read(from);
    const hints = reverseTransform && { encode: (value: unknown) => reverseTransform(value, { value, issues: [] }) };
    return withRule(hinted(read(from), hints), LATER_RULES);
  }

  function readRecord({ keyType, valueType, type, partial }: Zod["_zod"]["def"]): Json {
    const record = recordOf(components.resolve(read(keyType)), read(valueType));
    const wantsEveryKey = type === "record" && !partial && !mayLack(valueType, side);
    const keys = keyType._zod.values;
    return wantsEveryKey && keys ? { ...record, required: Array.from(keys, String) } : record;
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
      case "readonly":
        return read(def.innerType);
      case "catch":
        return hinted(read(def.innerType), { lenient: true });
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
    const json = checkedBy(checks, build(schema), (json) => components.resolve(json));
    return countsCodePoints(schema) ? hinted(json, { codePoints: true }) : json;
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
