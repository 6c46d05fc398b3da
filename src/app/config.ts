import type { Args, Resolver } from "../args/arg.ts";
import type { Conversion } from "../binding/scalars.ts";
import type { Advice } from "../formats/advice.ts";
import type { Converter } from "../formats/converter.ts";
import type { Limits } from "../http/limits.ts";
import type { Negotiation } from "../results/negotiation.ts";
import type { ResultHandler } from "../results/outlet.ts";
import type { Schema } from "../schema/shape.ts";
import type { Adapter } from "./adapters.ts";
import type { ErrorHandler } from "./errors.ts";
import type { Interceptor } from "./interceptor.ts";

/** An answer that a route can give besides its result. */
export interface ResponseDoc {
  readonly description?: string;
  /** Its body. With none, a 2xx has the route's result, and a status of 400 or more has problem details. */
  readonly schema?: Schema;
  /** Its media types, where they are not those that negotiation would offer. */
  readonly type?: string | readonly string[];
  /** Its body is a stream of items. For the result, an async generator or a stream's type in `produces` tells that. */
  readonly stream?: boolean;
  /** The headers that it has, by name. */
  readonly headers?: Readonly<Record<string, Schema>>;
}

/** What OpenAPI says of every route in a scope. None of it changes how a request is handled. */
export interface SharedDocs {
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  /** Leaves it out of the document. */
  readonly hidden?: boolean;
  /** Alternatives, each with the names of its security schemes and their scopes. `[]` is public. */
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
  /** Further answers, by status. */
  readonly responses?: Readonly<Record<number, ResponseDoc>>;
  /** What `advice` does to a route's schemas. Each function gets a declared one, and gives what is on the wire. */
  readonly envelope?: {
    /** What a client sends for a `body`, before `beforeRead` and `afterRead`. */
    body?(schema: Schema): Schema;
    /** What `beforeWrite` makes of a result that goes out as `type`. Without it, that could be anything. */
    result?(schema: Schema, type: string): Schema;
  };
}

/** Settings for an app, a group or a route. Lists add up, and the nearest setting wins. */
export interface Config extends SharedDocs {
  /** Settings that come as a bundle, such as `sessions()` and `views()`. They apply before those beside them. */
  readonly use?: readonly Config[];
  /** Give values for arguments of your own. */
  readonly resolvers?: readonly Resolver[];
  /** Read text in ways of your own. */
  readonly conversions?: readonly Conversion[];
  /** A list adds converters, and replaces those of the same type. A function gets the inherited list and gives another. */
  readonly converters?: readonly Converter[] | ((inherited: readonly Converter[]) => readonly Converter[]);
  /** Write results of your own kinds. */
  readonly results?: readonly ResultHandler[];
  /** Run the targets of `mount`. */
  readonly adapters?: readonly Adapter[];
  /** Hooks around the converters. */
  readonly advice?: readonly Advice[];
  /** Hooks around the handler. */
  readonly interceptors?: readonly Interceptor[];
  /** Made by `onError`. */
  readonly errors?: readonly ErrorHandler[];
  /** Arguments that fill the model before the handler runs, outer scopes first. A name that is set is kept. */
  readonly model?: Args;
  /** Bounds on what a client may send. */
  readonly limits?: Partial<Limits>;
  /** Cache-Control for a success that sets none. With `no-store`, for every answer. */
  readonly cache?: string;
  /** Milliseconds until the answer is a 503 and the context's signal aborts. A stream only has to start in time. */
  readonly timeout?: number;
  /** Lets a URL name the format. */
  readonly negotiation?: Negotiation;
  /** Also validates results against `returns`, and answers 500 where one fails. For development. */
  readonly validateResults?: boolean;
}
