// One offered language: where its messages come from, and in which order they are asked.
import { fallbacksOf } from "./accept_language.ts";
import { createFormatter, type Formatter, type Message, type Messages } from "./messages.ts";

/** Messages by language tag. */
export type MessagesByLanguage = Readonly<Record<string, Messages>>;

export interface Language {
  /** As it was offered. */
  readonly tag: string;
  readonly formatter: Formatter;
  /** The app's own. */
  readonly messages: ReadonlyMap<string, Message>;
  /** For whatever neither the app nor the schema has a message for. */
  readonly catalogue: ReadonlyMap<string, Message>;
  /** The most segments that a key of the app's has, and so the most of a field's name that could match. */
  readonly keyDepth: number;
}

/** `de-CH` has the messages of `de`, and its own over them. A map, since clients choose some of the keys asked for. */
function gather(tag: string, sources: readonly MessagesByLanguage[]): Map<string, Message> {
  const all = sources.flatMap((source) => Object.entries(source));
  const entriesFor = (wanted: string): [string, Message][] =>
    all.filter(([name]) => name.toLowerCase() === wanted).flatMap(([, messages]) => Object.entries(messages));
  return new Map(fallbacksOf(tag).reverse().flatMap(entriesFor));
}

export function createLanguage(tag: string, own: MessagesByLanguage, catalogues: MessagesByLanguage[]): Language {
  const messages = gather(tag, [own]);
  return {
    tag,
    formatter: createFormatter(tag),
    messages,
    catalogue: gather(tag, catalogues),
    keyDepth: [...messages.keys()].reduce((most, key) => Math.max(most, key.split(".").length), 1),
  };
}

export function firstOf(messages: ReadonlyMap<string, Message>, keys: readonly string[]): Message | undefined {
  const key = keys.find((it) => messages.has(it));
  return key === undefined ? undefined : messages.get(key);
}
