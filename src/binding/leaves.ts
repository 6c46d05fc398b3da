// Binds a scalar: picks the field that counts among those that were sent, and converts its text.
import { fromBase64 } from "../common/base64.ts";
import type { Field } from "../http/urlencoded.ts";
import type { ResolvedShape } from "../schema/shape.ts";
import { blank } from "./absent.ts";
import { addError, type Bind, type ValidationContext } from "./context.ts";
import { isBlank, valueOf, valuesOf } from "./node.ts";
import { asBytes, builtInScalar, type Scalar } from "./scalars.ts";

/** Gives the value of one field. What cannot be converted adds an error, and stays as it was sent. */
type Convert = (field: Field, context: ValidationContext) => unknown;

function compileConvert(shape: ResolvedShape, custom?: Scalar): Convert {
  const { parse, expected } = custom ?? builtInScalar(shape);
  const keepsBlank = shape.type === "string" || (shape.type === "literal" && shape.values.includes(""));
  const parsesBlank = keepsBlank && !custom;
  return (field, context) => {
    const sent = valueOf(field);
    if (typeof sent === "string") {
      if (!parsesBlank && isBlank(field)) return keepsBlank ? sent : blank(shape);
      const value = parse(sent, context.translation);
      if (value !== undefined) return value;
    } else if (shape.type === "file") return sent;
    else if (shape.type === "bytes") return asBytes(shape, field.bytes!);
    addError(context, `Expected ${expected}`, !!custom);
    return sent;
  };
}

/** Only XML's text is read as Base64. In a form, text for bytes is most often a file's name, sent with no `enctype`. */
function decodeBytes(shape: ResolvedShape, { value }: Field, context: ValidationContext): unknown {
  const bytes = fromBase64(`${value}`);
  if (bytes) return asBytes(shape, bytes);
  addError(context, "Expected bytes in Base64");
  return value;
}

/** A hidden field and a checkbox share a name, and the box decides: the value is true if any is. */
function compileBoolean(convert: Convert): Bind {
  return (node, context) => {
    let result: unknown = node.marked ? false : undefined;
    for (const field of valuesOf(node)) {
      const value = convert(field, context);
      if (value == null) result ??= value;
      else if (typeof value === "boolean") result ||= value;
      else return value;
    }
    return result;
  };
}

export function compileScalar(shape: ResolvedShape, custom?: Scalar): Bind {
  const convert = compileConvert(shape, custom);
  if (shape.type === "boolean") return compileBoolean(convert);
  const { parse, expected } = custom ?? builtInScalar(shape);
  const isBox = shape.type === "literal" && shape.values.includes(true);
  const takesBase64 = shape.type === "bytes" && !custom;

  /** The first field counts, unless a box was ticked beside its hidden field. */
  function pick(fields: readonly Field[], context: ValidationContext): Field | undefined {
    const ticked = isBox ? fields.find(({ value }) => parse(`${value}`, context.translation) === true) : undefined;
    return ticked ?? fields[0];
  }

  return (node, context) => {
    const field = pick(valuesOf(node), context);
    if (node.clearsEmpty && field?.value === "") return blank(shape);
    if (field) return takesBase64 && node.element ? decodeBytes(shape, field, context) : convert(field, context);
    // An element that holds elements, where text is declared, must not pass for absent.
    if (node.children && !node.root) addError(context, `Expected ${expected}, not child elements`, true);
    return node.marked ? blank(shape) : undefined;
  };
}

/** Where only a file will do, a part with a type of its own is one, name or no name. */
export function withNamelessFiles(bind: Bind): Bind {
  return (node, context, existing) => {
    const values = node.values.map((field) => field.part?.asFile() ?? field);
    return bind({ ...node, values }, context, existing);
  };
}
