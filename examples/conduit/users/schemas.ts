import * as v from "valibot";
import { Line, Prose, Text } from "../text.ts";

const MIN_PASSWORD = 8;

const Email = v.pipe(Line, v.toLowerCase(), v.rfcEmail("is invalid"));
/** A URL cannot name the profile of `.` or `..`. */
const Username = v.pipe(Line, v.regex(/^(?!\.\.?$)/, "is invalid"));
const Password = v.pipe(Prose, v.minLength(MIN_PASSWORD, `needs at least ${MIN_PASSWORD} characters`));
/** A form that is left empty clears the value, as `null` does. */
const Clearable = v.pipe(v.nullable(Text), v.transform((text) => text || null));

export const Credentials = v.object({ email: Email, password: Prose });

export const NewUser = v.object({ username: Username, email: Email, password: Password });

export const UserChanges = v.partial(v.object({ ...NewUser.entries, bio: Clearable, image: Clearable }));

export const User = v.object({
  username: v.string(),
  email: v.string(),
  bio: v.nullable(v.string()),
  image: v.nullable(v.string()),
  token: v.string(),
});

export type NewUser = v.InferOutput<typeof NewUser>;
export type UserChanges = v.InferOutput<typeof UserChanges>;
