import { intersect, memberOf, unionOf } from "./combine.ts";
import {
  instanceOf,
  isSchema,
  lazy,
  listOf,
  literalOf,
  objectOf,
  recordOf,
  type Schema,
  type Shape,
  type Side,
  UNKNOWN,
} from "./shape.ts";

/** The properties that valibot's schemas have between them. Each `type` has only its own. */
interface Valibot extends Schema {
  readonly kind: string;
  readonly type: string;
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
  readonly class: { readonly name: string };
  readonly getter: (input: unknown) => unknown;
}

/** A pipe's output is declared by its last schema. */
function lastSchema(schema: Valibot): Valibot {
  const last = schema.pipe?.findLast((item) => item.kind === "schema");
  return last ? lastSchema(last) : schema;
}

export function valibotShape(root: Schema, side: Side): Shape {
  const lazies = new Map<unknown, Shape>();

  function follow({ getter }: Valibot): Shape {
    try {
      const schema = getter.length ? undefined : getter(undefined);
      if (isSchema(schema)) return read(schema as Valibot);
      Promise.resolve(schema).catch(() => {});
    } catch {
      // A getter that needs its input has no shape of its own.
    }
    return UNKNOWN;
  }

  function read(piped: Valibot): Shape {
    const schema = side === "output" ? lastSchema(piped) : piped;
    const { type } = schema;
    const rest = (): Shape | undefined => schema.rest ? read(schema.rest) : /^loose/.test(type) ? UNKNOWN : undefined;
    switch (type) {
      case "string":
      case "number":
      case "bigint":
      case "boolean":
      case "date":
      case "file":
        return { type };
      case "blob":
        return { type: "file" };
      case "instance":
        return instanceOf(schema.class);
      case "literal":
        return literalOf([schema.literal]);
      case "picklist":
      case "enum":
        return literalOf(schema.options);
      case "null":
        return literalOf([null]);
      case "undefined":
        return literalOf([]);
      case "optional":
      case "exact_optional":
      case "undefinedable":
      case "nullable":
      case "nullish": {
        const inner = read(schema.wrapped);
        return {
          ...inner,
          optional: inner.optional || /optional|nullish/.test(type),
          nullable: inner.nullable || /^null/.test(type),
          defaulted: inner.defaulted || schema.default !== undefined,
        };
      }
      case "non_optional":
        return { ...read(schema.wrapped), optional: false };
      case "non_nullable":
        return { ...read(schema.wrapped), nullable: false };
      case "non_nullish":
        return { ...read(schema.wrapped), optional: false, nullable: false };
      case "object":
      case "loose_object":
      case "strict_object":
      case "object_with_rest": {
        const fields = Object.entries(schema.entries).map(([name, entry]) => [name, read(entry)] as const);
        return objectOf(fields, rest(), type === "strict_object");
      }
      case "record":
        return recordOf(read(schema.key), read(schema.value), side);
      case "array":
        return listOf(read(schema.item));
      case "tuple":
      case "loose_tuple":
      case "strict_tuple":
      case "tuple_with_rest":
        return listOf(rest(), schema.items.map(read));
      case "set":
        return { type, items: [], rest: read(schema.value) };
      case "map":
        return { type, key: read(schema.key), rest: read(schema.value) };
      case "union":
      case "variant":
        return unionOf(schema.options.map((option) => memberOf(option, read(option))));
      case "intersect":
        return schema.options.map(read).reduce(intersect, UNKNOWN);
      case "lazy":
        if (!lazies.has(schema.getter)) lazies.set(schema.getter, lazy(() => follow(schema)));
        return lazies.get(schema.getter)!;
      default:
        return UNKNOWN;
    }
  }

  return read(root as Valibot);
}
