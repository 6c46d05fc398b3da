import { createBinder } from "../binding/binder.ts";
import { createJudge } from "../binding/judge.ts";
import type { Run } from "../binding/run.ts";
import { blank } from "../binding/run.ts";
import { HttpError, quote, unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { attempt, chain, each } from "../http/maybe.ts";
import { JSON_TYPE, MULTIPART_TYPE, parseMediaType } from "../http/media_type.ts";
import type { Part } from "../http/multipart.ts";
import { partField, partText } from "../http/part.ts";
import { shapeOf } from "../schema/read.ts";
import { isList, members, type Schema, type Shape, solid, UNKNOWN } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { partsOf, withBytes } from "./content.ts";
import { asBytes, createDocumentReader } from "./document.ts";
import { type ArgSettings, builtIn, type Resolve, type Site, useBody } from "./site.ts";
import { type NameOptions, schemaOf, type ValueArg } from "./value.ts";

type ReadPart = (part: Part, charset: string | undefined, run: Run) => unknown;

function isStructured(shape: Shape): boolean {
  return members(shape).some((member) => "rest" in member);
}

function compileOne(shape: Shape, name: string, settings: ArgSettings): ReadPart {
  const { type } = solid(shape);
  if (type === "bytes") return ({ bytes }) => asBytes(shape, bytes);
  if (!isStructured(shape)) {
    const bind = createBinder(settings).compile(shape, name);
    const takesFile = members(shape).some((member) => member.type === "file" || member.type === "unknown");
    return (part, charset, run) => {
      const field = takesFile ? partField(part, charset) : { name, value: partText(part, charset) };
      return bind({ values: [field] }, run);
    };
  }
  const reader = createDocumentReader(shape, settings);
  return (part, _, run) => {
    if (!part.bytes.length) return;
    // FormData cannot give a string part a type.
    const parse = (): unknown => reader.parse(part.bytes, parseMediaType(part.type || JSON_TYPE), () => part.type);
    const parsed = attempt(parse, (error) => {
      if (!(error instanceof HttpError)) throw error;
      throw new HttpError(error.status, `In the part ${quote(name)}: ${error.detail}`, { cause: error });
    });
    return chain(parsed, (value) => reader.convert(value, run));
  };
}

/** A list is one part for each item, or one document that holds them all. */
function compileMany(shape: Shape, name: string, settings: ArgSettings) {
  const list = solid(shape);
  const readWhole = compileOne(shape, name, settings);
  const item = isList(list) && !list.items.length ? list.rest ?? UNKNOWN : undefined;
  const readItem = item && compileOne(item, name, settings);
  const holdsAll = (part: Part): boolean => {
    const raw = members(item!).some(({ type }) => type === "file" || type === "bytes");
    const json = /json/i.test(part.type) || (!part.type && isStructured(item!));
    return !raw && json && /^\s*\[/.test(new TextDecoder().decode(part.bytes.subarray(0, 64)));
  };
  return (parts: readonly Part[], charset: string | undefined, run: Run): unknown => {
    if (!readItem || (parts.length === 1 && holdsAll(parts[0]!))) return readWhole(parts[0]!, charset, run);
    const values: unknown[] = [];
    const done = each(parts, (part) => {
      run.path.push(values.length);
      return chain(readItem(part, charset, run), (value) => {
        run.path.pop();
        if (value != null) values.push(value);
      });
    });
    return chain(done, () => list.type === "set" ? new Set(values) : values);
  };
}

function compilePart(site: Site, arg: ValueArg): Resolve {
  const schema = schemaOf(arg, site);
  const shape = shapeOf(schema);
  const name = arg.options?.name ?? site.name;
  useBody(site, arg, shape.optional ? "fields" : "form");
  const read = compileMany(shape, name, site.scope.settings);
  const judge = createJudge(schema, { in: "part", name });

  return (exchange: Exchange) =>
    withBytes(exchange, site.scope, (bytes) => {
      const { type, parameters } = exchange.contentType;
      if (bytes.length && type !== MULTIPART_TYPE && !shape.optional) {
        throw unsupportedType(exchange.request.headers.get("content-type"), [MULTIPART_TYPE]);
      }
      const all = bytes.length && type === MULTIPART_TYPE ? partsOf(exchange, bytes) : [];
      const parts = all.filter((part) => part.name === name || part.name === `${name}[]`);
      const run: Run = { path: [] };
      return chain(
        parts.length ? read(parts, parameters.charset, run) : undefined,
        (input) => judge(input === "" && shape.defaulted ? blank(shape) : input, run),
      );
    });
}

/** One part of a multipart body: a file, text, or an object through the converters (JSON if it has no type). */
export function part<T = string>(schema?: Schema<T>, options?: NameOptions): Arg<NoInfer<T>> {
  return builtIn({ kind: "part", schema, options }, compilePart);
}
