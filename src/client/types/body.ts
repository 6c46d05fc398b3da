// What a call takes for a body, and when it has to name the Content-Type.
import type { Input } from "../../../mod.ts";

type Binary = Blob | ArrayBuffer | ArrayBufferView;
type Raw = string | Blob | ArrayBuffer | Uint8Array | ReadableStream<Uint8Array>;
type JsonType = "application/json" | `application/${string}+json`;
type FormType = "application/x-www-form-urlencoded" | "multipart/form-data";

/** The types that a range in `consumes` covers. */
type Covered<Range> = Range extends "*/*" ? string : Range extends `${infer Type}/*` ? `${Type}/${string}` : Range;

type Typed<Types> = Input<"headers", { "content-type": Covered<Types> }>;

/** The call need not name a type if the `Usual` one, which the client would choose by itself, is consumed. */
type TypedUnless<Usual, Consumes> = [Consumes] extends [never] ? never
  : string extends Consumes ? never
  : Usual extends Covered<Consumes> ? Input<"headers", { "content-type"?: Covered<Consumes> }>
  : Typed<Consumes>;

type KindOf<Body> = Body extends string ? string extends Body ? "text" : "choice"
  : Body extends Binary ? "bytes"
  : Body extends null | undefined ? never
  : "document";

/** The client writes JSON and forms. A document of any other type is the caller's to write. */
type Document<Body, Consumes> = [Consumes] extends [never] ? Body
  : [Extract<JsonType | FormType, Covered<Consumes>> | Extract<Consumes, JsonType>] extends [never] ? Raw
  : Body;

/** A string goes as text. So where a converter has to read it, as for a picklist, the call says that it is JSON. */
type BodyInputs<Body, Kind, Consumes> = [Kind] extends ["document"]
  ? Input<"body", Document<Body, Consumes>> | TypedUnless<"application/json", Consumes>
  : [Kind] extends ["text"] ? Input<"body", Exclude<Body, null>> | TypedUnless<"text/plain", Consumes>
  : [Kind] extends ["bytes"] ? Input<"body", Exclude<Body, null>> | TypedUnless<"application/octet-stream", Consumes>
  : Input<"body", Body> | Typed<[Consumes] extends [never] ? "application/json" : Consumes>;

/** What a call sends for an argument that reads the body. `Sources` are those of all the route's arguments. */
export type BodyInput<Source, Fields, Consumes, Sources> = Source extends "body"
  ? BodyInputs<Fields, KindOf<Fields>, Consumes>
  : Source extends "bytes"
    ? Sources & ("body" | "form" | "parts") extends never ? Input<"body", Raw> | TypedUnless<"", Consumes> : never
  : "parts" extends Sources ? Input<Source, Fields>
  : Input<Source, Fields> | TypedUnless<"application/x-www-form-urlencoded", Consumes>;
