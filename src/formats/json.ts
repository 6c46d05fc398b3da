import { HttpError } from "../http/errors.ts";
import { pastLimit } from "../http/limits.ts";
import { JSON_TYPE } from "../http/media_type.ts";
import type { Converter } from "./converter.ts";

/** Most documents have fewer brackets in all than the limit, and counting them is much faster than following them. */
function hasMoreBrackets(text: string, limit: number): boolean {
  let count = 0;
  for (const bracket of ["{", "["]) {
    for (let at = -1; (at = text.indexOf(bracket, at + 1)) >= 0;) if (++count > limit) return true;
  }
  return false;
}

function nestsDeeper(text: string, limit: number): boolean {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      while (++at < text.length && text[at] !== '"') if (text[at] === "\\") at++;
    } else if (char === "{" || char === "[") {
      if (++depth > limit) return true;
    } else if (char === "}" || char === "]") depth--;
  }
  return false;
}

/** Where malformed JSON goes wrong. Runtimes word this differently, and some do not say. */
function faultIn(text: string): number {
  let at = 0;
  const eat = (token: RegExp): boolean => {
    token.lastIndex = at;
    const found = token.test(text);
    if (found) at = token.lastIndex;
    return found;
  };
  const sign = (char: string): boolean => eat(/[ \t\r\n]*/y) && text[at] === char && ++at > 0;
  const string = (): boolean => {
    if (!sign('"')) return false;
    while (eat(/[ !#-[\]-\uffff]+|\\(["\\/bfnrt]|u[\da-fA-F]{4})/y));
    return eat(/"/y);
  };
  const list = (item: () => boolean, close: string): boolean => {
    if (sign(close)) return true;
    do if (!item()) return false; while (sign(","));
    return sign(close);
  };
  const value = (): boolean => {
    if (sign("{")) return list(() => string() && sign(":") && value(), "}");
    if (sign("[")) return list(value, "]");
    return text[at] === '"' ? string() : eat(/true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y);
  };
  if (value()) sign("");
  return at;
}

function malformed(text: string): HttpError {
  const at = faultIn(text);
  const before = text.slice(0, at);
  const line = before.length - before.replaceAll("\n", "").length + 1;
  const found = at < text.length ? JSON.stringify(String.fromCodePoint(text.codePointAt(at)!)) : "end";
  const where = `line ${line}, column ${at - before.lastIndexOf("\n")}`;
  return new HttpError(400, `Malformed JSON: unexpected ${found} at ${where}`);
}

export function toJson(value: unknown): string {
  return JSON.stringify(value) ?? "null";
}

export const JSON_CONVERTER: Converter = {
  types: [JSON_TYPE, "application/*+json"],
  read(payload) {
    const { limits } = payload;
    const text = payload.text();
    if (hasMoreBrackets(text, limits.depth) && nestsDeeper(text, limits.depth)) {
      throw pastLimit(400, "The nesting", "depth", limits);
    }
    try {
      return JSON.parse(text);
    } catch {
      throw malformed(text);
    }
  },
  write: toJson,
  sequence() {
    let count = 0;
    return { item: (value) => (count++ ? "," : "[") + toJson(value), end: () => count ? "]" : "[]" };
  },
};
