// What a call takes, from what a route's arguments read.
import type { Input } from "../../../mod.ts";
import type { BodyInput } from "./body.ts";
import type { PathInput } from "./pattern.ts";

/** The intersection of what some functions take. A union within one of them stays one. */
type Taken<Functions> = [Functions] extends [(value: infer All) => void] ? All : never;

type Takes<Read extends Input> = Read extends unknown ? (fields: Read["fields"]) => void : never;

/** The fields of some arguments together. */
type Merged<Read extends Input> = [Read] extends [never] ? unknown : Taken<Takes<Read>>;

type From<Read extends Input, Source> = Read extends unknown ? Read["source"] extends Source ? Read : never : never;

/** A name and its text cannot say `null`. The binder reads a blank as `null` wherever that is not a string. */
type WithoutNull<T> = null extends T ? unknown extends T ? T : Exclude<T, null> | (string extends T ? never : "") : T;

type Texts<Fields> = Fields extends unknown ? { [K in keyof Fields]: WithoutNull<Fields[K]> } : never;

type Binary = Blob | ArrayBuffer | ArrayBufferView;

type Without<Fields, Names> = Fields extends unknown ? { [K in keyof Fields as K extends Names ? never : K]: Fields[K] }
  : never;

/** Nothing is left of a source in which there are no fields. */
type Some<Source, Fields> = (Fields extends unknown ? keyof Fields : never) extends never ? never
  : Input<Source, Fields>;

/** A `param` is a path variable if the pattern has its name. Otherwise it goes in the query, or with files in the form. */
type ParamSource<Fields> = [Extract<Fields[keyof Fields], Binary | Binary[]>] extends [never] ? "query" : "form";

type CredentialName = "authorization" | "Authorization" | "cookie" | "Cookie";

/** A browser sends its own cookies, and a token often comes from the client's `headers`. */
type Headers<Fields> = Fields extends unknown
  ? Without<Fields, CredentialName> & { [K in keyof Fields as K extends CredentialName ? K : never]?: Fields[K] }
  : never;

type PlacedText<Source, Fields, Path, HasHeaders> = Source extends "path" ? never
  : Source extends "param" ? Some<ParamSource<Fields>, Without<Fields, keyof Path>>
  : Source extends "cookies" ? Input<Source, Partial<Fields>>
  : Source extends "headers" ? Input<Source, Headers<Fields>>
  : Source extends "credentials" ? Input<"headers", HasHeaders extends true ? Partial<Fields> : Headers<Fields>>
  : Input<Source, Fields>;

/** Moves what an argument reads to where a call gives it. */
type Placed<Read extends Input, Path, Consumes, HasHeaders, Sources> = Read extends unknown
  ? Read["source"] extends "body" | "bytes" | "form" | "parts"
    ? BodyInput<Read["source"], Read["fields"], Consumes, Sources>
  : PlacedText<Read["source"], Read["fields"], Path, HasHeaders>
  : never;

type NoFields = Record<never, never>;

/** One member of the input, which may be left out if all its fields may. It is a parameter, for `Taken`. */
type Section<Source extends string, Fields> = NoFields extends Fields
  ? (section: { [K in Source]?: Texts<Fields> }) => void
  : (section: { [K in Source]: Texts<Fields> }) => void;

type BodySection<Body> = undefined extends Body ? (section: { body?: Body }) => void
  : (section: { body: Body }) => void;

type Sections<Read extends Input, Source = Read["source"]> = Source extends "body"
  ? BodySection<From<Read, Source>["fields"]>
  : Section<Source & string, Merged<From<Read, Source>>>;

/** Makes one plain object of the sections, for hovers and messages. */
type Joined<All> = All extends unknown ? { [K in keyof All]: All[K] } : never;

type InputWith<Path, Read extends Input, Consumes, HasHeaders> = Joined<
  Taken<Sections<Some<"path", Path> | Placed<Read, Path, Consumes, HasHeaders, Read["source"]>>>
>;

/** The input of a call, grouped by source. */
export type CallInput<Pattern, Read extends Input, Consumes, HasHeaders> = InputWith<
  PathInput<Pattern, Merged<From<Read, "path" | "param">>>,
  Read,
  Consumes,
  HasHeaders
>;
