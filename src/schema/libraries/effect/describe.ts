// Effect's own JSON Schema describes its JSON codec, which is not what the schema validates or what we write: there a
// number may be "NaN", `undefined` is `null`, and a Map is a list of pairs. So this reads the schema's syntax tree.
import { type Annotations, type Ast, builtInName, declaredShape } from "./shape.ts";
import type { Schema, Side } from "../../shape.ts";
import type { Components } from "../../description/components.ts";
import { describeStandard } from "../standard/describe.ts";
import { filtered } from "./filters.ts";
import {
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
  TEXT,
  tupleOf,
} from "../../description/json.ts";
import {
  annotated,
  instanceLike,
  LATER_RULES,
  matching,
  quoteRegExp,
  size,
  undescribable,
  within,
  withRule,
} from "../../description/rules.ts";

/** The declared types whose `toJSON` gives a string. */
const WRITTEN_AS_TEXT: Readonly<Record<string, Json>> = {
  URL: { ...TEXT, format: "uri" },
  DateTimeUtc: { ...TEXT, format: "date-time" },
  DateTimeZoned: { ...TEXT, format: "date-time" },
};

function astOf(schema: Schema): Ast | undefined {
  return (schema as { ast?: Ast }).ast;
}

function inputOf(ast: Ast): Ast {
  const step = ast.encoding?.at(-1);
  return step ? inputOf(step.to) : ast;
}

/** An `Option`, or an `Effect` that has already ended. */
interface Tagged {
  readonly _tag?: string;
  readonly value?: unknown;
}

interface Transformation extends Tagged {
  readonly decode: Tagged & { readonly transform: (input: Tagged, options: object) => Tagged };
}

/** What a field is decoded to when it is absent, if that can be had without running an effect. */
function defaultOf({ decode }: Transformation): unknown {
  const exit = decode.transform({ _tag: "None" }, {});
  return exit._tag === "Success" ? (exit.value as Tagged).value : undefined;
}

function encodingHints({ encoding = [] }: Ast): Hints | undefined {
  const steps = encoding.map((link) => (link as { transformation?: Transformation }).transformation!);
  // Middleware, such as `catchDecoding`, may make up for any issue.
  if (steps.some(({ _tag }) => _tag === "Middleware")) return { lenient: true };
  const first = steps.at(-1)!;
  if (first.decode._tag === "TransformOptionalEffect") return { default: () => defaultOf(first) };
}

function takesUndefined(ast: Ast): boolean {
  return ast._tag === "Union" ? ast.types.some(takesUndefined) : /^(Undefined|Void|Any|Unknown)$/.test(ast._tag);
}

function mayLack(ast: Ast, side: Side): boolean {
  if (side === "input") return inputOf(ast).context?.isOptional ?? false;
  return ast.context?.isOptional || takesUndefined(ast);
}

/** Annotating a schema that has checks annotates the last of them. */
function annotationsOf({ annotations, checks = [], context }: Ast): Annotations {
  return Object.assign({}, annotations, ...checks.map((check) => check.annotations), context?.annotations);
}

/** Making a field optional copies its node, and changes only the context. */
function isSameType(a: Ast, b: Ast): boolean {
  const hasParts = [a.propertySignatures, a.types, a.elements, a.enums, a.checks, a.annotations].some(Boolean);
  if (!hasParts) return a === b;
  return (Object.keys(a) as (keyof Ast)[]).every((key) => key === "context" || a[key] === b[key]);
}

function patternOf(part: Ast): string {
  if (part._tag === "Literal") return quoteRegExp(part.literal);
  if (part._tag === "Union") return `(?:${part.types.map(patternOf).join("|")})`;
  if (part._tag === "TemplateLiteral") return part.parts.map(patternOf).join("");
  if (part._tag === "Number") return "[+-]?\\d*\\.?\\d+(?:[Ee][+-]?\\d+)?";
  return part._tag === "BigInt" ? "-?\\d+" : "[\\s\\S]*";
}

