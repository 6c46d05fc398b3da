import type { Conversion } from "../binding/conversions.ts";
import type { Translator } from "../binding/translation.ts";
import { misdeclared } from "../common/messages.ts";
import type { Advice } from "../formats/advice.ts";
import type { Converter } from "../formats/converter.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Limits } from "../http/limits.ts";
import type { Field } from "../http/urlencoded.ts";
import type { Arg, ArgSite, Resolver } from "./arg.ts";

/** Gives an argument's value or a `Failure`, or a promise of either. */
export type Resolve = (exchange: Exchange) => unknown;

/** What `provide` makes: something that stands in for an argument. */
export interface Provision {
  /** The argument that is replaced, by identity. */
  readonly arg: object;
  /** The argument that is used in its place. */
  readonly standIn: (site: ArgSite) => Arg;
  /** It outranks the provisions of nearer scopes. */
  readonly overrides?: boolean;
}

export interface ArgSettings {
  /** The one that counts comes first. */
  readonly provisions: readonly Provision[];
  readonly limits: Limits;
  readonly resolvers: readonly Resolver[];
  readonly conversions: readonly Conversion[];
  readonly converters: readonly Converter[];
  readonly advice: readonly Advice[];
  readonly translator?: Translator | undefined;
  /** Made by `methodOverride`. `reserve` marks the field of a form that is meant for it. */
  readonly methodOverride?: { reserve(fields: Field[]): Field[] } | undefined;
  /** Tells the developer of a doubtful declaration, which must not stop a released app from starting. */
  readonly warn: (message: string) => void;
}

/** `bytes` goes with any use but `stream`. A `document` is read by a converter, and so is never a `form`. */
export type BodyUse = "bytes" | "fields" | "form" | "document" | "stream";

export interface PathVariable {
  /** It may span segments. */
  readonly many: boolean;
  /** Its segment, counted from the end if negative, where the pattern fixes that. */
  readonly position: number | undefined;
}

/** What all the arguments of one route share, its interceptors' too. */
export interface Scope {
  readonly route: string;
  readonly settings: ArgSettings;
  /** `undefined` where another router has the pattern. */
  readonly variables?: ReadonlyMap<string, PathVariable>;
  readonly consumes?: readonly string[];
  /** The route only answers GET and HEAD. */
  readonly bodiless?: boolean;
  /** The route has a timeout, after which no further argument may start. */
  readonly timed?: boolean;
  readonly uses: { readonly use: BodyUse; readonly arg: object; readonly name: string }[];
  /** For each argument that reads a query or a form, whether it reads a key. */
  keyReaders?: ((key: string) => boolean)[];
  /** Set by an argument that needs `;` taken out of the path. */
  matrix?: boolean;
  /** Set by an argument that checks `consumes` itself, as only it can tell an empty body. */
  checksType?: boolean;
  /** The provisions whose stand-ins are being compiled. */
  providing?: readonly Provision[];
  /** The model provider of a name. */
  provider?: (name: string) => Compiled | undefined;
}

export interface Compiled {
  resolve: Resolve;
  /** It may read the body. */
  body: boolean;
  /** What it derives without the body, which can run before any argument reads that. */
  readonly early: Resolve[];
}

/** One argument while it compiles. */
export interface Site extends ArgSite, Compiled {
  readonly scope: Scope;
  /** Another argument, by its key or itself, resolved once for both. */
  readonly sibling: (reference: string | object) => Compiled;
}

export const COMPILE = Symbol.for("handspring.compile");

/** An argument that brings its own resolver, so that a bundle holds only those that are used. */
export interface BuiltIn extends Arg {
  readonly [COMPILE]: (site: Site) => Resolve;
}

export function builtIn<Value, Variable extends string = never, Data extends Arg = Arg>(
  data: Data,
  compile: (site: Site, arg: Data) => Resolve,
): Arg<Value, Variable> {
  const arg = { ...data, [COMPILE]: (site: Site): Resolve => compile(site, arg) };
  return arg as Arg as Arg<Value, Variable>;
}

export function refuse(site: ArgSite, problem: string): never {
  misdeclared(`${site.route}, argument "${site.name}"`, problem);
}

/** Makes a site wait for what another argument waits for. */
export function dependOn(site: Compiled, other: Compiled): Resolve {
  site.body ||= other.body;
  site.early.push(...other.early);
  return other.resolve;
}

export function useBody(site: Site, arg: object, use: BodyUse): void {
  for (const other of site.scope.uses) {
    const pair = [use, other.use];
    if (other.arg === arg) continue;
    if (pair.includes("stream")) {
      refuse(site, `cannot share a streamed body with "${other.name}". Read the other from the query or a header`);
    }
    if (pair.includes("form") && pair.includes("document")) {
      refuse(site, `cannot share the body with "${other.name}", as no body is both a form and a document. Use part()`);
    }
  }
  site.scope.uses.push({ use, arg, name: site.name });
  site.body = true;
}
