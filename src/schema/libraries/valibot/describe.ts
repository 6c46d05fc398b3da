// @valibot/to-json-schema has no form for a Date, a bigint, a file, a Map or a Set, and takes `isoDateTime` and
// `isoTime` for formats that those refuse. So this reads the schema itself, as the binder does.
import { isObject, isSchema, type Schema, type Side } from "../../shape.ts";
import type { Components } from "../../description/components.ts";
import {
  allOf,
  anyOf,
  arrayOf,
  enumOf,
  hinted,
  type Hints,
  type Json,
  NULL,
  objectOf,
  PLAIN,
  recordOf,
  same,
  TEXT,
  tupleOf,
} from "../../description/json.ts";
import {
  annotated,
  instanceOf,
  LATER_RULES,
  type Metadata,
  undescribable,
  withDefault,
  within,
  withRule,
} from "../../description/rules.ts";
import { type Action, isInert, keepsType, rewriteHints, transformed, validated } from "./actions.ts";

/** The properties that valibot's schemas and actions have between them. Each `type` has only its own. */
interface Valibot extends Schema, Action, Readonly<Record<"wrapped" | "item" | "key" | "value", Valibot>> {
  readonly pipe?: readonly Valibot[];
  readonly default?: unknown;
  readonly fallback?: unknown;
  readonly entries: Record<string, Valibot>;
  readonly items: readonly Valibot[];
  readonly rest?: Valibot;
  readonly options: readonly Valibot[];
  readonly literal: unknown;
  readonly class: { readonly name: string };
  readonly getter: (input: unknown) => unknown;
}

function metadataOf({ pipe = [] }: Valibot): Metadata {
  const given = pipe.filter(({ kind }) => kind === "metadata") as unknown as Record<string, object>[];
  return Object.assign({}, ...given.map((it) => it.metadata ?? { [`${it.type}`]: it[`${it.type}`] }));
}

function mayLack(schema: Valibot, side: Side): boolean {
  if (side === "input") return /^(exact_optional|optional|nullish)$/.test(schema.type) || schema.fallback !== undefined;
  const last = schema.pipe?.findLast(({ kind }) => kind === "schema");
  if (last) return mayLack(last, side);
  if (schema.type === "union") return schema.options.some((option) => mayLack(option, side));
  if (/^(non_)?nullable$/.test(schema.type)) return mayLack(schema.wrapped, side);
  return /^(exact_optional|optional|nullish|undefined(able)?|void|any|unknown)$/.test(schema.type) &&
    schema.default === undefined;
}

/** What the transformations among some steps, and within them, mean for a rule that follows. */
function hintsAfter(steps: readonly Valibot[]): Hints {
  const hints = steps.map((step) => {
    if (step.pipe) return hintsAfter(step.pipe);
    if (step.wrapped) return hintsAfter([step.wrapped]);
    return step.kind === "transformation" && !isInert(step) ? rewriteHints(step) : {};
  });
  return Object.assign({}, ...hints);
}

