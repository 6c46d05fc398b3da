// The attributes of each kind of control.
import { CLEAR } from "../binding/node.ts";
import { builtInScalar } from "../binding/scalars.ts";
import { isKeyed, members } from "../schema/shape.ts";
import { dateLimitsOf, isRequired, lengthsOf, numberLimitsOf } from "./constraints.ts";
import { inputTypeOf } from "./inputs.ts";
import { markerName } from "./names.ts";
import { isFile } from "./print.ts";
import type { Slot } from "./slot.ts";
import type { Attributes } from "./types.ts";

type Kind = "checkbox" | "select" | "file" | "list" | "group" | "input";

function kindOf(slot: Slot): Kind {
  const { shape } = slot.description;
  if (shape.type === "boolean") return "checkbox";
  if (shape.type === "literal") return shape.values.every((value) => value === true) ? "checkbox" : "select";
  if (members(shape).every(({ type }) => type === "file" || type === "bytes")) return "file";
  if (slot.isList) return "list";
  return members(shape).every(isKeyed) && !slot.conversion ? "group" : "input";
}

/** An engine would print `checked="undefined"`, and a browser takes that for ticked. */
export function defined(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
}

export function flag(isSet: boolean): true | undefined {
  return isSet || undefined;
}

/** The text that the page may hold. For a list, that of each item. */
export function shownTexts(slot: Slot): string[] {
  if (slot.isList) {
    const shown = slot.rows.filter((row) => !row.isList && kindOf(row) !== "file");
    return shown.map((row) => shownTexts(row)[0] ?? "");
  }
  const kind = kindOf(slot);
  // An object may have come as JSON text, with secrets in it.
  const isHidden = slot.isSecret || kind === "file" || kind === "group";
  return isHidden ? [] : slot.texts;
}

export function errorIdOf(slot: Slot): string {
  return `${slot.id}-error`;
}

export function identityOf(slot: Slot): Attributes {
  const identity = { name: slot.name || undefined, id: slot.id };
  return slot.errors.size ? { ...identity, "aria-invalid": "true", "aria-describedby": errorIdOf(slot) } : identity;
}

/** Some texts, and each as it would be printed, since `on` spells `true` and `01` a listed `1`. */
export function chosenAmong(texts: readonly string[], item: Slot): Set<string> {
  const { parse } = builtInScalar(item.description.shape);
  const values = item.conversion ? [] : texts.map((text) => parse(text)).filter((value) => value !== undefined);
  return new Set([...texts, ...values.map((value) => item.print(value))]);
}

function checkbox(slot: Slot): Attributes {
  return {
    type: "checkbox",
    value: slot.conversion && slot.print(true),
    checked: flag(chosenAmong(shownTexts(slot), slot).has(slot.print(true))),
    required: flag(isRequired(slot.description)),
  };
}

function fileInput(slot: Slot, item: Slot): Attributes {
  const { node, value } = slot.content;
  // A stored file stays if no other is sent.
  const isStored = !node?.values.length && [value].flat().some(isFile);
  const { json, lenient } = item.description;
  return {
    type: "file",
    accept: lenient ? undefined : json.contentMediaType as string | undefined,
    required: flag(isRequired(slot.description) && !isStored),
  };
}

function list(slot: Slot): Attributes {
  const item = slot.child(0);
  const kind = item && kindOf(item);
  if (kind === "file") return { ...fileInput(slot, item!), multiple: true };
  return { multiple: flag(kind === "select" || kind === "input") };
}

function limitsOf(slot: Slot, type: string, text: string): Attributes {
  const { description } = slot;
  if (slot.conversion) return {};
  if (type === "number") return numberLimitsOf(description, text);
  if (/^(date|datetime-local|time)$/.test(type)) return dateLimitsOf(description, type);
  return description.shape.type === "string" ? lengthsOf(description) : {};
}

function ownAttributes(slot: Slot): Attributes {
  const kind = kindOf(slot);
  if (kind === "group") return {};
  if (kind === "list") return list(slot);
  if (kind === "checkbox") return checkbox(slot);
  if (kind === "file") return fileInput(slot, slot);
  const [value = ""] = shownTexts(slot);
  const required = flag(isRequired(slot.description));
  if (kind === "select") return { value, required };
  const type = inputTypeOf(slot, value);
  return { type, value, required, ...limitsOf(slot, type, value) };
}

export function attributesOf(slot: Slot): Attributes {
  return defined({ ...identityOf(slot), ...ownAttributes(slot) });
}

/** It has no `minlength`: a browser counts a line break as one character, and then sends two. */
export function textareaOf(slot: Slot, { required, maxlength }: Attributes): Attributes {
  return defined({ ...identityOf(slot), required, maxlength });
}

export function markerOf({ name, path, description: { shape }, content, texts }: Slot): Attributes {
  const mayHaveNoText = shape.type === "string" && (shape.optional || shape.nullable);
  // A stored empty string stays one.
  const isEmptyString = texts[0] === "" && !content.node?.clearsEmpty;
  const value = mayHaveNoText && !isEmptyString ? CLEAR : "";
  return { type: "hidden", name: markerName(name, path), value };
}
