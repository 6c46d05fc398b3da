import type { MaybePromise } from "../common/maybe.ts";
import { toWire } from "../common/wire.ts";
import type { Converter } from "../formats/converter.ts";
import { JSON_CONVERTER } from "../formats/json.ts";
import { concat } from "../http/body.ts";
import { toBytes } from "../http/charset.ts";
import { essence } from "../http/media_type.ts";
import { type Form, formOf, writerFor } from "./offers.ts";
import { type ResponsePlan, unwritable } from "./plan.ts";
import { labelText } from "./response_head.ts";

export type Body = string | Uint8Array;

/** How a route writes values as one media type. */
export interface Format {
  /** The Content-Type of a body that is text. */
  readonly label: string;
  /** Our own JSON converter writes objects and lists. */
  readonly isJson: boolean;
  /** `fields` are those that `returns` declares for an item. */
  readonly convert: (value: unknown, fields?: readonly string[]) => MaybePromise<Body>;
}

function writeList(converter: Converter, wire: unknown, type: string, fields?: readonly string[]): Body {
  const items = Array.isArray(wire) ? wire : [wire];
  const sequence = converter.sequence!({ type, fields, items });
  const pieces = [...items.map((item) => sequence.item(item)), sequence.end?.() ?? ""];
  return pieces.every((piece) => typeof piece === "string") ? pieces.join("") : concat(pieces.map(toBytes));
}

export function compileFormat(plan: ResponsePlan, offer: string): Format {
  const { converters, selective } = plan;
  const type = essence(offer);
  const writers: Partial<Record<Form, Converter>> = {};

  function writerOf(form: Form, value: unknown): Converter | undefined {
    if (selective) return writerFor(converters, type, form, value);
    writers[form] ??= writerFor(converters, type, form);
    return writers[form];
  }

  return {
    label: labelText(offer),
    isJson: writerFor(converters, type, "list") === JSON_CONVERTER,
    convert(value, fields) {
      const form = formOf(value);
      if (form === "bytes") return toBytes(value as ArrayBuffer);
      const converter = writerOf(form, value);
      if (converter?.write) return converter.write(converter.exact ? value : toWire(value), type);
      if (converter) return writeList(converter, toWire(value), type, fields);
      if (form === "text" || form === "scalar") return String(value);
      throw unwritable(plan, type);
    },
  };
}
