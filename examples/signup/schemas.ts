// Each rule and its message is declared once. The forms, the wizard and the types all come from here.
import * as v from "valibot";

export const TOPICS: Readonly<Record<string, string>> = {
  leagues: "League tables",
  friendlies: "Friendly matches",
  coaching: "Coaching days",
};
const POSITIONS = ["Keeper", "Defender", "Midfielder", "Striker"] as const;
export const MAX_PLAYERS = 11;

const text = (prompt: string) => v.pipe(v.string(prompt), v.trim(), v.nonEmpty(prompt), v.maxLength(60));

export const Account = v.object({
  name: text("Enter your name"),
  email: v.pipe(
    v.string("Enter your email address"),
    v.trim(),
    v.email("Enter an address such as name@example.com"),
    v.maxLength(254),
  ),
  topics: v.pipe(v.array(v.picklist(Object.keys(TOPICS))), v.maxLength(3)),
  rules: v.pipe(v.boolean(), v.value(true, "Accept the rules to take part")),
});
export type Account = v.InferOutput<typeof Account>;

const SHIRT = "Use 1 to 99";
const Player = v.object({
  name: text("Enter a name"),
  shirt: v.pipe(v.number(SHIRT), v.integer(SHIRT), v.minValue(1, SHIRT), v.maxValue(99, SHIRT)),
  position: v.picklist(POSITIONS, "Choose a position"),
});
export type Player = v.InferOutput<typeof Player>;

export const Team = v.object({
  name: text("Enter the team's name"),
  founded: v.optional(v.pipe(v.date(), v.minValue(new Date("1850-01-01")))),
  players: v.pipe(
    v.array(Player),
    v.minLength(1, "Add at least one player"),
    v.maxLength(MAX_PLAYERS, `A team has at most ${MAX_PLAYERS} players`),
  ),
});
export type Team = v.InferOutput<typeof Team>;

// SVG is left out, since it can hold a script.
const BADGE_TYPES = ["image/png", "image/jpeg", "image/webp"] as const;
const Badge = v.pipe(
  v.file(),
  v.mimeType(BADGE_TYPES, "Choose a PNG, JPEG or WebP image"),
  v.maxSize(1024 * 1024, "Choose an image of 1 MB or less"),
);

export const NewTeam = v.object({ ...Team.entries, badge: v.optional(Badge) });
export type NewTeam = v.InferOutput<typeof NewTeam>;
