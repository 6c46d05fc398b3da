// The shapes of schemas that ask for an instance of a class.
import { isPromise, noop } from "../common/maybe.ts";
import { type BytesShape, listOf, OPEN, type Rule, setOf, type Shape } from "./shape.ts";

export interface Class {
  readonly name: string;
}

/** Names are compared, as a class may come from another realm. Any other class is taken as its `rule` finds it. */
export function instanceOf(constructor: Class, rule?: Rule): Shape {
  switch (constructor.name) {
    case "Date":
      return { type: "date" };
    case "File":
    case "Blob":
      return { type: "file" };
    case "Uint8Array":
      return { type: "bytes" };
    case "ArrayBuffer":
      return { type: "bytes", buffer: true };
    case "Buffer":
      return { type: "bytes", subclass: constructor as Class & BytesShape["subclass"] };
    case "Array":
      return listOf(OPEN);
    case "Set":
      return setOf(OPEN);
    case "Map":
      return { type: "map", key: OPEN, rest: OPEN };
    default:
      return { ...OPEN, rule };
  }
}

function passes(rule: Rule, sample: unknown): boolean {
  try {
    const verdict = rule(sample);
    if (isPromise(verdict)) verdict.catch(noop);
    return verdict === true;
  } catch {
    return false;
  }
}

/** Where a library keeps the class to itself, its test is shown one of each that a request can carry. */
export function testedBy(rule: Rule): Shape {
  const nodeBuffer = Reflect.get(globalThis, "Buffer") as BytesShape["subclass"];
  const bytes = new Uint8Array();
  const samples = [bytes, bytes.buffer, new File([], ""), new Date(0), nodeBuffer?.from(bytes) ?? bytes];
  const takesAnything = passes(rule, {}) || passes(rule, "");
  const sample = takesAnything ? undefined : samples.find((it) => passes(rule, it));
  return sample ? instanceOf(sample.constructor) : { ...OPEN, rule };
}
