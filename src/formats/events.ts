import { textual } from "../common/wire.ts";
import type { Converter } from "./converter.ts";
import { toJson } from "./json.ts";

export const NDJSON_TYPE = "application/x-ndjson";
export const EVENTS_TYPE = "text/event-stream";

/** In `Accept`, it asks that a string be written as JSON too. Otherwise no client could tell "1" from 1. */
export const JSON_EVENTS = "text/event-stream;data=json";

export const NDJSON_CONVERTER: Converter = {
  types: [NDJSON_TYPE, "application/ndjson"],
  sequence: () => ({ item: (value) => toJson(value) + "\n" }),
};

function dataLines(data: unknown): string {
  return typeof data === "string" ? data.replace(/\r\n?|\n/g, "\ndata: ") : toJson(data);
}

export const EVENTS_CONVERTER: Converter = {
  types: [EVENTS_TYPE],
  sequence: ({ accept }) => ({
    heartbeat: ":\n\n",
    item(data, fields = {}) {
      let text = "";
      for (const name of ["event", "id", "retry"] as const) {
        if (fields[name] !== undefined) text += `${name}: ${fields[name]}\n`;
      }
      // EventSource drops an event that has no data line, which is right for a bare id or retry.
      if (data === undefined) return text + (fields.event === undefined ? "\n" : "data: \n\n");
      const lines = accept?.includes(JSON_EVENTS) ? toJson(data) : dataLines(textual(data));
      return `${text}data: ${lines}\n\n`;
    },
  }),
};
