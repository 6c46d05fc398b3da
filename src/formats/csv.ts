/**
 * Writes lists and streams as CSV.
 *
 * @module
 */
import { textual } from "../common/wire.ts";
import { HttpError } from "../http/errors.ts";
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

const BYTE_ORDER_MARK = "\ufeff";

/** Each item with keys of its own widens every row, so a small list can make a table of any size. */
const MAX_MISSING_CELLS = 2 ** 24;

function cell(wire: unknown): string {
  const value = textual(wire);
  if (value == null) return "";
  let text = isObject(value) ? JSON.stringify(value) : String(value);
  if (typeof value === "string" && FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)) text = `'${text}`;
  // Every usual delimiter is quoted, as the reader's locale decides which one it splits at.
  return /[",;\t|\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function isRecord(item: unknown): item is Record<string, unknown> {
  return isObject(item) && !Array.isArray(item) && !ArrayBuffer.isView(item);
}

function keysOf(items: readonly unknown[]): string[] {
  const records = items.filter(isRecord);
  const present = records.flatMap(Object.keys);
  const keys = [...new Set(present)];
  if (keys.length * records.length - present.length > MAX_MISSING_CELLS) {
    throw new HttpError(406, `As CSV, the result is past the limit of ${MAX_MISSING_CELLS} cells that an item lacks`);
  }
  return keys;
}

function checkColumns(item: Record<string, unknown>, columns: ReadonlySet<string>): void {
  const late = Object.keys(item).find((key) => !columns.has(key) && item[key] !== undefined);
  if (late) throw new TypeError(`The CSV header lacks the column "${late}": declare returns, or give columns`);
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
      let header = columns ?? fields;
      if (items) header ??= keysOf(items);
      /** The columns, once the header has been written. */
      let written: Set<string> | undefined;

      function start(): string {
        if (written) return "";
        written = new Set(header);
        const mark = bom ? BYTE_ORDER_MARK : "";
        return header?.length ? mark + row(header) : mark;
      }

      return {
        item(item) {
          header ??= keysOf([item]);
          const head = start();
          if (!isRecord(item)) return head + row([item].flat());
          if (!columns) checkColumns(item, written!);
          return head + row(header.map((key) => Object.hasOwn(item, key) ? item[key] : undefined));
        },
        end: start,
      };
    },
  };
}
