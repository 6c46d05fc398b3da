import type { Converter } from "./converter.ts";
import { toJson } from "./json.ts";

export const NDJSON_TYPE = "application/x-ndjson";
export const EVENTS_TYPE = "text/event-stream";

export const NDJSON_CONVERTER: Converter = {
  types: [NDJSON_TYPE, "application/ndjson"],
  sequence: () => ({ item: (value) => toJson(value) + "\n" }),
};

export const EVENTS_CONVERTER: Converter = {
  types: [EVENTS_TYPE],
  sequence: () => ({
    heartbeat: ":\n\n",
    item(data, fields = {}) {
      let text = "";
      for (const name of ["event", "id", "retry"] as const) {
        if (fields[name] !== undefined) text += `${name}: ${fields[name]}\n`;
      }
      if (data === undefined) return text + "\n";
      return `${text}data: ${typeof data === "string" ? data.replace(/\r\n?|\n/g, "\ndata: ") : toJson(data)}\n\n`;
    },
  }),
};
