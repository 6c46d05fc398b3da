// zod 3 has no JSON Schema of its own, so this reads its definitions, as the binder does.
import type { Schema, Side } from "../../shape.ts";
import { type Definition, enumValues, kindOf, type Zod3, zod3Shape } from "./shape.ts";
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
  tupleOf,
} from "../../description/json.ts";
import {
  annotated,
  hiddenOutput,
  instanceLike,
  LATER_RULES,
  PREPROCESSED,
  size,
  undescribable,
  withDefault,
  within,
  withOwnRule,
  withRule,
} from "../../description/rules.ts";
import { checkedBy } from "../zod_common/checks.ts";
import { fromZod3 } from "./checks.ts";

type Limit = Definition["minLength"];

function mayLack(schema: Zod3, side: Side): boolean {
  const { _def: def } = schema;
  switch (kindOf(schema)) {
    case "optional":
    case "undefined":
    case "void":
    case "any":
    case "unknown":
      return true;
    case "default":
      return side === "input";
    case "catch":
      return side === "input" || mayLack(def.innerType, side);
    case "nullable":
    case "readonly":
      return mayLack(def.innerType, side);
    case "branded":
      return mayLack(def.type, side);
    case "effects":
      return !isCustom(schema) && mayLack(def.schema, side);
    case "pipeline":
      return mayLack(side === "input" ? def.in : def.out, side);
    case "union":
      return def.options.some((option) => mayLack(option, side));
    case "lazy":
      return mayLack(def.getter(), side);
    default:
      return false;
  }
}

/** `z.custom` and `z.instanceof` refine `z.any()`. */
function isCustom({ _def: def }: Zod3): boolean {
  return def.effect.type === "refinement" && kindOf(def.schema) === "any";
}

export function describeZod3(root: Schema, side: Side, components: Components): Json {
  function readEffects(schema: Zod3): Json {
    const { effect, schema: inner } = schema._def;
    if (effect.type === "transform" && side === "output") hiddenOutput();
    if (effect.type === "preprocess" && side === "input") {
      return withRule(hinted(read(inner), { lenient: true }), PREPROCESSED);
    }
    if (effect.type !== "refinement") return read(inner);
    const instance = isCustom(schema) ? instanceLike(zod3Shape(schema, "input")) : undefined;
    return instance ?? withOwnRule(read(inner), undefined);
  }

  function readObject({ shape, catchall, unknownKeys }: Definition): Json {
    const fields = Object.entries(shape()).map(([name, field]) => {
      return { name, schema: within(name, () => read(field)), required: !mayLack(field, side) };
    });
    if (kindOf(catchall) !== "never") return objectOf(fields, read(catchall));
    return objectOf(fields, unknownKeys === "strip" ? undefined : unknownKeys === "passthrough");
  }

  /** JSON writes `null` for a list's `undefined`. */
  function readItem(item: Zod3): Json {
    return side === "output" && kindOf(item) === "optional" ? anyOf([read(item), NULL]) : read(item);
  }

  function sized(list: Json, min: Limit, max: Limit): Json {
    return size(list, list, min?.value, max?.value);
  }

  function build(schema: Zod3): Json {
    const { _def: def } = schema;
    const kind = kindOf(schema);
    const plain = PLAIN[kind];
    if (plain) return checkedBy(def.checks?.map((check) => fromZod3(check, kind)) ?? [], plain, (json) => json);
    switch (kind) {
      case "literal":
        return enumOf([def.value]);
      case "enum":
        return enumOf(Object.values(def.values));
      case "nativeenum":
        return enumOf(enumValues(def.values));
      case "optional":
      case "readonly":
        return read(def.innerType);
      case "catch":
        return hinted(read(def.innerType), { lenient: true });
      case "branded":
        return read(def.type);
      case "nullable":
        return anyOf([read(def.innerType), NULL]);
      case "default":
        return side === "input" ? withDefault(read(def.innerType), def.defaultValue) : read(def.innerType);
      case "effects":
        return readEffects(schema);
      case "pipeline":
        return side === "input" ? withRule(read(def.in), LATER_RULES) : read(def.out);
      case "object":
        return readObject(def);
      case "record":
      case "map":
        return recordOf(components.resolve(read(def.keyType)), read(def.valueType));
      case "array":
        return sized(arrayOf(readItem(def.type)), def.exactLength ?? def.minLength, def.exactLength ?? def.maxLength);
      case "set":
        return sized({ ...arrayOf(read(def.valueType)), uniqueItems: true }, def.minSize, def.maxSize);
      case "tuple":
        return tupleOf(def.items.map(readItem), def.items.length, def.rest ? read(def.rest) : false);
      case "union":
      case "discriminatedunion":
        return anyOf(def.options.map(read));
      case "intersection":
        return allOf([read(def.left), read(def.right)]);
      case "lazy":
        return read(components.targetOf(def.getter) as Zod3);
      default:
        return undescribable(`zod's "${kind}" schema has no form in JSON Schema`, "Use another schema");
    }
  }

  function read(schema: Zod3): Json {
    const { description } = schema._def;
    const describe = (): Json => annotated({ description }, () => build(schema));
    // Or a cycle would get a component for the lazy schema as well as for its target.
    const passes = kindOf(schema) === "lazy" && !components.names.has(schema);
    return passes ? describe() : components.define(schema, side, undefined, describe);
  }

  return read(root as Zod3);
}
