import type { ValidationContext } from "../binding/context.ts";
import { checkKeyDepth } from "../binding/keys.ts";
import { asBytes } from "../binding/scalars.ts";
import { nestedRoot, Tree } from "../binding/sources.ts";
import { createValidator } from "../binding/validator.ts";
import { chain, each, isPromise, refine } from "../common/maybe.ts";
import { converterFor } from "../formats/converter.ts";
import { type Fidelity, needFidelity } from "../http/altered.ts";
import type { Bytes } from "../http/body.ts";
import { decodeText } from "../http/charset.ts";
import { unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { covers, FORM_TYPE, isForm, isJson, MULTIPART_TYPE } from "../http/media_type.ts";
import { partFile } from "../http/multipart/fields.ts";
import { shapeOf, takesLooseInput } from "../schema/read.ts";
import { type Infer, type ResolvedShape, resolveShape, type Schema } from "../schema/shape.ts";
import { compileConforms } from "../schema/validate.ts";
import { advisedBytes, advisedContent } from "./advised_content.ts";
import type { Arg } from "./arg.ts";
import { bytesOf, contentOf, contextFor, fieldsOf } from "./content.ts";
import { schemaOf } from "./declaration.ts";
import type { Reads, TextSchema } from "./description.ts";
import { createDocumentReader, type DocumentReader, isOpaque, takesAnyText } from "./document.ts";
import { builtIn, refuse, type Resolve, type Scope, type Site, useBody } from "./site.ts";

/** A JSON string gives its value. Any other JSON stays text, for a route that parses it itself. */
function unquote(text: string): string {
  if (!/^\s*"/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function checkReadable(site: Site): void {
  const { consumes = [], settings } = site.scope;
  for (const type of consumes) {
    if (isForm(type) || type.includes("*")) continue;
    if (converterFor(settings.converters, type, (it) => it.read)) continue;
    refuse(site, `no converter reads "${type}". Add one to converters`);
  }
}

/** Gives a value or a {@linkcode Tree}, or a promise. `forms` are the form types that the route takes. */
function compileParse(
  schema: Schema,
  shape: ResolvedShape,
  scope: Scope,
  forms: readonly string[],
  reader: DocumentReader,
) {
  const { consumes, settings } = scope;
  const takesJson = consumes?.some(isJson) || !!shape.preprocess || takesLooseInput(schema);
  return (bytes: Bytes, exchange: Exchange): unknown => {
    const { contentType } = exchange;
    const { type } = contentType;
    const header = (): string | null => exchange.request.headers.get("content-type");
    if (consumes && !covers(consumes, type)) throw unsupportedType(header(), consumes);
    if (shape.type === "file") return partFile({ name: "", filename: "", type: header() ?? "", bytes });
    if (shape.type === "bytes") return asBytes(shape, bytes);
    if (shape.type === "string") {
      const text = decodeText(bytes, contentType.parameters.charset);
      return takesJson && isJson(type) ? unquote(text) : text;
    }
    if (!forms.includes(type) || converterFor(settings.converters, type, (it) => it.read)) {
      return reader.parse(bytes, contentType, header);
    }
    const fields = fieldsOf(exchange, bytes, settings);
    checkKeyDepth(fields, settings.limits);
    return new Tree(nestedRoot(fields));
  };
}

function compileBody(site: Site, arg: Arg): Resolve {
  const { scope } = site;
  const { consumes, settings } = scope;
  const { advice, translator } = settings;
  const schema = schemaOf(arg, site);
  const shape = resolveShape(shapeOf(schema));
  const opaque = isOpaque(shape);
  const binary = opaque && shape.type !== "string";
  // A page on any site can post a form, so a route takes one only where it names the type.
  const forms = opaque ? [] : [FORM_TYPE, MULTIPART_TYPE].filter((type) => consumes?.includes(type));
  if (opaque) useBody(site, arg, "bytes");
  else useBody(site, arg, forms.length ? "fields" : "document");
  scope.checksType = true;
  if (!opaque && !takesAnyText(shape) && !takesLooseInput(schema)) checkReadable(site);
  const reader = createDocumentReader(shape, settings, forms.length > 0);
  const parse = compileParse(schema, shape, scope, forms, reader);
  const validate = createValidator(schema, { in: "body", name: "" });
  const conforms = compileConforms(schema);

  function conclude(parsed: unknown, context: ValidationContext): unknown {
    return validate(opaque ? parsed : reader.convert(parsed, context), context);
  }

  function take(bytes: Bytes, exchange: Exchange): unknown {
    const parsed = bytes.length ? parse(bytes, exchange) : undefined;
    return chain(
      parsed,
      (value) => conforms?.(value) ? value : conclude(value, contextFor(bytes, translator?.for(exchange))),
    );
  }

  function takeAdvised(bytes: Bytes, exchange: Exchange): unknown {
    const context = contextFor(bytes, translator?.for(exchange));
    const afterRead = advice.map((it) => (value: unknown) => it.afterRead?.(value, exchange));
    return chain(parse(bytes, exchange), (parsed) => {
      if (!(parsed instanceof Tree)) return chain(refine(parsed, afterRead), (value) => conclude(value, context));
      // Only the schema makes a value of a tree, so the advice gets it already converted.
      return chain(refine(reader.convert(parsed, context), afterRead), (value) => validate(value, context));
    });
  }

  function advise(sent: Bytes, exchange: Exchange): unknown {
    if (!sent.length) {
      const standIn = each(advice.toReversed(), (it) => it.emptyBody?.(exchange));
      return chain(standIn, (value) => conclude(value, contextFor(sent, translator?.for(exchange))));
    }
    const prepare = binary ? advisedBytes : advisedContent;
    return chain(prepare(sent, exchange, scope), (bytes) => takeAdvised(bytes, exchange));
  }

  const read = binary || advice.length ? bytesOf : contentOf;
  const use = advice.length ? advise : take;
  const parsed: Fidelity = opaque ? "text" : "fields";
  const fidelity = binary || advice.some((it) => it.beforeRead) ? "bytes" : parsed;
  return (exchange) => {
    needFidelity(exchange.request, fidelity);
    const bytes = read(exchange, scope);
    return isPromise(bytes) ? bytes.then((late) => use(late, exchange)) : use(bytes, exchange);
  };
}

/** The body, through the converters. A string, bytes or a file take any type. */
export function body<S extends Schema = TextSchema>(schema?: S): Arg<Infer<S>, never, Reads<"body", S>> {
  return builtIn({ kind: "body", schema }, compileBody);
}

/** The bytes that were sent, still compressed if they were, as a signature covers them. It may stand beside `body`, `form` or `part`. */
export function rawBody(): Arg<Uint8Array<ArrayBuffer>, never, Reads<"bytes", Schema>> {
  return builtIn({ kind: "rawBody" }, (site, arg) => {
    useBody(site, arg, "bytes");
    return (exchange) => {
      needFidelity(exchange.request, "bytes");
      return bytesOf(exchange, site.scope);
    };
  });
}
