import type { MaybePromise } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";

/** Hooks around the converters. A hook that returns `undefined` changes nothing. */
export interface Advice {
  /** Gets a `body`'s bytes before a converter does, and may give others: to decrypt or decompress, say. */
  beforeRead?(bytes: Uint8Array<ArrayBuffer>, context: Context): MaybePromise<Uint8Array<ArrayBuffer> | void>;
  /** Gets a `body` after it is read and before it is validated. */
  afterRead?(value: unknown, context: Context): unknown;
  /** Gives the value to validate where a `body` is empty. */
  emptyBody?(context: Context): unknown;
  /** Gets a result after negotiation and after `returns`, and gives the value to write. */
  beforeWrite?(value: unknown, context: Context, answer: { readonly type: string; readonly status: number }): unknown;
}
