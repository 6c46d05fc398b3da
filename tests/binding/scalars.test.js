import assert from "node:assert/strict";
import { query } from "handspring";
import { errorsOf, faultsOf, valueOf } from "../args/support.js";
import { testEach } from "./libraries.js";

async function converts(schema, accepted, refused) {
  for (const [text, value] of accepted) assert.deepEqual(await valueOf(query(schema), `a=${text}`), value, text);
  for (const text of refused) assert.deepEqual(await faultsOf(query(schema), `a=${text}`), ["a type"], text);
}

testEach(
  "a string is never converted by its look",
  (s) => converts(s.string, [["007", "007"], ["true", "true"], ["+a+", " a "], ["100%", "100%"], ["a=b", "a=b"]], []),
);

testEach("a number is decimal", (s) =>
  converts(
    s.number,
    [["007", 7], ["-1.5", -1.5], ["%2B3", 3], ["+3+", 3], [".5", 0.5], ["5.", 5], ["1E3", 1000], [2 ** 53, 2 ** 53]],
    ["0x10", "NaN", "Infinity", "1,5", "1_000", "1+000", "9007199254740993", "1e999", "12px", "-", "١٢"],
  ));

testEach("a bigint is at most 1,000 decimal digits", (s) =>
  converts(
    s.bigint,
    [["9007199254740993", 9007199254740993n], ["-5", -5n], ["%2B5", 5n], ["9".repeat(1000), 10n ** 1000n - 1n]],
    ["1.0", "1e3", "0x10", "5n", "9".repeat(1001)],
  ));

testEach("a boolean has four spellings each way", (s) =>
  converts(s.boolean, [
    ...["true", "ON", "Yes", "+1"].map((text) => [text, true]),
    ...["FALSE", "off", "no", "0"].map((text) => [text, false]),
  ], ["2", "y", "null"]));

testEach("a date is ISO, and UTC unless it has an offset", (s) =>
  converts(
    s.date,
    [
      ["2024-02-29", "2024-02-29T00:00:00Z"],
      ["0099-01-01", "0099-01-01T00:00:00Z"],
      ["2024-02-29T10:15", "2024-02-29T10:15:00Z"],
      ["2024-02-29+10:15:30", "2024-02-29T10:15:30Z"],
      ["2024-02-29t10:15:30.123456z", "2024-02-29T10:15:30.123Z"],
      ["2024-02-29T10:15:30%2B01:00", "2024-02-29T09:15:30Z"],
      ["2024-02-29T10:15:30+01:00", "2024-02-29T09:15:30Z"],
      ["2024-02-29T23:15:30-0530", "2024-03-01T04:45:30Z"],
    ].map(([text, iso]) => [text, new Date(iso)]),
    ["2023-02-29", "2024-04-31", "2024-13-01", "2024-01-00", "2024-02-29T25:00", "29/02/2024", "2024", "1709164800"],
  ));

testEach("a refused date names the expected form", async (s) => {
  assert.match((await errorsOf(query(s.date), "a=29/02/2024"))[0].detail, /^Expected a date such as 2024-02-29/);
});

testEach(
  "a literal is the member that the text spells",
  (s) =>
    converts(s.oneOf("red", 2, true, 7n), [["+red+", "red"], ["2.0", 2], ["on", true], ["7", 7n]], ["RED", "3", "off"]),
);

testEach("a union takes the first member that accepts the text", async (s) => {
  await converts(s.union(s.number, s.oneOf("all")), [["5", 5], ["all", "all"]], ["some"]);
  await converts(s.union(s.date, s.number), [["5", 5], ["2024-02-29", new Date("2024-02-29")]], ["x"]);
  await converts(s.union(s.positive, s.string), [["5", 5], ["0", "0"], ["x", "x"]], []);
  await converts(s.union(s.boolean, s.number), [["off", false], ["5", 5]], ["x"]);
});

testEach("a value is required where its schema refuses undefined", async (s) => {
  for (
    const schema of [s.string, s.number, s.boolean, s.date, s.oneOf("x", "y"), s.list(s.number), s.nullable(s.date)]
  ) {
    assert.deepEqual(await errorsOf(query(schema)), [{ in: "query", name: "a", code: "missing", detail: "Required" }]);
    assert.equal(await valueOf(query(s.optional(schema))), undefined);
  }
  assert.equal(await valueOf(query(s.optional(s.number, 7))), 7);
});

testEach("a blank is the default, an empty string, null or absent", async (s) => {
  for (const blank of ["a=", "a", "a=++"]) {
    assert.equal(await valueOf(query(s.optional(s.number, 7)), blank), 7);
    assert.equal(await valueOf(query(s.nullable(s.number)), blank), null);
    assert.equal(await valueOf(query(s.optional(s.date)), blank), undefined);
    assert.equal(await valueOf(query(s.optional(s.oneOf("x", "y"))), blank), undefined);
    assert.deepEqual(await faultsOf(query(s.boolean), blank), ["a missing"]);
  }
  assert.equal(await valueOf(query(s.string), "a="), "");
  assert.equal(await valueOf(query(s.nullable(s.string)), "a="), "");
  // ArkType has defaults for an object's fields only.
  if (s.name !== "ArkType") assert.equal(await valueOf(query(s.optional(s.string, "x")), "a="), "x");
});

testEach("a repeated scalar is the first, and a repeated boolean is true if any is", async (s) => {
  assert.equal(await valueOf(query(s.number), "a=1&a=x"), 1);
  assert.equal(await valueOf(query(s.boolean), "a=false&a=on"), true);
  assert.equal(await valueOf(query(s.boolean), "a=&a=on&a=0"), true);
  assert.equal(await valueOf(query(s.boolean), "a=0&a="), false);
});

testEach("rules and transforms run on the converted value", async (s) => {
  assert.deepEqual(await faultsOf(query(s.positive), "a=0"), ["a invalid"]);
  assert.equal(await valueOf(query(s.transform(s.number, (n) => n * 2)), "a=21"), 42);
  const [issue] = await errorsOf(query(s.check(s.number, (n) => n % 2 === 0, "Must be even")), "a=3");
  assert.deepEqual(issue, { in: "query", name: "a", code: "invalid", detail: "Must be even" });
});

testEach("an async schema is awaited", async (s) => {
  const schema = s.checkAsync(s.object({ n: s.number }), ({ n }) => Promise.resolve(n > 1), "Taken");
  assert.deepEqual(await valueOf(query(schema), "n=2"), { n: 2 });
  assert.equal((await errorsOf(query(schema), "n=1"))[0].detail, "Taken");
}, "checkAsync");
