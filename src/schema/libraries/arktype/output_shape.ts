// ArkType's JSON Schema hides its morphs, its predicates and the flags of its patterns. A request can do without
// them, as validation follows. A result cannot, so its shape is read from ArkType's own nodes.
import { type Class, instanceOf } from "../../classes.ts";
import { unionOf, withPatterns, withRules, withTransform } from "../../combine.ts";
import { overlay } from "../../overlay.ts";
import { lazy, listOf, literalOf, objectOf, OPEN, type Schema, type Shape, UNKNOWN } from "../../shape.ts";

type Child = "value" | "signature" | "structure" | "sequence" | "variadic" | "declaredOut";
type Children = "branches" | "required" | "optional" | "index" | "prefix" | "optionals" | "postfix";

interface ArkNode {
  readonly kind: string;
  /** Each `kind` has only its own properties. */
  readonly inner: Partial<Record<Child, ArkNode> & Record<Children, readonly ArkNode[]>> & {
    readonly domain?: unknown;
    readonly proto?: unknown;
    readonly unit?: unknown;
    readonly key?: PropertyKey;
    readonly defaultables?: readonly (readonly [element: ArkNode, fallback: unknown])[];
    readonly morphs: readonly Morph[];
  };
  readonly children: readonly ArkNode[];
  readonly resolution: ArkNode;
  allows(value: unknown): boolean;
}

/** A user's function, or the type that a pipe goes on to. */
type Morph = ((value: unknown) => unknown) & Partial<ArkNode>;

function readDomain(domain: unknown): Shape {
  if (domain === "string" || domain === "number" || domain === "bigint") return { type: domain };
  // ArkType makes one node of `object` and `{}`, and the second declares no field.
  return domain === "object" ? objectOf([]) : UNKNOWN;
}

export function arkTypeOutputShape(root: Schema): Shape {
  const aliases = new Map<ArkNode, Shape>();
  const readOptional = (node: ArkNode): Shape => ({ ...read(node), optional: true });

  function readSequence({ inner }: ArkNode): Shape {
    const { prefix = [], defaultables = [], optionals = [], variadic, postfix = [] } = inner;
    const omissible = [...defaultables.map(([element]) => element), ...optionals];
    // The elements after a variadic one have no fixed place, so they count as more of the rest.
    const rest = variadic && unionOf([variadic, ...postfix].map(read));
    return listOf(rest, [...prefix.map(read), ...omissible.map(readOptional)]);
  }

  function readStructure({ inner }: ArkNode): Shape {
    const { sequence, required = [], optional = [], index = [] } = inner;
    if (sequence) return readSequence(sequence);
    const fields = [...required, ...optional]
      .filter((property) => typeof property.inner.key === "string")
      .map(({ kind, inner }) =>
        [inner.key as string, (kind === "optional" ? readOptional : read)(inner.value!)] as const
      );
    // No format writes a symbol's field, and its signature must not be taken to admit any other key.
    const patterns = index
      .filter(({ inner }) => inner.signature!.inner.domain !== "symbol")
      .map(({ inner }) => ({ key: read(inner.signature!), value: read(inner.value!) }));
    return withPatterns(objectOf(fields), patterns, "output");
  }

  function readIntersection({ inner, children }: ArkNode): Shape {
    const basis = children.find(({ kind }) => kind === "domain" || kind === "proto");
    const constraints = children.filter((child) => child !== basis && child !== inner.structure);
    const rules = constraints.map((constraint) => (value: unknown) => constraint.allows(value));
    if (inner.structure) return withRules(readStructure(inner.structure), rules);
    return withRules(basis ? read(basis) : OPEN, rules);
  }

  function applyMorph(shape: Shape, morph: Morph): Shape {
    return morph.inner ? overlay(read(morph as ArkNode), shape) : withTransform(shape, morph);
  }

  function read(node: ArkNode): Shape {
    const { kind, inner, children } = node;
    switch (kind) {
      case "domain":
        return readDomain(inner.domain);
      case "unit":
        return literalOf([inner.unit]);
      case "proto":
        return instanceOf(inner.proto as Class, (value) => node.allows(value));
      case "union":
        return unionOf(inner.branches!.map(read));
      case "intersection":
        return readIntersection(node);
      case "morph":
        if (inner.declaredOut) return read(inner.declaredOut);
        return inner.morphs.reduce(applyMorph, children[0] ? read(children[0]) : OPEN);
      case "alias":
        if (!aliases.has(node)) aliases.set(node, lazy(() => read(node.resolution)));
        return aliases.get(node)!;
      default:
        return UNKNOWN;
    }
  }

  return read(root as Schema & ArkNode);
}
