import type { Args, Resolver } from "../args/arg.ts";
import type { Contract } from "../args/contract.ts";
import type { Undescribed } from "../args/description.ts";
import type { Provision } from "../args/site.ts";
import type { Conversion } from "../binding/conversions.ts";
import type { MaybePromise } from "../common/maybe.ts";
import type { Advice } from "../formats/advice.ts";
import type { Converter } from "../formats/converter.ts";
import type { Context } from "../http/context.ts";
import type { Limits } from "../http/limits.ts";
import type { ProblemDetails } from "../http/problem.ts";
import type { Negotiation } from "../results/negotiation.ts";
import type { ResultHandler } from "../results/plan.ts";
import type { Schema } from "../schema/shape.ts";
import type { Adapter } from "./adapters.ts";
import type { Interceptor } from "./interceptor.ts";
import type { ErrorHandler } from "./on_error.ts";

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
export interface SharedDocs extends Contract {
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  /** Leaves it out of the document. */
  readonly hidden?: boolean;
  /** Further answers, by status. `default` stands for every status that has no entry. */
  readonly responses?: { readonly [status: number]: ResponseDoc; readonly default?: ResponseDoc };
  /** What `advice` does to a route's schemas. Each function gets a declared one, and gives what is on the wire. */
  readonly envelope?: {
    /** What a client sends for a `body`, before `beforeRead` and `afterRead`. */
    body?(schema: Schema): Schema;
    /** What `beforeWrite` makes of a result that goes out as `type`. Without it, that could be anything. */
    result?(schema: Schema, type: string): Schema;
  };
}

/** What `errorFormat` makes. */
export interface ErrorFormat {
  readonly schema: Schema;
  /** Its media type. */
  readonly type: string;
  /** The status for bad arguments. */
  readonly invalid: number;
  /** Gives the answer's text. */
  readonly write: (problem: ProblemDetails, context: Context) => MaybePromise<string>;
}

/** Settings for an app, a group or a route. Lists add up, and the nearest setting wins. */
export interface Config<Description = Undescribed> extends SharedDocs {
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
  /**
   * Interceptors that run before all others, and also for the requests under their scope that no route answers. A list
   * follows the inherited ones. A function gets the inherited list and gives another.
   */
  readonly filters?: readonly Interceptor[] | ((inherited: readonly Interceptor[]) => readonly Interceptor[]);
  /** Made by `provide`. */
  readonly provisions?: readonly Provision[];
  /** Made by `errorFormat`. */
  readonly errorFormat?: ErrorFormat;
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
  /** Only for the type checker. */
  readonly "~description"?: Description;
}
