// zod's JSON Schema loses what Maps and Sets hold, and zod/mini has none, so this reads the definitions
// that zod publishes for library authors.
import { intersect, memberOf, unionOf } from "./combine.ts";
import {
  instanceOf,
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

type Child = "innerType" | "element" | "keyType" | "valueType" | "left" | "right" | "in" | "out";

interface Zod extends Schema {
  readonly _zod: {
    readonly def: Readonly<Record<Child, Zod>> & {
      readonly type: string;
      readonly shape: Record<string, Zod>;
      readonly catchall?: Zod;
      readonly items: readonly Zod[];
      readonly rest?: Zod | null;
      readonly options: readonly Zod[];
    };
    readonly values: ReadonlySet<unknown>;
    readonly innerType: Zod;
    readonly bag: { readonly Class?: { readonly name: string } };
  };
}

export function zodShape(root: Schema, side: Side): Shape {
  // Getters in an object make cycles without `z.lazy`.
  const known = new Map<Zod, Shape>();

  function read(schema: Zod): Shape {
    if (!known.has(schema)) {
      known.set(schema, lazy(() => known.get(schema)!));
      known.set(schema, build(schema));
    }
    return known.get(schema)!;
  }

  function build({ _zod: zod }: Zod): Shape {
    const { def } = zod;
    const { type } = def;
    switch (type) {
      case "string":
      case "number":
      case "bigint":
      case "boolean":
      case "date":
      case "file":
        return { type };
      case "template_literal":
        return { type: "string" };
      case "custom":
        return zod.bag.Class ? instanceOf(zod.bag.Class) : UNKNOWN;
      case "literal":
      case "enum":
      case "null":
      case "undefined":
        return literalOf([...zod.values]);
      case "optional":
        return { ...read(def.innerType), optional: true };
      case "nonoptional":
        return { ...read(def.innerType), optional: false };
      case "nullable":
        return { ...read(def.innerType), nullable: true };
      case "default":
      case "prefault":
        return { ...read(def.innerType), optional: true, defaulted: true };
      case "catch":
      case "readonly":
        return read(def.innerType);
      case "pipe": {
        // A bare transform declares nothing, so the other end stands for it.
        const [near, far] = side === "input" ? [def.in, def.out] : [def.out, def.in];
        return read(near._zod.def.type === "transform" ? far : near);
      }
      case "object": {
        const strict = def.catchall?._zod.def.type === "never";
        const fields = Object.entries(def.shape).map(([name, field]) => [name, read(field)] as const);
        return objectOf(fields, def.catchall && !strict ? read(def.catchall) : undefined, strict);
      }
      case "record":
        return recordOf(read(def.keyType), read(def.valueType), side);
      case "array":
        return listOf(read(def.element));
      case "tuple":
        return listOf(def.rest ? read(def.rest) : undefined, def.items.map(read));
      case "set":
        return { type, items: [], rest: read(def.valueType) };
      case "map":
        return { type, key: read(def.keyType), rest: read(def.valueType) };
      case "union":
        return unionOf(def.options.map((option) => memberOf(option, read(option))));
      case "intersection":
        return intersect(read(def.left), read(def.right));
      case "lazy":
        return lazy(() => read(zod.innerType));
      default:
        return UNKNOWN;
    }
  }

  return read(root as Zod);
}
