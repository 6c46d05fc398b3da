// Writes the declared fields straight to bytes, with no copy of the value.
import { dateToJson, isStandardDate } from "../../common/date_json.ts";
import type { Shape } from "../../schema/shape.ts";
import { JsonBuffer, toSnippet } from "./buffer.ts";
import { isPlainList, isPlainObject, type PlannedField, planSteps, type Steps } from "./planner.ts";

/** Gives `false` for a value that does not have the planned shape. The buffer is then of no use. */
type Encode = (value: unknown, buffer: JsonBuffer) => boolean;

const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const TRUE = /* @__PURE__ */ toSnippet("true");
const FALSE = /* @__PURE__ */ toSnippet("false");
const NULL = /* @__PURE__ */ toSnippet("null");

/** A route keeps its buffer for its next result, unless one result has made it larger than this. */
const MAX_KEPT_BYTES = 131_072;

/** `JSON.stringify` copies long text several times faster than a loop can, so a result with any is left to it. */
const MAX_STRING_LENGTH = 64;

function encodeAtom(value: unknown, buffer: JsonBuffer): boolean {
  if (typeof value === "string") {
    if (value.length > MAX_STRING_LENGTH) return false;
    buffer.addString(value);
  } else if (typeof value === "number") buffer.addNumber(value);
  else if (typeof value === "boolean") buffer.addSnippet(value ? TRUE : FALSE);
  else if (typeof value === "bigint") buffer.addString(`${value}`);
  else if (value === null) buffer.addSnippet(NULL);
  else return isStandardDate(value) && encodeAtom(dateToJson(value), buffer);
  return true;
}

function encodeList(items: unknown, encodeItem: Encode, buffer: JsonBuffer): boolean {
  if (items === null) return encodeAtom(null, buffer);
  if (!isPlainList(items)) return false;
  buffer.addByte(OPEN_LIST);
  for (let index = 0; index < items.length; index++) {
    if (index > 0) buffer.addByte(COMMA);
    if (!encodeItem(items[index], buffer)) return false;
  }
  buffer.addByte(CLOSE_LIST);
  return true;
}

function objectStep(planned: readonly PlannedField<Encode>[]): Encode {
  const fields = planned.map(({ name, optional, step }) => ({
    name,
    optional,
    firstKey: toSnippet(`{${JSON.stringify(name)}:`),
    laterKey: toSnippet(`,${JSON.stringify(name)}:`),
    step,
  }));
  return function encodeObject(object, buffer): boolean {
    if (!isPlainObject(object)) return encodeList(object, encodeObject, buffer);
    let isEmpty = true;
    for (let index = 0; index < fields.length; index++) {
      const { name, optional, firstKey, laterKey, step } = fields[index]!;
      const value = object[name];
      if (value === undefined && optional) continue;
      buffer.addSnippet(isEmpty ? firstKey : laterKey);
      isEmpty = false;
      // Named, the commonest function can be inlined.
      const fits = step === encodeAtom ? encodeAtom(value, buffer) : step(value, buffer);
      if (!fits) return false;
    }
    if (isEmpty) buffer.addByte(OPEN_OBJECT);
    buffer.addByte(CLOSE_OBJECT);
    return true;
  };
}

const STEPS: Steps<Encode> = {
  atom: encodeAtom,
  object: objectStep,
  list: (encodeItem) => (items, buffer) => encodeList(items, encodeItem, buffer),
};

export function encodingSerializer(shape: Shape): ((value: unknown) => string | undefined) | undefined {
  const encode = planSteps(shape, STEPS);
  if (!encode) return;
  let idle: JsonBuffer | undefined;
  return (value) => {
    const buffer = idle ?? new JsonBuffer();
    // A getter of the value may throw, or bring another request here.
    idle = undefined;
    const json = encode(value, buffer) ? buffer.toString() : undefined;
    buffer.clear();
    if (buffer.capacity <= MAX_KEPT_BYTES) idle = buffer;
    return json;
  };
}
