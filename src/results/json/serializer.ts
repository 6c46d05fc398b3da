// This folder writes a result as JSON by a plan that is made from the shape of `returns`. The text is just what the
// filter, `toWire` and `JSON.stringify` would give. Every shape and value that needs a decision is left to them.
import { isScalar, type Shape } from "../../schema/shape.ts";
import { copyingSerializer } from "./copying.ts";
import { encodingSerializer } from "./encoding.ts";

/** Gives the JSON of what a shape declares of a value, or `undefined` where the value is not plain data of that shape. */
export type Serializer = (value: unknown) => string | undefined;

const ON_BUN = /* @__PURE__ */ /^Bun\//.test(globalThis.navigator?.userAgent);

/** For 100 rows, encoding takes 14 µs on both engines. Copying takes 21 on V8, and 8 on Bun's JavaScriptCore. */
const planSerializer = ON_BUN ? copyingSerializer : encodingSerializer;

export function compileSerializer(shape: Shape): Serializer | undefined {
  if (isScalar(shape)) return;
  // The plan waits for the route's first result, so that an app starts no later for it.
  let serialize: Serializer | undefined;
  return (value) => {
    serialize ??= planSerializer(shape) ?? (() => undefined);
    return serialize(value);
  };
}
