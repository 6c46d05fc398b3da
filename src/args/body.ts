import { checkDepth } from "../binding/binder.ts";
import { createJudge } from "../binding/judge.ts";
import { Tree, wholeOf } from "../binding/node.ts";
import { LARGE, type Run } from "../binding/run.ts";
import { asBytes } from "../binding/scalars.ts";
import { converterFor } from "../formats/converter.ts";
import type { Bytes } from "../http/body.ts";
import { decodeText } from "../http/charset.ts";
import { unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { chain, each, isPromise, refine } from "../http/maybe.ts";
import { covers, FORM_TYPE, isForm, MULTIPART_TYPE } from "../http/media_type.ts";
import { partFile } from "../http/part.ts";
import { compileConforms } from "../schema/conforms.ts";
import { shapeOf } from "../schema/read.ts";
import { type Infer, type Schema, solid } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { bytesOf, fieldsOf } from "./content.ts";
import { createDocumentReader, isOpaque } from "./document.ts";
import { builtIn, refuse, type Resolve, type Site, useBody } from "./site.ts";
import { schemaOf } from "./value.ts";

function compileBody(site: Site, arg: Arg): Resolve {
  const { scope } = site;
  const { consumes, settings } = scope;
  const { advice, converters } = settings;
  const schema = schemaOf(arg, site);
  const shape = solid(shapeOf(schema));
  const opaque = isOpaque(shape);
  // A page on any site can post a form, so a route takes one only where it names the type.
  const forms = opaque ? [] : [FORM_TYPE, MULTIPART_TYPE].filter((type) => consumes?.includes(type));
  useBody(site, arg, opaque ? "bytes" : forms.length ? "fields" : "document");
  scope.checksType = true;
  for (const type of opaque || shape.type === "unknown" ? [] : consumes ?? []) {
    if (!isForm(type) && !type.includes("*") && !converterFor(converters, type, (it) => it.read)) {
      refuse(site, `no converter reads "${type}". Add one to converters`);
    }
  }
  const reader = createDocumentReader(shape, settings, forms.length > 0);
  const judge = createJudge(schema, { in: "body", name: "" });
  const conforms = compileConforms(schema);

  function parse(bytes: Bytes, exchange: Exchange): unknown {
    const { contentType } = exchange;
    const header = (): string | null => exchange.request.headers.get("content-type");
    if (consumes && !covers(consumes, contentType.type)) throw unsupportedType(header(), consumes);
    if (shape.type === "string") return decodeText(bytes, contentType.parameters.charset);
    if (shape.type === "file") return partFile({ name: "", filename: "", type: header() ?? "", bytes });
    if (opaque) return asBytes(shape, bytes);
    if (!forms.includes(contentType.type) || converterFor(converters, contentType.type, (it) => it.read)) {
      return reader.parse(bytes, contentType, header);
    }
    const fields = fieldsOf(exchange, bytes, settings);
    checkDepth(fields, settings);
    return new Tree(wholeOf(fields));
  }

  function conclude(parsed: unknown, run: Run): unknown {
    return judge(opaque ? parsed : reader.convert(parsed, run), run);
  }

  function advised(sent: Bytes, exchange: Exchange, run: Run): unknown {
    const finish = (parsed: unknown): unknown => conclude(parsed, run);
    const afterRead = advice.map((it) => (value: unknown) => it.afterRead?.(value, exchange));
    if (!sent.length) return chain(each(advice.toReversed(), (it) => it.emptyBody?.(exchange)), finish);
    const bytes = refine(sent, advice.map((it) => (value: Bytes) => it.beforeRead?.(value, exchange)));
    return chain(chain(bytes, (final) => parse(final, exchange)), (parsed) => {
      if (!(parsed instanceof Tree)) return chain(refine(parsed, afterRead), finish);
      // Only the schema makes a value of a tree, so the advice gets it already converted.
      return chain(refine(reader.convert(parsed, run), afterRead), (value) => judge(value, run));
    });
  }

  function take(bytes: Bytes, exchange: Exchange): unknown {
    const run: Run = { path: [], large: bytes.length > LARGE };
    if (advice.length) return advised(bytes, exchange, run);
    return chain(
      bytes.length ? parse(bytes, exchange) : undefined,
      (parsed) => conforms?.(parsed) ? parsed : conclude(parsed, run),
    );
  }

  return (exchange) => {
    const bytes = bytesOf(exchange, scope);
    return isPromise(bytes) ? bytes.then((late) => take(late, exchange)) : take(bytes, exchange);
  };
}

/** The body, through the converters. A string, bytes or a file take any type. */
export function body<S extends Schema = Schema<string>>(schema?: S): Arg<Infer<S>> {
  return builtIn({ kind: "body", schema }, compileBody);
}

/** The body's exact bytes, as a signature covers them. It may stand beside `body`, `form` or `part`. */
export function rawBody(): Arg<Uint8Array<ArrayBuffer>> {
  return builtIn({ kind: "rawBody" }, (site, arg) => {
    useBody(site, arg, "bytes");
    return (exchange) => bytesOf(exchange, site.scope);
  });
}
