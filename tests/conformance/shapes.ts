import * as v from "valibot";
import { type Checked, HttpError } from "../../mod.ts";

export const Int = v.pipe(v.number(), v.integer(), v.minValue(-(2 ** 31)), v.maxValue(2 ** 31 - 1));
export const Long = v.pipe(v.bigint(), v.minValue(-(2n ** 63n)), v.maxValue(2n ** 63n - 1n));
export const Color = v.picklist(["RED", "GREEN", "BLUE"]);
export const MaybeInt = v.optional(Int);
export const MaybeText = v.optional(v.string());
export const Texts = v.record(v.string(), v.string());
export const Multimap = v.record(v.string(), v.array(v.string()));
export const commas = { split: "," } as const;

export const Person = v.object({ name: v.nullish(v.string()), age: v.nullish(Int) });
export const ValidPerson = v.object({
  name: v.pipe(v.string(), v.minLength(2)),
  age: v.nullish(v.pipe(Int, v.minValue(0))),
});

export const Order = v.object({
  name: MaybeText,
  role: v.optional(v.string(), "user"),
  age: MaybeInt,
  active: v.optional(v.boolean()),
  color: v.optional(Color),
  due: v.optional(v.date()),
  address: v.optional(v.object({ city: MaybeText, zip: MaybeInt })),
  items: v.optional(v.array(v.object({ sku: MaybeText, qty: MaybeInt }))),
  attrs: v.optional(Texts),
  tags: v.optional(v.array(v.string())),
  scores: v.optional(v.array(Int)),
});

export const ADA = { name: "Ada", age: 36 };

/** The recorded answers write an absent value as null. */
export function echo(values: object, keys: string[] = Object.keys(values)): Record<string, unknown> {
  return Object.fromEntries(keys.map((key) => [key, (values as Record<string, unknown>)[key] ?? null]));
}

export function echoDay(date: Date | undefined): string | undefined {
  return date?.toISOString().slice(0, 10);
}

export function echoPerson(person: object | null | undefined): object | null {
  return person ? echo(person, ["name", "age"]) : null;
}

export function echoOrder(order: Partial<v.InferOutput<typeof Order>>): object {
  const { role = "user", due, address, items } = order;
  return echo({
    ...order,
    role,
    due: echoDay(due),
    address: address && echo(address, ["city", "zip"]),
    items: items?.map((item) => echo(item, ["sku", "qty"])),
  }, Object.keys(Order.entries));
}

export async function echoFile(file: File | undefined): Promise<object | undefined> {
  return file && { filename: file.name, type: file.type, size: file.size, text: await file.text() };
}

/** The names that failed, and what was bound without the fields that are not of their type. */
export function echoChecked<T extends object>(result: Checked<T>): { errors: string[]; value: Partial<T> } {
  if (result.ok) return { errors: [], value: result.value };
  const value: Record<string, unknown> = { ...result.input as object };
  for (const { code, path, name } of result.issues) {
    // Java's int has a range, so one that does not fit is not of the type either.
    const mistyped = code === "type" || (typeof value[name] === "number" && !v.is(Int, value[name]));
    if (mistyped && path.length === 1) delete value[name];
  }
  return { errors: [...new Set(result.issues.map(({ name }) => name))].sort(), value: value as Partial<T> };
}

export class ShopError extends Error {}
export class StockError extends ShopError {}
export class SoldOutError extends StockError {}
export class PaymentError extends ShopError {}
export class QuotaError extends Error {}
export class SoftError extends Error {}
export class BrokenError extends Error {}
export class GoneError extends HttpError {
  constructor() {
    super(410);
  }
}

const ERRORS = new Map<string, () => Error>([
  ["shop", () => new ShopError()],
  ["sold-out", () => new SoldOutError()],
  ["payment", () => new PaymentError()],
  ["quota", () => new QuotaError()],
  ["soft", () => new SoftError()],
  ["broken", () => new BrokenError()],
  ["gone", () => new GoneError()],
  ["wrapped", () => new Error("Wrapped", { cause: new StockError() })],
  ["wrapped-twice", () => new Error("Wrapped twice", { cause: errorOf("wrapped") })],
]);

export function errorOf(kind: string): Error {
  return ERRORS.get(kind)?.() ?? new Error("Plain");
}
