// Effect's JSON Schema describes its JSON codec and not the schema that validates, so this reads the syntax tree.
import { testedBy } from "../../classes.ts";
import { unionOf, withPatterns, withRules } from "../../combine.ts";
import { askedByShape } from "../../filter/compile.ts";
import { lazy, listOf, literalOf, NEVER, objectOf, OPEN, setOf, TEXT, UNKNOWN } from "../../shape.ts";
import type { Rule, Schema, Shape, Side } from "../../shape.ts";

/** What Effect knows of a schema or a check, besides how to run it. */
export interface Annotations {
  readonly [name: string]: unknown;
  /** Names a built-in, with its parameters. */
  readonly representation?: { readonly id: string; readonly payload: Readonly<Record<string, unknown>> | null };
}

/** One check, or a group of them. `run` gives an issue, or nothing. */
export interface Check {
  readonly annotations?: Annotations;
  readonly checks?: readonly Check[];
  run(value: unknown, node: Ast, options: object): unknown;
}

/** The properties that the nodes have between them. Each `_tag` has only its own. */
export interface Ast {
  readonly _tag: string;
  readonly annotations?: Annotations;
  readonly checks?: readonly Check[];
  /** The steps from this type to what it is decoded from. */
  readonly encoding?: readonly { readonly to: Ast }[];
  readonly context?: { readonly isOptional: boolean; readonly annotations?: Annotations };
  readonly literal: unknown;
  readonly enums: readonly (readonly [name: string, value: unknown])[];
  readonly parts: readonly Ast[];
  readonly elements: readonly Ast[];
  readonly rest: readonly Ast[];
  readonly propertySignatures: readonly { readonly name: PropertyKey; readonly type: Ast }[];
  readonly indexSignatures: readonly { readonly parameter: Ast; readonly type: Ast }[];
  readonly types: readonly Ast[];
  readonly options?: { readonly mode?: "anyOf" | "oneOf" };
  readonly typeParameters: readonly Ast[];
  thunk(): Ast;
  matchPart(text: unknown, options: object): string | undefined;
  run(parameters: []): (value: unknown, node: Ast, options: object) => { readonly _tag?: string };
}

/** The name of a built-in, such as `Date` or `isInt`. */
export function builtInName(annotations: Annotations | undefined): string | undefined {
  return annotations?.representation?.id.replace("effect/schema/", "");
}

/** The shape of `instanceOf` or `declare`, as far as its test tells. */
export function declaredShape(node: Ast): Shape {
  return testedBy((value) => node.run([])(value, node, {})._tag === "Success");
}

function wantsInteger(check: Check): boolean {
  return builtInName(check.annotations) === "isInt" || !!check.checks?.some(wantsInteger);
}

function rulesOf(checks: readonly Check[] | undefined, node: Ast): Rule[] {
  return (checks ?? []).flatMap((check) =>
    check.checks ? rulesOf(check.checks, node) : [(value: unknown) => !check.run(value, node, {})]
  );
}

export function effectShape(root: Schema, side: Side): Shape {
  const suspended = new Map<unknown, Shape>();

  function readDeclaration(node: Ast): Shape {
    const [first = UNKNOWN, second = UNKNOWN] = node.typeParameters.map(read);
    switch (builtInName(node.annotations)) {
      case "Date":
        return { type: "date" };
      case "File":
        return { type: "file" };
      case "Uint8Array":
        return { type: "bytes" };
      case "ReadonlySet":
        return setOf(first);
      case "ReadonlyMap":
        return { type: "map", key: first, rest: second };
      case "Option":
        if (side === "input") return UNKNOWN;
        return objectOf([["_tag", literalOf(["Some", "None"])], ["value", { ...first, optional: true }]]);
    }
    // A class has the struct of its fields as its one parameter.
    if (node.annotations && "~constructor" in node.annotations) return first;
    return node.typeParameters.length ? UNKNOWN : declaredShape(node);
  }

  function readObject({ propertySignatures, indexSignatures }: Ast): Shape {
    const named = propertySignatures.filter(({ name }) => typeof name !== "symbol");
    const fields = named.map(({ name, type }) => [String(name), read(type)] as const);
    const patterns = indexSignatures.map(({ parameter, type }) => ({ key: read(parameter), value: read(type) }));
    return withPatterns(objectOf(fields), patterns, side);
  }

  function readType(node: Ast): Shape {
    const kind = node._tag.toLowerCase();
    switch (kind) {
      case "number":
        return { type: kind, integer: node.checks?.some(wantsInteger) };
      case "string":
      case "bigint":
      case "boolean":
        return { type: kind };
      case "any":
      case "unknown":
      case "objectkeyword":
        return OPEN;
      case "never":
        return NEVER;
      case "templateliteral":
        return { ...TEXT, rule: (text) => node.matchPart(text, {}) !== undefined };
      case "literal":
        return literalOf([node.literal]);
      case "enum":
        return literalOf(node.enums.map(([, value]) => value));
      case "null":
        return literalOf([null]);
      case "undefined":
      case "void":
        return literalOf([undefined]);
      case "objects":
        return readObject(node);
      case "arrays":
        // The elements after a rest element have no fixed place, so they count as more of the rest.
        return listOf(node.rest.length ? unionOf(node.rest.map(read)) : undefined, node.elements.map(read));
      case "union": {
        const union = unionOf(node.types.map((member) => askedByShape(read(member))));
        return union.undefinable && node === rootNode ? { ...union, optional: true } : union;
      }
      case "suspend":
        if (!suspended.has(node.thunk)) suspended.set(node.thunk, lazy(() => read(node.thunk())));
        return suspended.get(node.thunk)!;
      case "declaration":
        return readDeclaration(node);
      default:
        return UNKNOWN;
    }
  }

  function read(node: Ast): Shape {
    const encoded = side === "input" && node.encoding?.at(-1)?.to;
    if (encoded) {
      const shape = read(encoded);
      return shape.optional && !node.context?.isOptional ? { ...shape, defaulted: true } : shape;
    }
    const shape = { ...withRules(readType(node), rulesOf(node.checks, node)), transformed: !!node.encoding };
    return node.context?.isOptional ? { ...shape, optional: true } : shape;
  }

  const rootNode = (root as Schema & { ast: Ast }).ast;
  return read(rootNode);
}
