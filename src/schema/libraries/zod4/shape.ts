// zod's JSON Schema loses what Maps and Sets hold, and zod/mini has none, so this reads the definitions
// that zod publishes for library authors.
import { chain } from "../../../common/maybe.ts";
import { type Class, instanceOf } from "../../classes.ts";
import { askedBySchema, unionOf, withPatterns, withRules, withTransform } from "../../combine.ts";
import { overlay } from "../../overlay.ts";
import { isScalar, lazy, listOf, literalOf, objectOf, OPEN, preprocessed, readFields, REFUSED } from "../../shape.ts";
import type { Rule, Schema, Shape, Side } from "../../shape.ts";
import { type CommonDefinition, readCommonKind } from "../zod_common/shape.ts";
import { compileZod4 } from "./validate.ts";

type Child = "element" | "in" | "out";

interface Payload {
  value: unknown;
  readonly issues: unknown[];
}

/** A schema or a check. A string format and a custom schema are both. */
interface Zod extends Schema {
  readonly _zod: {
    readonly def: CommonDefinition<Zod> & Readonly<Record<Child, Zod>> & {
      readonly type: string;
      readonly tx?: (value: unknown) => unknown;
      readonly shape: Record<string, Zod>;
      readonly catchall?: Zod;
      readonly options: readonly Zod[];
      readonly checks?: readonly Zod[];
      readonly format?: string;
      readonly mode?: string;
      readonly getter: () => Zod;
    };
    readonly values: ReadonlySet<unknown>;
    readonly pattern: RegExp;
    readonly bag: { readonly Class?: Class };
    readonly check?: (payload: Payload) => unknown;
    readonly run: (payload: Payload, context: object) => Payload;
  };
}

function rulesOf(schema: Zod): Rule[] {
  const checks = [schema, ...schema._zod.def.checks ?? []].filter(({ _zod }) => _zod.check);
  return checks.map(({ _zod }) => (value) => {
    const payload: Payload = { value, issues: [] };
    return chain(_zod.check!(payload), () => !payload.issues.length);
  });
}

function applyTransform(input: Shape, { _zod }: Zod): Shape {
  return withTransform(input, (value) => {
    const running = _zod.run({ value, issues: [] }, { async: true });
    return chain(running, (output) => output.issues.length ? REFUSED : output.value);
  });
}

function isTransform({ _zod }: Zod): boolean {
  return _zod.def.type === "transform";
}

/** `overwrite` is a transform that zod keeps among the checks. On an object or a list, it may remove fields. */
function withOverwrites(shape: Shape, { _zod: { def } }: Zod): Shape {
  if (isScalar(shape)) return shape;
  const rewrites = (def.checks ?? []).flatMap((check) => check._zod.def.tx ?? []);
  return rewrites.reduce((inner, rewrite) => withTransform(inner, rewrite), shape);
}

function hasTransform(schema: Zod): boolean {
  const { def } = schema._zod;
  return isTransform(schema) || [def.in, def.out, def.innerType].some((inner) => inner && hasTransform(inner));
}

export function zod4Shape(root: Schema, side: Side): Shape {
  // Getters in an object make cycles without `z.lazy`.
  const known = new Map<Zod, Shape>();

  function read(schema: Zod): Shape {
    if (!known.has(schema)) {
      known.set(schema, lazy(() => known.get(schema)!));
      known.set(schema, buildOrDefer(schema));
    }
    return known.get(schema)!;
  }

  function buildOrDefer(schema: Zod): Shape {
    function buildWithRules(): Shape {
      if (side === "input") return build(schema);
      return withOverwrites(withRules(build(schema), rulesOf(schema)), schema);
    }
    try {
      return buildWithRules();
    } catch {
      // An object's getter names a schema that is defined further down.
      return lazy(buildWithRules);
    }
  }

  function readPipe(pipe: Zod): Shape {
    const { in: first, out: second } = pipe._zod.def;
    if (side === "output") {
      return isTransform(second) ? applyTransform(read(first), second) : overlay(read(second), read(first));
    }
    const input = read(first);
    if (input.type !== "unknown") return input;
    return hasTransform(first) ? preprocessed(pipe, read(second)) : read(second);
  }

  function readCodec(codec: Zod): Shape {
    return side === "input" ? read(codec._zod.def.in) : { ...readPipe(codec), transformed: true };
  }

  function build(schema: Zod): Shape {
    const { _zod: zod } = schema;
    const { def } = zod;
    const { type } = def;
    switch (type) {
      case "number":
        return { type, integer: [schema, ...def.checks ?? []].some((it) => it._zod.def.format?.includes("int")) };
      case "template_literal":
        return { type: "string", rule: (text) => zod.pattern.test(text as string) };
      case "custom":
        return zod.bag.Class ? instanceOf(zod.bag.Class) : { ...OPEN, custom: true };
      case "success":
        return side === "input" ? read(def.innerType) : { type: "boolean" };
      case "transform":
        return side === "input" ? OPEN : applyTransform(OPEN, schema);
      case "literal":
      case "enum":
        return literalOf([...zod.values]);
      case "nonoptional":
        return { ...read(def.innerType), optional: false, undefinable: false };
      case "promise":
        return read(def.innerType);
      case "pipe":
        // A codec holds its transform itself.
        return "transform" in def ? readCodec(schema) : readPipe(schema);
      case "object":
        return objectOf(readFields(def.shape, read), def.catchall && read(def.catchall));
      case "array":
        return listOf(read(def.element));
      case "union":
        return unionOf(def.options.map((option) => askedBySchema(read(option), () => compileZod4(option))));
      case "lazy":
        return lazy(() => read(def.getter()));
    }
    // A loose record passes the keys that do not meet its key's schema.
    if (type === "record" && def.mode === "loose" && side === "output") {
      return withPatterns(objectOf([], OPEN), [{ key: read(def.keyType), value: read(def.valueType) }], side);
    }
    return readCommonKind(type, def, read, side);
  }

  return read(root as Zod);
}
