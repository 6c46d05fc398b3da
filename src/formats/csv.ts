/**
 * Writes lists and streams as CSV.
 *
 * @module
 */
import { isObject } from "../schema/shape.ts";
import type { Converter } from "./converter.ts";

/** How {@linkcode csv} writes. */
export interface CsvOptions {
  /** The columns, in order. By default the fields of `returns`, else the keys of a list's items or a stream's first. */
  readonly columns?: readonly string[];
  /** Default `,`. */
  readonly delimiter?: "," | ";" | "\t" | "|";
  /** Starts with a byte order mark, which Excel needs to read UTF-8. */
  readonly bom?: boolean;
}

/** A spreadsheet runs a cell that starts with one of these, also in their full-width forms and after spaces. */
const FORMULA = /^[\t\r\n]|^\s*[-=+@－＝＋＠]/;
/** A bigint arrives as digits in a string, and a negative one is no formula. */
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

function cell(value: unknown): string {
  if (value == null) return "";
  let text = isObject(value) ? JSON.stringify(value) : String(value);
  if (typeof value === "string" && FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)) text = `'${text}`;
  // Every usual delimiter is quoted, as the reader's locale decides which one it splits at.
  return /[",;\t|\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function isRecord(item: unknown): item is Record<string, unknown> {
  return isObject(item) && !Array.isArray(item);
}

function keysOf(items: readonly unknown[]): string[] {
  return [...new Set(items.flatMap((item) => isRecord(item) ? Object.keys(item) : []))];
}

/**
 * A converter for `text/csv`, with RFC 4180 quoting. Text that a spreadsheet would run gets a leading `'`.
 *
 * @example
 * ```ts
 * import { get } from "handspring";
 * import { csv } from "handspring/csv";
 *
 * get("/scores", { converters: [csv()] }, () => [{ name: "Ada", points: -3 }]);
 * ```
 */
export function csv({ columns, delimiter = ",", bom }: CsvOptions = {}): Converter {
  // A row of one empty cell is quoted, since readers skip empty lines.
  const row = (cells: readonly unknown[]): string => (cells.map(cell).join(delimiter) || '""') + "\r\n";
  return {
    types: ["text/csv"],
    sequence({ fields, items }) {
      let header = columns ?? fields ?? (items && keysOf(items));
      let known: Set<string> | undefined;
      const start = (): string => {
        if (known) return "";
        known = new Set(header);
        return (bom ? "\ufeff" : "") + (header?.length ? row(header) : "");
      };
      return {
        item(item) {
          header ??= keysOf([item]);
          const head = start();
          if (!isRecord(item)) return head + row([item].flat());
          const late = !columns && Object.keys(item).find((key) => !known!.has(key) && item[key] !== undefined);
          if (late) throw new TypeError(`The CSV header lacks the column "${late}": declare returns, or give columns`);
          return head + row(header.map((key) => Object.hasOwn(item, key) ? item[key] : undefined));
        },
        end: start,
      };
    },
  };
}
