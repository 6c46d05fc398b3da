// This folder holds the converters, each of which reads or writes one format: JSON, forms, event streams, CSV and XML.
// This file says what a converter is, and how one is found for a media type.
import type { MaybePromise } from "../common/maybe.ts";
import type { Limits } from "../http/limits.ts";
import { covers } from "../http/media_type.ts";

/** A body, or one part of it, for a {@linkcode Converter} to read. */
export interface Payload {
  /** The media type, in lower case and without parameters. */
  readonly type: string;
  /** The parameters of its Content-Type, such as `charset`. */
  readonly parameters: Readonly<Record<string, string | undefined>>;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The route's limits. */
  readonly limits: Limits;
  /** Decodes by the byte order mark, else the declared charset, else `charset`, else UTF-8. Invalid bytes are a 400. */
  text(charset?: string): string;
}

/** What a {@linkcode Converter} is told of the items that it is about to write. */
export interface SequenceInfo {
  /** The negotiated media type. */
  readonly type: string;
  /** The fields that `returns` declares for an item. */
  readonly fields: readonly string[] | undefined;
  /** All the items, where the result is a list and not a stream. */
  readonly items?: readonly unknown[];
  /** The request's `Accept`, where the result is a stream. */
  readonly accept?: string | null;
}

/** The fields of a server-sent event, other than its data. */
export interface EventFields {
  /** The event's type. */
  readonly event?: string | undefined;
  /** What the client sends back as `Last-Event-ID`. */
  readonly id?: string | number | undefined;
  /** Milliseconds that the client waits before it reconnects. */
  readonly retry?: number | undefined;
}

/** Writes the items of one list or stream. */
export interface Sequence {
  item(value: unknown, fields?: EventFields): string | Uint8Array;
  /** What follows the last item. It is left out after an error. */
  end?(): string | Uint8Array;
  /** Sent while a stream is quiet, to keep the connection open. */
  readonly heartbeat?: string;
  /** The Content-Type of a stream, where it is not the negotiated one. */
  readonly type?: string;
}

/** Reads and writes the media types that it names. */
export interface Converter {
  /** In the order that they are offered. A range such as `application/*+json` is matched, and never offered. */
  readonly types: readonly string[];
  /**
   * It gets each Date, bigint, Map and Set as it is. Its types are never offered: a client has to ask for its `+json`
   * type by name, and gets that wherever a route without `produces` would write JSON.
   */
  readonly exact?: boolean;
  /** Gives the value to validate. What it throws is a 400, unless it is an `HttpError`. */
  read?(payload: Payload): unknown;
  /** Whether it can write a result. By default it can write any. */
  supports?(value: unknown): boolean;
  /** Gets the result with each Date, bigint, Map and Set in its JSON form. */
  write?(value: unknown, type: string): MaybePromise<string | Uint8Array>;
  /** Starts a stream. A converter with no `write` also writes lists this way. */
  sequence?(info: SequenceInfo): Sequence;
}

/** The last converter for a type wins, so that a nearer one replaces it. */
export function converterFor(
  converters: readonly Converter[],
  type: string,
  able: (converter: Converter) => unknown,
): Converter | undefined {
  return converters.findLast((converter) => able(converter) && covers(converter.types, type));
}

export function concreteTypes(converters: readonly Converter[]): string[] {
  const offered = converters.filter(({ exact }) => !exact);
  return [...new Set(offered.flatMap(({ types }) => types.filter((type) => !type.includes("*"))))];
}
