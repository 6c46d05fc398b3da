// The kinds of text that requests may hold.
import * as v from "valibot";

/** Short enough for an index. */
const MAX_LINE = 255;

const BLANK = "can't be blank";

/** Postgres cannot store a null character, nor search for one. */
export const Text = v.pipe(v.string(), v.excludes("\0", "can't have a null character"));

export const Prose = v.pipe(Text, v.regex(/\S/, BLANK));

export const Line = v.pipe(Text, v.trim(), v.nonEmpty(BLANK), v.maxLength(MAX_LINE, "is too long"));
