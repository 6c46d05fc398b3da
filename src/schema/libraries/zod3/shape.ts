// zod 3 has no JSON Schema, so this reads its definitions.
import { chain } from "../../../common/maybe.ts";
import { testedBy } from "../../classes.ts";
import { unionOf, withRules, withTransform } from "../../combine.ts";
import { askedByShape } from "../../filter/compile.ts";
import { overlay } from "../../overlay.ts";
import { lazy, listOf, literalOf, objectOf, OPEN, preprocessed, readFields, REFUSED } from "../../shape.ts";
import type { Rule, Schema, Shape, Side } from "../../shape.ts";
import { type CommonDefinition, readCommonKind } from "../zod_common/shape.ts";

type Child = "type" | "schema" | "catchall" | "in" | "out";
type Bound = "minLength" | "maxLength" | "exactLength" | "minSize" | "maxSize";
type Callback = (value: unknown, context: { readonly path: []; addIssue(): void }) => unknown;

/** The properties that the checks have between them. Each `kind` has only its own. */
export interface Zod3Check {
  readonly kind: string;
  readonly value?: unknown;
  readonly inclusive?: boolean;
  readonly regex?: RegExp;
  readonly version?: string;
  readonly position?: number;
}

/** The properties that the definitions have between them. Each `typeName` has only its own. */
export interface Definition
  extends CommonDefinition<Zod3>, Readonly<Record<Child, Zod3>>, Readonly<Record<Bound, { value: number } | null>> {
  readonly typeName: string;
  readonly description?: string;
  readonly checks?: readonly Zod3Check[];
  readonly value: unknown;
  readonly values: Record<string, unknown>;
  readonly shape: () => Record<string, Zod3>;
  readonly unknownKeys: string;
  readonly options: readonly Zod3[];
  readonly getter: () => Zod3;
  readonly defaultValue: () => unknown;
  readonly effect: { readonly type: string; readonly refinement: Callback; readonly transform: Callback };
}

export interface Zod3 extends Schema {
  readonly _def: Definition;
  safeParse(value: unknown): { readonly success: boolean };
}

function runCallback(callback: Callback, value: unknown): unknown {
  let hasIssues = false;
  function addIssue(): void {
    hasIssues = true;
  }
  const running = callback(value, { path: [], addIssue });
  return chain(running, (output) => hasIssues ? REFUSED : output);
}

function refinementRule(refinement: Callback): Rule {
  return (value) => chain(runCallback(refinement, value), (output) => output !== REFUSED);
}

/** The checks of a scalar, or the bounds of a list or a set. */
function rulesOf(schema: Zod3): Rule[] {
  const def = schema._def;
  if (def.checks?.length) return [(value) => schema.safeParse(value).success];
  const least = def.exactLength ?? def.minLength ?? def.minSize;
  const most = def.exactLength ?? def.maxLength ?? def.maxSize;
  const sizeOf = (list: unknown): number => [...list as Iterable<unknown>].length;
  const rules: Rule[] = [];
  if (least) rules.push((list) => sizeOf(list) >= least.value);
  if (most) rules.push((list) => sizeOf(list) <= most.value);
  return rules;
}

/** A numeric enum of TypeScript also maps each number back to its name. */
export function enumValues(values: Record<string, unknown>): unknown[] {
  return Object.values(values).filter((value) => typeof value !== "string" || typeof values[value] !== "number");
}

/** Such as `string` or `discriminatedunion`. */
export function kindOf({ _def }: Zod3): string {
  return _def.typeName.replace(/^Zod/, "").toLowerCase();
}

function hasTransform({ _def: def }: Zod3): boolean {
  if (def.effect && def.effect.type !== "refinement") return true;
  return [def.in, def.out, def.schema, def.innerType].some((inner) => inner && hasTransform(inner));
}

export function zod3Shape(root: Schema, side: Side): Shape {
  const lazies = new Map<Zod3, Shape>();

  function readEffect(effects: Zod3): Shape {
    const { schema, effect } = effects._def;
    const inner = read(schema);
    if (effect.type === "refinement") {
      const rule = refinementRule(effect.refinement);
      // That is how `z.custom` and `z.instanceof` are made.
      return schema._def.typeName === "ZodAny" ? testedBy(rule) : withRules(inner, [rule]);
    }
    if (side === "input") return effect.type === "preprocess" ? preprocessed(effects, inner) : inner;
    if (effect.type === "preprocess") return inner;
    return withTransform(inner, (value) => runCallback(effect.transform, value));
  }

  function readPipeline(pipeline: Zod3): Shape {
    const def = pipeline._def;
    const input = read(def.in);
    if (side === "output") return overlay(read(def.out), input);
    if (input.type !== "unknown") return input;
    return hasTransform(def.in) ? preprocessed(pipeline, read(def.out)) : read(def.out);
  }

  function readObject({ shape, catchall, unknownKeys }: Definition): Shape {
    const fields = readFields(shape(), read);
    if (catchall._def.typeName !== "ZodNever") return objectOf(fields, read(catchall));
    return objectOf(fields, unknownKeys === "passthrough" ? OPEN : undefined, unknownKeys === "strict");
  }

  function readKind(schema: Zod3): Shape {
    const def = schema._def;
    const kind = kindOf(schema);
    switch (kind) {
      case "number":
        return { type: kind, integer: def.checks?.some((check) => check.kind === "int") };
      case "literal":
        return literalOf([def.value]);
      case "enum":
        return literalOf(Object.values(def.values));
      case "nativeenum":
        return literalOf(enumValues(def.values));
      case "branded":
        return read(def.type);
      case "effects":
        return readEffect(schema);
      case "pipeline":
        return readPipeline(schema);
      case "object":
        return readObject(def);
      case "array":
        return listOf(read(def.type));
      case "union":
      case "discriminatedunion":
        return unionOf(def.options.map((option) => askedByShape(read(option))));
      case "lazy":
        if (!lazies.has(schema)) lazies.set(schema, lazy(() => read(def.getter())));
        return lazies.get(schema)!;
      default:
        return readCommonKind(kind, def, read, side);
    }
  }

  function read(schema: Zod3): Shape {
    return withRules(readKind(schema), rulesOf(schema));
  }

  return read(root as Zod3);
}