export function describeValibot(root: Schema, side: Side, components: Components): Json {
  function follow({ getter }: Valibot): Valibot {
    let target: unknown;
    try {
      if (!getter.length) target = components.targetOf(getter);
    } catch {
      // Refused below.
    }
    if (isSchema(target)) return target as Valibot;
    Promise.resolve(target).catch(() => {});
    return undescribable("a lazy schema needs its input, or is asynchronous");
  }

  function readInput([first, ...steps]: readonly Valibot[]): Json {
    let result = read(first!);
    // A pipe that starts with anything at all is declared by the schema that follows.
    if (same(result, {}) && steps[0]?.kind === "schema") return readInput(steps);
    let changed = transforms(first!);
    for (const [index, step] of steps.entries()) {
      const subject = components.resolve(result);
      if (step.kind === "metadata" || isInert(step)) continue;
      if (step.kind === "transformation") changed = !keepsType(step, subject) || changed || step.type;
      else if (changed === true) return withRule(result, LATER_RULES);
      else if (step.kind === "schema") result = allOf([result, read(step)]);
      else {
        result = validated(result, subject, step);
        if (changed) result = withRule(result, `Its rules apply after ${changed}`);
      }
      if (step.kind !== "transformation") result = hinted(result, hintsAfter([first!, ...steps.slice(0, index)]));
      if (step.kind === "schema") changed ||= transforms(step);
    }
    return result;
  }

  /** `true` where a schema's pipe may give another type, else the name of what it changes. */
  function transforms({ pipe = [] }: Valibot): string | boolean {
    const changes = pipe.map((step) => {
      if (step.kind === "schema") return transforms(step);
      if (step.kind !== "transformation" || isInert(step)) return false;
      return keepsType(step, TEXT) ? step.type : true;
    });
    return changes.includes(true) || (changes.find(Boolean) ?? false);
  }

  function readOutput(pipe: readonly Valibot[]): Json {
    const [first, ...steps] = pipe.slice(pipe.findLastIndex(({ kind }) => kind === "schema"));
    return steps.filter((step) => step.kind !== "metadata" && !isInert(step)).reduce((result, step) => {
      const subject = components.resolve(result);
      return step.kind === "validation" ? validated(result, subject, step) : transformed(subject, step);
    }, read(first!));
  }

  function readWrapper({ type, wrapped, default: given }: Valibot): Json {
    const inner = read(wrapped);
    if (/^non_null/.test(type)) return anyOf((inner.anyOf ?? [inner]).filter((it) => it.type !== "null"));
    const replaced = given !== undefined && given !== null && side === "output";
    const result = /^null/.test(type) && !replaced ? anyOf([inner, NULL]) : inner;
    if (side === "output" || type === "nullable") return result;
    if (typeof given !== "function") return withDefault(result, () => given);
    const readDefault = given as () => unknown;
    // A function is there for a fresh list or object, or else for what changes, such as the time.
    return isObject(given()) ? withDefault(result, readDefault) : hinted(result, { default: readDefault });
  }

  /** JSON writes `null` for a list's `undefined`. */
  function readItem(item: Valibot): Json {
    const mayBeUndefined = !!item.wrapped && mayLack(item, side);
    return side === "output" && mayBeUndefined ? anyOf([read(item), NULL]) : read(item);
  }

  /** What may follow the declared fields or items: a schema, anything, nothing, or `undefined` for what is dropped. */
  function readRest({ type, rest }: Valibot): Json | boolean | undefined {
    if (rest) return read(rest);
    if (type.startsWith("strict")) return false;
    return type.startsWith("loose") ? true : undefined;
  }

  function build(schema: Valibot): Json {
    const { type, pipe } = schema;
    if (pipe) return side === "input" ? readInput(pipe) : readOutput(pipe);
    if (PLAIN[type]) return PLAIN[type];
    if (schema.wrapped) return readWrapper(schema);
    const rest = readRest(schema);
    if (/object/.test(type)) {
      const fields = Object.entries(schema.entries).map(([name, entry]) => {
        return { name, schema: within(name, () => read(entry)), required: !mayLack(entry, side) };
      });
      return objectOf(fields, rest);
    }
    if (/tuple/.test(type)) {
      const count = schema.items.findLastIndex((item) => !mayLack(item, side)) + 1;
      return tupleOf(schema.items.map(readItem), count, rest ?? false);
    }
    switch (type) {
      case "literal":
        return enumOf([schema.literal]);
      case "picklist":
      case "enum":
        return enumOf(schema.options);
      case "instance":
        return instanceOf(schema.class);
      case "array":
        return arrayOf(readItem(schema.item));
      case "set":
        return { ...arrayOf(read(schema.value)), uniqueItems: true };
      case "record":
      case "map":
        return recordOf(components.resolve(read(schema.key)), read(schema.value));
      case "union":
      case "variant":
        return anyOf(schema.options.map(read));
      case "intersect":
        return allOf(schema.options.map(read));
      case "lazy":
        return read(follow(schema));
      default:
        return undescribable(`valibot's "${type}" schema has no form in JSON Schema`);
    }
  }

  function read(schema: Valibot): Json {
    // Or a cycle would get a component for the lazy schema as well as for its target.
    if (schema.type === "lazy" && !schema.pipe && !components.names.has(schema)) return read(follow(schema));
    const metadata = metadataOf(schema);
    const json = components.define(schema, side, metadata.id, () => annotated(metadata, () => build(schema)));
    return "fallback" in schema ? hinted(json, { lenient: true }) : json;
  }

  return read(root as Valibot);
}
