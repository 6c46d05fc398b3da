// V8 takes a microsecond for a Date's `toJSON`, which is more than all the rest of a row.

const DASH = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const T = 0x54;
const Z = 0x5a;

/** Other years are written with a sign and six digits. */
const FIRST_YEAR = 0;
const LAST_YEAR = 9999;

/** Some programs replace the method, before or after this module is loaded, and theirs then has to run. */
const STANDARD_TO_JSON = /* @__PURE__ */ standardMethod();

function standardMethod(): unknown {
  if (new Date(0).toJSON() === "1970-01-01T00:00:00.000Z") return Date.prototype.toJSON;
}

/** Whether a value is a Date that JSON writes in the usual way. */
export function isStandardDate(value: unknown): value is Date {
  return value instanceof Date && value.constructor === Date && value.toJSON === STANDARD_TO_JSON;
}

/** The character code of a number's digit, such as that of its tens. */
function digit(number: number, place: number): number {
  return ZERO + (number / place | 0) % 10;
}

/** What `toJSON` gives for a standard Date: `null` for an invalid one. */
export function dateToJson(date: Date): string | null {
  const year = date.getUTCFullYear();
  const hasFourDigits = year >= FIRST_YEAR && year <= LAST_YEAR;
  if (!hasFourDigits) return date.toJSON();

  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const hours = date.getUTCHours();
  const minutes = date.getUTCMinutes();
  const seconds = date.getUTCSeconds();
  const milliseconds = date.getUTCMilliseconds();
  // deno-fmt-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), T,
    digit(hours, 10), digit(hours, 1), COLON,
    digit(minutes, 10), digit(minutes, 1), COLON,
    digit(seconds, 10), digit(seconds, 1), DOT,
    digit(milliseconds, 100), digit(milliseconds, 10), digit(milliseconds, 1), Z,
  );
}
