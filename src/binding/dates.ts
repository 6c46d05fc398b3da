// The ways in which clients write a date that leave no doubt about its meaning.

const DAY = String.raw`(\d{4}-\d\d-\d\d)`;
const TIME = String.raw`([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(?:[.,](\d+))?)?`;
// An unescaped `+` in a query arrives as a space, so a space before the offset is one.
const OFFSET = String.raw`([-+ ])([01]\d|2[0-3])(?::?([0-5]\d))?`;
/** Java and Temporal add the zone's name in brackets, and Go its abbreviation. The offset says it all. */
const ZONE = String.raw`(?:Z| ?UTC| ?GMT| ?(?:GMT)?${OFFSET}(?: [a-z]{3,5})?)(?:\[[^\]]+\])*`;
const ISO_DATE = new RegExp(`^${DAY}(?:[T ]${TIME}(?:${ZONE})?|Z)?$`, "i");
/** As in mail and feeds: `Thu, 29 Feb 2024 10:15:30 +0100`. */
const MAIL_DATE = /^(?:[a-z]{3}, )?(?<day>\d\d?) (?<month>[a-z]{3}) (?<year>\d{4}) (?<time>[\d:]+ .+)$/i;
/** What `URLSearchParams` and `FormData` make of a Date: `Thu Feb 29 2024 10:15:30 GMT+0100 (CET)`. */
const SCRIPT_DATE = /^[a-z]{3} (?<month>[a-z]{3}) (?<day>\d\d) (?<year>\d{4}) (?<time>[\d:]+ GMT.\d{4})(?: \(.*\))?$/i;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const LEAP_SECOND = 60;

function withNumericMonth(text: string): string {
  const { day, month, year, time } = (MAIL_DATE.exec(text) ?? SCRIPT_DATE.exec(text))?.groups ?? {};
  if (!day) return text;
  const monthNumber = MONTHS.indexOf(month!.toLowerCase()) + 1;
  return `${year}-${`${monthNumber}`.padStart(2, "0")}-${day.padStart(2, "0")}T${time}`;
}

/** A leap second is the last of a month in UTC, and `Date` counts it as the first of the next. */
function startsMonth(date: Date): boolean {
  return date.toISOString().includes("-01T00:00:00");
}

export function toDate(sent: string): Date | undefined {
  const text = sent.trim();
  const match = ISO_DATE.exec(text) ?? ISO_DATE.exec(withNumericMonth(text));
  if (!match) return;
  const [, day, hours = 0, minutes = 0, seconds = 0, fraction = "", sign, offsetHours = 0, offsetMinutes = 0] = match;
  const date = new Date(day!);
  // `Date` rolls 30 February over into March.
  if (date.getUTCDate() !== +day!.slice(-2)) return;
  const offset = (+offsetHours * 60 + +offsetMinutes) * (sign === "-" ? -1 : 1);
  date.setUTCHours(+hours, +minutes - offset, +seconds, +fraction.slice(0, 3).padEnd(3, "0"));
  return +seconds === LEAP_SECOND && !startsMonth(date) ? undefined : date;
}
