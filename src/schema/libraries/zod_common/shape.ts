// The kinds of schema that zod 3 and zod 4 define alike.
import { intersect, recordOf } from "../../combine.ts";
import { listOf, literalOf, NEVER, OPEN, setOf, type Shape, type Side, UNKNOWN } from "../../shape.ts";

type Child = "innerType" | "keyType" | "valueType" | "left" | "right";

/** The properties that those definitions have between them. Each kind has only its own. */
export interface CommonDefinition<Node> extends Readonly<Record<Child, Node>> {
  readonly items: readonly Node[];
  readonly rest?: Node | null;
}

export function readCommonKind<Node>(
  kind: string,
  def: CommonDefinition<Node>,
  read: (node: Node) => Shape,
  side: Side,
): Shape {
  switch (kind) {
    case "string":
    case "bigint":
    case "boolean":
    case "date":
    case "file":
      return { type: kind };
    case "any":
    case "unknown":
      return OPEN;
    case "never":
      return NEVER;
    case "null":
      return literalOf([null]);
    case "undefined":
    case "void":
      return literalOf([undefined]);
    case "optional":
      return { ...read(def.innerType), optional: true };
    case "nullable":
      return { ...read(def.innerType), nullable: true };
    case "default":
    case "prefault":
      return { ...read(def.innerType), optional: true, defaulted: true };
    case "catch":
    case "readonly":
      return read(def.innerType);
    case "record":
      return recordOf(read(def.keyType), read(def.valueType), side);
    case "tuple":
      return listOf(def.rest ? read(def.rest) : undefined, def.items.map(read));
    case "set":
      return setOf(read(def.valueType));
    case "map":
      return { type: kind, key: read(def.keyType), rest: read(def.valueType) };
    case "intersection":
      return intersect(read(def.left), read(def.right));
    default:
      return UNKNOWN;
  }
}