export function describeEffect(root: Schema, side: Side, components: Components): Json {
  if (!astOf(root)) return describeStandard(root, side, components);
  const named = [...components.names].filter(([schema]) => astOf(schema));

  function readObject({ propertySignatures, indexSignatures }: Ast): Json {
    const fields = propertySignatures.filter(({ name }) => typeof name !== "symbol").map(({ name: key, type }) => {
      const name = String(key);
      return { name, schema: within(name, () => read(type)), required: !mayLack(type, side) };
    });
    if (!indexSignatures.length) return objectOf(fields);
    const rest = anyOf(indexSignatures.map(({ type }) => read(type)));
    if (fields.length) return objectOf(fields, rest);
    return recordOf(components.resolve(anyOf(indexSignatures.map(({ parameter }) => read(parameter)))), rest);
  }

  /** JSON writes `null` for a list's `undefined`. */
  function readItem(item: Ast): Json {
    const mayBeUndefined = item._tag === "Union" && takesUndefined(item);
    return side === "output" && mayBeUndefined ? anyOf([read(item), NULL]) : read(item);
  }

  function readArray({ elements, rest }: Ast): Json {
    // JSON Schema has no place for the elements that follow a rest, so any item may be one of them.
    const others = rest.length > 0 && anyOf(rest.map(readItem));
    const count = elements.filter((element) => !mayLack(element, side)).length + rest.slice(1).length;
    if (!others || elements.some((element) => element !== rest[0])) {
      return tupleOf(elements.map(readItem), count, others);
    }
    const list = arrayOf(others);
    return count ? size(list, list, count, undefined) : list;
  }

  function readDeclaration(ast: Ast): Json {
    const name = builtInName(ast.annotations) ?? "";
    const [first, second] = ast.typeParameters;
    if (name === "Json" || name === "MutableJson") return {};
    if (name === "ReadonlySet") return { ...arrayOf(read(first!)), uniqueItems: true };
    if (name === "ReadonlyMap") return recordOf(components.resolve(read(first!)), read(second!));
    const instance = first ? undefined : instanceLike(declaredShape(ast));
    const json = instance ?? (side === "output" ? readWritten(name, first) : undefined);
    const what = `Effect's ${name || "declared"} type has no form in JSON`;
    return json ?? undescribable(what, "Use another schema, or annotate it with a type");
  }

  /** The declared types that a result can hold, though no request can make one without a transformation. */
  function readWritten(name: string, parameter: Ast | undefined): Json | undefined {
    if (!parameter) return WRITTEN_AS_TEXT[name];
    // An instance of a `Schema.Class` is written as its fields.
    if (!name && parameter._tag === "Objects") return read(parameter);
    if (name !== "Option") return;
    return objectOf([
      { name: "_tag", schema: enumOf(["Some", "None"]), required: true },
      { name: "value", schema: read(parameter), required: false },
    ]);
  }

  function build(ast: Ast): Json {
    const plain = PLAIN[ast._tag.toLowerCase()];
    if (plain) return plain;
    switch (ast._tag) {
      case "Literal":
        return enumOf([ast.literal]);
      case "Enum":
        return enumOf(ast.enums.map(([, value]) => value));
      case "TemplateLiteral":
        return matching(TEXT, `^${patternOf(ast)}$`);
      case "ObjectKeyword":
        return anyOf([objectOf([], true), arrayOf({})]);
      case "Objects":
        return readObject(ast);
      case "Arrays":
        return readArray(ast);
      case "Union":
        return readUnion(ast);
      case "Suspend":
        return read(components.targetOf(ast.thunk) as Ast);
      case "Declaration":
        return readDeclaration(ast);
      default:
        return undescribable(`Effect's ${ast._tag} has no form in JSON`, "Use another schema");
    }
  }

  function readUnion({ types, options }: Ast): Json {
    const isLiteral = (type: Ast): boolean => type._tag === "Literal" && !type.encoding && !type.annotations;
    if (types.every(isLiteral)) return enumOf(types.map(({ literal }) => literal));
    return options?.mode === "oneOf" ? { oneOf: types.map(read) } : anyOf(types.map(read));
  }

  function readEncoded(ast: Ast): Json {
    const input = inputOf(ast);
    const { expected } = input.annotations ?? {};
    const json = typeof expected === "string" ? withRule(read(input), `Must be ${expected}`) : read(input);
    // A default leaves the value as it is, and has the checks on both sides.
    const isConverted = !input.context?.isOptional || input.annotations !== undefined;
    return ast.checks && isConverted ? withRule(json, LATER_RULES) : json;
  }

  function read(ast: Ast): Json {
    const annotations = annotationsOf(ast);
    const describe = (): Json =>
      annotated(annotations, () => {
        if (side === "input" && ast.encoding) return hinted(readEncoded(ast), encodingHints(ast));
        const json = build(ast);
        return filtered(json, components.resolve(json), ast.checks ?? []);
      });
    const name = named.find(([schema]) => isSameType(ast, astOf(schema)!))?.[1] ?? annotations.identifier;
    // Or a cycle would get a component for the suspended schema as well as for its target.
    if (ast._tag === "Suspend" && !name) return describe();
    return components.define(ast, side, name, describe);
  }

  return read(astOf(root)!);
}
