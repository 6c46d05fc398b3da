import { decode, encode } from "@msgpack/msgpack";
import type { Converter } from "handspring";

/** Reads and writes MessagePack. A stream is its items one after another, as `decodeMulti` reads them. */
export const msgpack: Converter = {
  types: ["application/msgpack", "application/vnd.msgpack", "application/x-msgpack"],
  // A few bytes can announce a huge array, and no honest one has more items than the body has bytes.
  read: ({ bytes }) => decode(bytes, { maxArrayLength: bytes.length, maxMapLength: bytes.length }),
  write: (value) => encode(value, { ignoreUndefined: true }),
  sequence: () => ({ item: (value) => encode(value, { ignoreUndefined: true }) }),
};
