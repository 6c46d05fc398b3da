import { createBinder } from "../binding/binder.ts";
import { createJudge } from "../binding/judge.ts";
import { toIndex } from "../binding/lists.ts";
import { blank, LARGE, type Run } from "../binding/run.ts";
import { asBytes } from "../binding/scalars.ts";
import { HttpError, quote, unsupportedType } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Limits } from "../http/limits.ts";
import { attempt, chain, each } from "../http/maybe.ts";
import { JSON_TYPE, MULTIPART_TYPE, parseMediaType } from "../http/media_type.ts";
import type { Part } from "../http/multipart.ts";
import { partField, partText } from "../http/part.ts";
import { shapeOf } from "../schema/read.ts";
import { type Infer, isList, members, type Schema, type Shape, solid, UNKNOWN } from "../schema/shape.ts";
import type { Arg } from "./arg.ts";
import { partsOf, withBytes } from "./content.ts";
import { createDocumentReader } from "./document.ts";
import { type ArgSettings, builtIn, type Resolve, type Site, useBody } from "./site.ts";
import { type NameOptions, schemaOf, type ValueArg } from "./value.ts";

type ReadPart = (part: Part, charset: string | undefined, run: Run) => unknown;

function isStructured(shape: Shape): boolean {
  return members(shape).some((member) => "rest" in member);
}

function compileOne(shape: Shape, name: string, settings: ArgSettings): ReadPart {
  const { type } = solid(shape);
  if (type === "bytes") return ({ bytes }) => asBytes(shape, bytes);
  const structured = isStructured(shape);
  const takesFile = members(shape).some((member) => member.type === "file" || member.type === "unknown");
  const bind = createBinder(settings).compile(shape, name);
  const reader = createDocumentReader(shape, settings);
  // Where the schema leaves it open, the part's own label says what it is.
  const isDocument = (part: Part): boolean =>
    type === "unknown" ? /json/i.test(part.type) : structured && !(takesFile && part.filename !== undefined);
  return (part, charset, run) => {
    if (!isDocument(part)) {
      return bind({ values: [takesFile ? partField(part, charset) : { name, value: partText(part, charset) }] }, run);
    }
    if (!part.bytes.length) return;
    // FormData cannot give a string part a type.
    const label = parseMediaType(part.type || JSON_TYPE);
    const parameters = { charset, ...label.parameters };
    const parse = (): unknown => reader.parse(part.bytes, { ...label, parameters }, () => part.type);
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

/** Clients name the parts of a list `a`, `a[]` or `a[0]`. */
function partsNamed(all: readonly Part[], name: string, limits: Limits): Part[] {
  const found = all.flatMap((part) => {
    const match = part.name.startsWith(name) && /^(?:\[(\d*)\])?$/.exec(part.name.slice(name.length));
    return match ? [{ part, index: toIndex(match[1] || "0", limits) }] : [];
  });
  return found.sort((a, b) => a.index - b.index).map(({ part }) => part);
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
      const all = bytes.length && type === MULTIPART_TYPE ? partsOf(exchange, bytes, site.scope.settings) : [];
      const parts = partsNamed(all, name, site.scope.settings.limits);
      const run: Run = { path: [], large: bytes.length > LARGE };
      return chain(
        parts.length ? read(parts, parameters.charset, run) : undefined,
        (input) => judge(input === "" && shape.defaulted ? blank(shape) : input, run),
      );
    });
}

/** One part of a multipart body: a file, text, or an object through the converters (JSON if it has no type). */
export function part<S extends Schema = Schema<string>>(schema?: S, options?: NameOptions): Arg<Infer<S>> {
  return builtIn({ kind: "part", schema, options }, compilePart);
}
