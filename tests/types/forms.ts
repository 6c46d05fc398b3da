import * as v from "valibot";
import { checked, form, post } from "handspring";
import { type Control, editRows, type Field, fields, type Form, type InputOf, reject } from "handspring/forms";
import { expectType } from "./assert.ts";

const Player = v.object({ born: v.date(), shirt: v.pipe(v.string(), v.toNumber()) });
const Team = v.object({ name: v.string(), tags: v.optional(v.array(v.string())), players: v.array(Player) });

const team: Form<InputOf<typeof Team>> = fields(Team, { value: { players: [{ shirt: 9 }, {}] }, secret: ["name"] });
expectType<Field<Date>>()(team.at("players", 0, "born"));
expectType<string>()(team.at("players").rows[0]!.at("shirt").value);
expectType<readonly string[]>()(team.at("tags").value);
export const controls: Control[] = [team, team.at("name"), team.at("tags"), ...team.at("players").rows];
export const record: Record<string, string | number | boolean> = team.at("name").attributes;

// @ts-expect-error: a player has no such field.
team.at("players", 0, "name");
// @ts-expect-error: a list takes an index.
team.at("players", "born");
// @ts-expect-error: a date has no fields.
team.at("players", 0, "born", "getTime");
// @ts-expect-error: the value is not a team.
fields(Team, { value: { players: 1 } });

interface Tree {
  name: string;
  kids: Tree[];
}
const Tree: v.GenericSchema<Tree> = v.object({ name: v.string(), kids: v.array(v.lazy(() => Tree)) });
expectType<Field<string>>()(fields(Tree).at("kids", 0, "kids", 1, "kids", 2, "kids", 3, "name"));

const Payment = v.variant("by", [
  v.object({ by: v.literal("card"), digits: v.number() }),
  v.object({ by: v.literal("bank"), prices: v.record(v.string(), v.number()) }),
]);
expectType<Field<number>>()(fields(Payment).at("digits"));
expectType<Field<number>>()(fields(Payment).at("prices", "any"));

post("/", { args: { sent: checked(form(Team)) } }, ({ sent }) => {
  sent = editRows(sent);
  if (sent.ok && sent.value.name) sent = reject(sent, ["players", 0, "born"], "Too young");
  // @ts-expect-error: a team has no such field.
  reject(sent, ["nmae"], "Taken");
  return sent.ok ? sent.value.name : fields(Team, sent, { secret: [] }).summary;
});
