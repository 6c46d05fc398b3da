// Ten times the input should take about ten times as long, whatever it holds.
// Run it with `node --import tsx`, `deno run -A` or `bun`. It fails if a row looks quadratic.
import process from "node:process";
import * as v from "valibot";
import { body, checked, createApp, form, part, post, query } from "handspring";
import { runtime } from "../tests/support.js";
import { printTable } from "./figures.js";

/** Linear is 10 and quadratic 100. Caches and the garbage collector put real figures a little above linear. */
const WORST_RATIO = 35;
/** Below this many milliseconds, a ratio is mostly noise. */
const NOTICEABLE = 100;
const ROUNDS = 5;

const Row = v.object({ sku: v.string(), on: v.date() });
const Numbers = v.array(v.number());
const Tagged = v.variant("k", [v.object({ k: v.literal("a") }), v.object({ k: v.literal("b"), n: v.number() })]);
const Nested = v.union([
  v.object({ a: v.lazy(() => Nested) }),
  v.object({ a: v.lazy(() => Nested), b: v.number() }),
  v.number(),
]);

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const typed = (type, text) => ({ headers: { "content-type": type }, body: new TextEncoder().encode(text) });
const urlencoded = (text, charset = "utf-8") => typed(`application/x-www-form-urlencoded; charset=${charset}`, text);
const fields = (make) => (count) => urlencoded(times(count, make).join("&"));
const multipart = (text) => typed("multipart/form-data; boundary=B", `${text}--B--`);
const partOf = (name, content) => `--B\r\nContent-Disposition: form-data; name=${name}\r\n\r\n${content}\r\n`;
const parts = (make) => (count) => multipart(times(count, make).join(""));
const json = (item, end = "]") => (size) =>
  typed("application/json", `[${Array(Math.floor(size / (item.length + 1))).fill(item)}${end}`);

const underLongKey = (size) =>
  typed("application/json", JSON.stringify({ ["k".repeat(size / 2)]: Array(size / 400).fill("x") }));

/** Each row is a name, an argument, the request of a size, and the status that it must get. */
const BY_FIELDS = [
  ["query, a list", query(Numbers), (count) => ({ search: times(count, (n) => `a=${n}`).join("&") }), 204],
  ["form, a record", form(v.record(v.string(), v.number())), fields((n) => `k${n}=${n}`), 204],
  [
    "form, rows in reverse",
    form(v.array(Row)),
    fields((n) => `a[${9999 - (n >> 1)}].${n % 2 ? "sku" : "on"}=2024-02-29`),
    204,
  ],
  ["form, variants", form(v.array(Tagged)), fields((n) => `a[${n >> 1}].${n % 2 ? "k=b" : "n=1"}`), 204],
  ["form, recursive unions", form(v.array(Nested)), fields((n) => `a[${n}]${".a".repeat(8)}=1`), 204],
  ["form, unknown names", form(v.object({})), fields((n) => `k${n}`), 204],
  ["form, every value bad", form(v.array(Row)), fields((n) => `a[${n}].on=x`), 400],
  ["form, every value of a set bad", checked(form(v.set(v.number()))), fields((n) => `a=x${n}`), 204],
  ["form, every name refused", form(v.strictObject({})), fields((n) => `k${n}=1`), 400],
  ["multipart, files", form(v.array(v.file())), parts((n) => partOf("a; filename=f", n)), 204],
  ["multipart, JSON parts", part(v.array(Row)), parts(() => partOf("a", '{"sku":"x","on":"2024-02-29"}')), 204],
];
const BY_BYTES = [
  ["JSON, rows with dates", body(v.array(Row)), json('{"sku":"x","on":"2024-02-29"}'), 204],
  ["JSON, variants", body(v.array(Tagged)), json('{"k":"b","n":1}'), 204],
  ["JSON, malformed at its end", body(v.array(Row)), json('{"sku":"x"}', ",]"), 400],
  ["JSON, every date bad", body(v.array(Row)), json('{"sku":"x","on":"yesterday"}'), 400],
  ["JSON, every row empty", body(v.array(Row)), json("{}"), 400],
  ["JSON, bad dates under a long key", body(v.record(v.string(), v.array(v.date()))), underLongKey, 400],
  ["form, one key of brackets", form(v.object({})), (size) => urlencoded("['".repeat(size / 2)), 204],
  ["form, one long number", form(v.number()), (size) => urlencoded(`a=${"1".repeat(size)}x`), 400],
  ["form, stray percent signs", form(), (size) => urlencoded(`a=${"%41%".repeat(size / 4)}`), 204],
  ["form, GBK escapes", form(), (size) => urlencoded(`a=${"%D6%D0".repeat(size / 6)}`, "gbk"), 204],
  ["multipart, near boundaries", form(), (size) => multipart(partOf("a", "\r\n--Bx".repeat(size / 6))), 204],
];

/** The fastest round, in milliseconds. */
async function time(app, { search = "", ...init }, status) {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const request = new Request(`http://localhost/?${search}`, { method: "POST", ...init });
    const start = performance.now();
    const response = await app.fetch(request);
    const text = await response.text();
    best = Math.min(best, performance.now() - start);
    if (response.status !== status) throw new Error(`Expected ${status}, got ${response.status}: ${text}`);
  }
  return best;
}

for (
  const [cases, size, labels] of [[BY_FIELDS, 1_000, ["1,000 fields", "10,000"]], [BY_BYTES, 400_000, [
    "400 kB",
    "4 MB",
  ]]]
) {
  const rows = [[`ms on ${runtime}`, ...labels, "ratio"]];
  for (const [name, a, request, status] of cases) {
    const app = createApp({ routes: [post("/", { args: { a } }, () => {})] });
    // The larger goes first, and warms the code up for both.
    const large = await time(app, request(size * 10), status);
    const small = await time(app, request(size), status);
    rows.push([name, small.toFixed(1), large.toFixed(1), (large / small).toFixed(1)]);
    if (large > NOTICEABLE && large / small > WORST_RATIO) process.exitCode = 1;
  }
  printTable(rows);
}
