import { blank } from "../binding/absent.ts";
import { createBinder } from "../binding/binder.ts";
import type { ValidationContext } from "../binding/context.ts";
import { checkKeyDepth, toIndex } from "../binding/keys.ts";
import { namedNode } from "../binding/sources.ts";
import { createValidator } from "../binding/validator.ts";
import { chain } from "../common/maybe.ts";
import type { Bytes } from "../http/body.ts";
import { unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Limits } from "../http/limits.ts";
import { MULTIPART_TYPE } from "../http/media_type.ts";
import type { Part } from "../http/multipart/parse.ts";
import { shapeOf } from "../schema/read.ts";
import { type Infer, members, type Schema } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { contextFor, fieldsOf, partsOf, withBytes } from "./content.ts";
import { type NameOptions, schemaOf, type ValueArg } from "./declaration.ts";
import type { Capture, Reads, TextSchema } from "./description.ts";
import { compileNestedKeyTest } from "./field_names.ts";
import { compileParts } from "./read_parts.ts";
import { builtIn, type Resolve, type Site, useBody } from "./site.ts";

/** Clients name the parts of a list `a`, `a[]` or `a[0]`. */
const ITEM_SUFFIX = /^(?:\[(\d*)\])?$/;

function partsNamed(all: readonly Part[], name: string, limits: Limits): Part[] {
  const found = all.flatMap((part) => {
    const match = part.name.startsWith(name) && ITEM_SUFFIX.exec(part.name.slice(name.length));
    return match ? [{ part, index: toIndex(match[1] || "0", limits) }] : [];
  });
  return found.sort((a, b) => a.index - b.index).map(({ part }) => part);
}

function compilePart(site: Site, arg: ValueArg): Resolve {
  const { settings } = site.scope;
  const schema = schemaOf(arg, site);
  const shape = shapeOf(schema);
  const name = arg.options?.name ?? site.name;
  useBody(site, arg, shape.optional ? "fields" : "form");
  const readParts = compileParts(shape, name, settings);
  const bindFields = createBinder(settings).compile(shape, name);
  const validate = createValidator(schema, { in: "part", name });
  const takesList = members(shape).some((it) => "items" in it || it.type === "unknown");
  const isNestedKey = compileNestedKeyTest(site.scope, name, shape);

  function read(bytes: Bytes, exchange: Exchange, context: ValidationContext): unknown {
    const { type, parameters } = exchange.contentType;
    if (!bytes.length) return;
    if (type !== MULTIPART_TYPE) {
      if (shape.optional) return;
      throw unsupportedType(exchange.request.headers.get("content-type"), [MULTIPART_TYPE]);
    }
    const all = partsOf(exchange, bytes, settings);
    const parts = partsNamed(all, name, settings.limits);
    const isNested = all.some((it) => isNestedKey(it.name) && !ITEM_SUFFIX.test(it.name.slice(name.length)));
    const isRepeatedItem = !takesList && parts.length > 1 && parts.some((it) => it.name !== name);
    if (!isNested && !isRepeatedItem) return parts.length ? readParts(parts, parameters.charset, context) : undefined;
    // axios sends an object as one part for each of its fields, such as `a[b]`.
    const node = namedNode(fieldsOf(exchange, bytes, settings), name);
    checkKeyDepth(node.below ?? [], settings.limits, 1);
    return bindFields(node, context);
  }

  return (exchange) =>
    withBytes(exchange, site.scope, (bytes) => {
      const context = contextFor(bytes, settings.translator?.for(exchange));
      return chain(read(bytes, exchange, context), (input) => {
        return validate(input === "" && shape.defaulted ? blank(shape) : input, context);
      });
    });
}

/** One part of a multipart body: a file, text, or an object through the converters (JSON if it has no type). */
export function part<S extends Schema = TextSchema, const Options extends object = object>(
  schema?: S,
  options?: NameOptions | Capture<Options>,
): Arg<Infer<S>, never, Reads<"parts", S, Options>> {
  return builtIn({ kind: "part", schema, options }, compilePart);
}
