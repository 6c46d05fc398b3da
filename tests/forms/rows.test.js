import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { editRows, fields, reject } from "handspring/forms";
import { testEach } from "../binding/libraries.js";
import { ruled } from "./rules.js";
import { pressing, submit } from "./support.js";

const BODY = "players[0].shirt=01&players[1].shirt=x&players[2].shirt=";
const teamOf = (s, maxLength = 4) =>
  s.object({ players: ruled(s, s.list(s.object({ shirt: s.optional(s.number, 9) })), { maxLength }) });
const shirtsOf = (form) => form.at("players").rows.map((row) => row.at("shirt").value);

async function press(schema, body, pick) {
  const button = pick(fields(schema, await submit(schema, body)));
  return editRows(await submit(schema, pressing(body, button)));
}

testEach("buttons add, remove and move a row, and no errors are shown", async (s) => {
  const schema = teamOf(s);
  const cases = [
    [(list) => list.add, ["01", "x", "", "9"]],
    [(list) => list.rows[0].remove, ["x", ""]],
    [(list) => list.rows[1].moveUp, ["x", "01", ""]],
    [(list) => list.rows[1].moveDown, ["01", "", "x"]],
  ];
  for (const [pick, shirts] of cases) {
    const sent = await press(schema, BODY, (form) => pick(form.at("players")));
    assert.deepEqual([sent.ok, sent.issues], [false, []]);
    assert.deepEqual(shirtsOf(fields(schema, sent)), shirts);
  }
});

testEach("a button that cannot act is disabled, and does nothing if it is sent", async (s) => {
  const schema = teamOf(s, 3);
  for (const pick of [(list) => list.add, (list) => list.rows[0].moveUp, (list) => list.rows[2].moveDown]) {
    const form = fields(schema, await press(schema, BODY, (form) => pick(form.at("players"))));
    assert.equal(pick(form.at("players")).disabled, true);
    assert.deepEqual(shirtsOf(form), ["01", "x", ""]);
  }
});

test("a valid form is not ok after a button, and is untouched without one", async () => {
  const schema = v.object({ scores: v.array(v.number()) });
  const sent = await submit(schema, "scores[0]=1");
  assert.equal(editRows(sent), sent);
  const edited = await press(schema, "scores[0]=1&scores[1]=", (form) => form.at("scores").add);
  assert.equal(edited.ok, false);
  assert.deepEqual(fields(schema, edited).at("scores").value, ["1", "", ""]);
  assert.equal(fields(schema).at("scores").add.formnovalidate, true);
});

test("an empty list gets its first row, and a list within a row its own", async () => {
  const schema = v.object({ teams: v.array(v.object({ name: v.string(), tags: v.array(v.string()) })) });
  assert.equal(fields(schema, await press(schema, "", (form) => form.at("teams").add)).at("teams").rows.length, 1);
  const sent = await press(schema, "teams[0].name=a&teams[1].name=b", (form) => form.at("teams", 1, "tags").add);
  assert.deepEqual(fields(schema, sent).at("teams").rows.map((row) => row.at("tags").value), [[], [""]]);
});

test("the last row can be removed, and a rejection follows a row that moved", async () => {
  const schema = v.object({ players: v.array(v.object({ shirt: v.number() })) });
  const removed = await press(schema, "players[0].shirt=1", (form) => form.at("players").rows[0].remove);
  assert.deepEqual(shirtsOf(fields(schema, removed)), []);
  const moved = await press(schema, BODY, (form) => form.at("players").rows[0].moveDown);
  assert.deepEqual(fields(schema, reject(moved, ["players", 0, "shirt"], "No")).at("players", 1, "shirt").errors, [
    "No",
  ]);
});

test("a file's issue is told at once, since the file will not come again", async () => {
  const schema = v.object({
    badge: v.pipe(v.file(), v.maxSize(1, "Too large")),
    logo: v.file(),
    a: v.array(v.string()),
  });
  const data = new FormData();
  const { name, value } = fields(schema).at("a").add;
  data.append("badge", new File(["ab"], "a.png"));
  data.append(name, value);
  const { summary } = fields(schema, editRows(await submit(schema, data)));
  assert.deepEqual(summary.map(({ message }) => message), ["Too large"]);
});

test("a command that no button has changes nothing", async () => {
  const schema = v.object({ a: v.array(v.string()) });
  const { name } = fields(schema).at("a").add;
  for (const value of ["", "remove 9 a", "add 0 b", "swap 0 a"]) {
    const sent = editRows(await submit(schema, pressing("a[0]=x", { name, value })));
    assert.deepEqual([sent.ok, fields(schema, sent).at("a").value], [false, ["x"]]);
  }
});
