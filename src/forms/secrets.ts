// Schema libraries quote the value in their messages, which would put a password back on the page.
import { fixedMessagesOf, RECEIVED, WITHHELD } from "../binding/secrets.ts";
import { isObject, members, type Schema } from "../schema/shape.ts";
import type { Slot } from "./slot.ts";

/** Each message is searched for its own field's text, and for this many other secrets. */
const MAX_SECRETS = 20;
/** Shorter text is part of a message by chance, unless it is quoted. */
const MIN_TELLING_LENGTH = 4;

/** The keys under which a place may hold something. */
function keysIn({ content: { node, value }, description, isList }: Slot): Set<string> {
  const declared = members(description.shape).flatMap((it) => it.type === "object" ? [...it.fields.keys()] : []);
  const isRecord = isObject(value) && !isList && !ArrayBuffer.isView(value);
  return new Set([...node?.below ? declared : [], ...isRecord ? Object.keys(value) : []]);
}

/** `seen` is for a stored value that `into` kept, which may refer to itself. */
function* secretsIn(slot: Slot, seen: Set<unknown>): Generator<string> {
  const { value } = slot.content;
  if (isObject(value) && seen.has(value)) return;
  seen.add(value);
  if (slot.isSecret) yield* slot.texts.filter(Boolean);
  const fields = [...keysIn(slot)].flatMap((key) => slot.child(key) ?? []);
  for (const child of [...fields, ...slot.rows]) yield* secretsIn(child, seen);
}

function firstSecrets(root: Slot): string[] {
  const secrets: string[] = [];
  for (const secret of secretsIn(root, new Set())) {
    secrets.push(secret);
    if (secrets.length === MAX_SECRETS) break;
  }
  return secrets;
}

function repeats(message: string, text: string): boolean {
  const secret = text.trim();
  return !!secret && message.includes(secret.length < MIN_TELLING_LENGTH ? `"${secret}"` : secret);
}

/** Gives a function that keeps as much of a message as repeats no secret. */
export function createCensor(root: Slot, schema: Schema): (message: string, slot: Slot) => string {
  const all = firstSecrets(root);
  let fixedMessages: Set<unknown> | undefined;
  return (message, slot) => {
    if (!all.length && !slot.isSecret) return message;
    fixedMessages ??= fixedMessagesOf(schema);
    if (fixedMessages.has(message)) return message;
    const secrets = slot.isSecret ? [...slot.texts.slice(0, 1), ...all] : all;
    const leaks = (text: string): boolean => secrets.some((secret) => repeats(text, secret));
    // A rule on a whole object may quote all of it, escaped or cut short.
    const quotesObject = /[{[]/.test(RECEIVED.exec(message)?.[0] ?? "");
    if (!slot.isSecret && !quotesObject && !leaks(message)) return message;
    const shown = message.replace(RECEIVED, "");
    return leaks(shown) ? WITHHELD : shown;
  };
}
