// The quick test for plainly valid input, from zod's definitions.
import type { Schema } from "../../shape.ts";
import {
  allOf,
  type Bounds,
  type FieldTest,
  isBoolean,
  listWith,
  noBounds,
  numberWithin,
  objectWith,
  stringWithin,
} from "../../supervision/conformance.ts";
import type { Conforms } from "../interface.ts";

/** A schema or a check, and a format is both. Each kind has only its own properties. */
interface Zod {
  readonly _zod: {
    readonly def: {
      readonly type: string;
      readonly shape: Record<string, Zod>;
      readonly element: Zod;
      readonly innerType: Zod;
      readonly checks?: readonly Zod[];
      readonly check?: string;
      readonly format?: string;
      readonly fn?: unknown;
      readonly value: number;
      readonly inclusive?: boolean;
      readonly minimum: number;
      readonly maximum: number;
    };
    readonly traits: ReadonlySet<string>;
    readonly values: ReadonlySet<unknown>;
    readonly check?: (payload: { value: unknown; issues: unknown[] }) => unknown;
  };
}

const OWN_CHECK = /^((less|greater)_than|multiple_of|(number|string)_format|(min|max)_length|length_equals)$/;
/** An object's getters can make a schema without end. */
const MAX_NODES = 1000;

function isUsers({ _zod: { def } }: Zod): boolean {
  return !OWN_CHECK.test(def.check ?? "") || !!def.fn;
}

/** Adds a check to the bounds, and tells whether they now say all that it does. */
function tighten(bounds: Bounds, { _zod: { def } }: Zod, type: string): boolean {
  if (type === "number") {
    bounds.isInteger ||= !!def.format?.includes("int");
    if (!def.inclusive) return def.format === "safeint";
    if (def.check === "greater_than") bounds.min = Math.max(bounds.min, Number(def.value));
    else bounds.max = Math.min(bounds.max, Number(def.value));
    return true;
  }
  // zod counts code points. A string has no more of them than its length, and has one if it has any length.
  if (type !== "string") return false;
  if (def.check === "max_length") bounds.max = Math.min(bounds.max, def.maximum);
  else if (def.check === "min_length" && def.minimum === 1) bounds.min = 1;
  else return false;
  return true;
}

/** A check may also change the value, as that of a URL does. */
function passes({ _zod }: Zod): Conforms {
  return (value) => {
    const payload = { value, issues: [] };
    _zod.check!(payload);
    return !payload.issues.length && payload.value === value;
  };
}

function compileRoot(root: Zod): Conforms | undefined {
  let nodes = 0;

  /** A default fills in only for `undefined`, which `compile` does not take unless the schema is optional. */
  function compileDefaulted(node: Zod): Conforms | undefined {
    const { type, innerType } = node._zod.def;
    if (type !== "default" || node._zod.def.checks?.length) return compile(node);
    const inner = compile(innerType);
    return inner && ((value) => value !== undefined && inner(value));
  }

  function compileObject(shape: Record<string, Zod>): Conforms | undefined {
    const fields: FieldTest[] = [];
    for (const [name, field] of Object.entries(shape)) {
      const conforms = compileDefaulted(field);
      if (!conforms) return;
      fields.push({ name, conforms, isOmissible: field._zod.def.type === "optional" });
    }
    return objectWith(fields);
  }

  function compileNullish({ _zod: { def, traits } }: Zod): Conforms | undefined {
    if (def.checks?.length || traits.has("$ZodExactOptional")) return;
    const empty = def.type === "nullable" ? null : undefined;
    const inner = compile(def.innerType);
    return inner && ((value) => value === empty || inner(value));
  }

  function compileType(node: Zod, bounds: Bounds): Conforms | undefined {
    const { def } = node._zod;
    switch (def.type) {
      case "string":
        return stringWithin(bounds);
      case "number":
        return numberWithin(bounds);
      case "boolean":
        return isBoolean;
      case "enum":
      case "literal": {
        const { values } = node._zod;
        return (value) => values.has(value);
      }
      case "object":
        return compileObject(def.shape);
      case "array": {
        const item = compile(def.element);
        return item && listWith(item);
      }
      case "optional":
      case "nullable":
        return compileNullish(node);
    }
  }

  /** Gives nothing for a schema that changes values or runs the user's code, which must not run twice. */
  function compile(node: Zod): Conforms | undefined {
    const { type, checks: added = [] } = node._zod.def;
    const checks = node._zod.check ? [node, ...added] : added;
    nodes++;
    if (nodes > MAX_NODES || checks.some(isUsers)) return;
    const bounds = noBounds();
    const others = checks.filter((check) => !tighten(bounds, check, type));
    const ofType = compileType(node, bounds);
    return ofType && allOf([ofType, ...others.map(passes)]);
  }

  return compileDefaulted(root);
}

export function compileZod4Conforms(schema: Schema): Conforms {
  let conforms: Conforms | undefined;
  return (value) => {
    // An object's getter may name a schema that is defined after the app.
    conforms ??= compileRoot(schema as Schema & Zod) ?? (() => false);
    return conforms(value);
  };
}
