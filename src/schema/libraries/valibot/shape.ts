import { chain, isPromise, type MaybePromise, noop } from "../../../common/maybe.ts";
import { type Class, instanceOf } from "../../classes.ts";
import { askedBySchema, intersect, recordOf, unionOf, withRules, withTransform } from "../../combine.ts";
import { overlay } from "../../overlay.ts";
import {
  isSchema,
  lazy,
  listOf,
  literalOf,
  objectOf,
  OPEN,
  preprocessed,
  readFields,
  REFUSED,
  setOf,
  UNDEFINED_YET,
  UNKNOWN,
} from "../../shape.ts";
import type { Rule, Schema, Shape, Side, Transform } from "../../shape.ts";
import { compileValibot } from "./validate.ts";

/** The properties that valibot's schemas and actions have between them. Each `type` has only its own. */
interface Valibot extends Schema {
  readonly kind: string;
  readonly type: string;
  readonly async: boolean;
  readonly pipe?: readonly Valibot[];
  readonly wrapped: Valibot;
  readonly default?: unknown;
  readonly entries: Record<string, Valibot>;
  readonly item: Valibot;
  readonly items: readonly Valibot[];
  readonly rest?: Valibot;
  readonly key: Valibot;
  readonly value: Valibot;
  readonly options: readonly Valibot[];
  readonly literal: unknown;
  readonly class: Class;
  readonly getter: (input: unknown) => MaybePromise<Valibot>;
  "~run"(dataset: object, config: object): MaybePromise<{ readonly value: unknown; readonly issues?: unknown }>;
}

/** The transformations whose output has the type of their input. */
const KEEPS_TYPE = /^(brand|flavor|readonly|normalize|trim.*|to_(lower|upper)_case|to_m.._value|(sort|filter)_items)$/;

function isTransform({ kind, type }: Valibot): boolean {
  return kind === "transformation" && type !== "guard" && !KEEPS_TYPE.test(type);
}

function hasTransform(step: Valibot): boolean {
  return step.pipe ? step.pipe.some(hasTransform) : isTransform(step);
}

function ruleOf(step: Valibot): Rule {
  return (value) => chain(step["~run"]({ typed: true, value }, {}), ({ issues }) => !issues);
}

function transformOf(step: Valibot): Transform["run"] {
  return (value) => chain(step["~run"]({ typed: true, value }, {}), (output) => output.issues ? REFUSED : output.value);
}

export function valibotShape(root: Schema, side: Side): Shape {
  // Recursion must come back to the same shape.
  const lazies = new WeakMap<object, Shape>();

  function readOnce(key: object, build: () => Shape): Shape {
    if (!lazies.has(key)) lazies.set(key, build());
    return lazies.get(key)!;
  }

  function follow({ getter }: Valibot): Shape {
    const readPicked = (schema: Valibot): Shape => readOnce(schema, () => read(schema));
    const picked: Shape = { type: "unknown", resolve: (value) => chain(getter(value), readPicked) };
    if (getter.length) return picked;
    const schema = getter(undefined);
    if (!isPromise(schema)) return isSchema(schema) ? read(schema) : UNDEFINED_YET;
    // It is asked again for each value, and a failure is reported then.
    schema.catch(noop);
    return picked;
  }

  function applyStep(shape: Shape, step: Valibot): Shape {
    if (step.kind === "schema") return overlay(read(step), shape);
    if (step.kind === "validation" || step.type === "guard") return withRules(shape, [ruleOf(step)]);
    return isTransform(step) ? withTransform(shape, transformOf(step)) : shape;
  }

  /** A pipe takes what its first schema takes. Where that declares nothing, the next one does. */
  function readInput(schema: Valibot, pipe: readonly Valibot[]): Shape {
    const shapes = pipe.map((step) => step.kind === "schema" ? read(step) : UNKNOWN);
    const start = Math.max(0, shapes.findIndex(({ type }) => type !== "unknown"));
    const wantsInteger = pipe.slice(start).some(({ type }) => type.endsWith("integer"));
    const shape = wantsInteger ? { ...shapes[start]!, integer: true } : shapes[start]!;
    return pipe.slice(0, start).some(hasTransform) ? preprocessed(schema, shape) : shape;
  }

  function read(schema: Valibot): Shape {
    const { pipe } = schema;
    if (!pipe) return readType(schema);
    return side === "input" ? readInput(schema, pipe) : pipe.slice(1).reduce(applyStep, read(pipe[0]!));
  }

  function readMember(option: Valibot): Shape {
    return option.async ? read(option) : askedBySchema(read(option), () => compileValibot(option, {}));
  }

  function readRest({ type, rest }: Valibot): Shape | undefined {
    if (rest) return read(rest);
    return type.startsWith("loose") ? OPEN : undefined;
  }

  function readType(schema: Valibot): Shape {
    const { type } = schema;
    switch (type) {
      case "string":
      case "number":
      case "bigint":
      case "boolean":
      case "date":
      case "file":
      case "never":
        return { type };
      case "any":
      case "unknown":
        return OPEN;
      case "custom":
        return { ...OPEN, custom: true, rule: ruleOf(schema) };
      case "blob":
        return { type: "file" };
      case "instance":
        return instanceOf(schema.class, ruleOf(schema));
      case "literal":
        return literalOf([schema.literal]);
      case "picklist":
      case "enum":
        return literalOf(schema.options);
      case "null":
        return literalOf([null]);
      case "undefined":
      case "void":
        return literalOf([undefined]);
      case "optional":
      case "exact_optional":
      case "undefinedable":
      case "nullable":
      case "nullish": {
        const inner = read(schema.wrapped);
        return {
          ...inner,
          optional: inner.optional || /optional|nullish/.test(type),
          undefinable: inner.undefinable || type === "undefinedable",
          nullable: inner.nullable || /^null/.test(type),
          defaulted: inner.defaulted || schema.default !== undefined,
        };
      }
      case "non_optional":
        return { ...read(schema.wrapped), optional: false, undefinable: false };
      case "non_nullable":
        return { ...read(schema.wrapped), nullable: false };
      case "non_nullish":
        return { ...read(schema.wrapped), optional: false, undefinable: false, nullable: false };
      case "object":
      case "loose_object":
      case "strict_object":
      case "object_with_rest":
        return objectOf(readFields(schema.entries, read), readRest(schema), type === "strict_object");
      case "record":
        return recordOf(read(schema.key), read(schema.value), side);
      case "array":
        return listOf(read(schema.item));
      case "tuple":
      case "loose_tuple":
      case "strict_tuple":
      case "tuple_with_rest":
        return listOf(readRest(schema), schema.items.map(read));
      case "set":
        return setOf(read(schema.value));
      case "map":
        return { type, key: read(schema.key), rest: read(schema.value) };
      case "union":
      case "variant":
        return unionOf(schema.options.map(readMember));
      case "intersect":
        return schema.options.map(read).reduce(intersect, UNKNOWN);
      case "lazy":
        return readOnce(schema.getter, () => lazy(() => follow(schema)));
      default:
        return UNKNOWN;
    }
  }

  return read(root as Valibot);
}
