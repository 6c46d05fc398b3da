// Ten times the input should take about ten times as long, whatever it holds.
// Run it with `node --import tsx`, `deno run -A` or `bun`. It fails if a row looks quadratic.
// With `node --max-old-space-size=256` it also proves the bound on memory. An argument picks rows by a part of their name.
import process from "node:process";
import { gzipSync } from "node:zlib";
import * as v from "valibot";
import { body, checked, context, createApp, form, part, post, query, redirect } from "handspring";
import { xml } from "handspring/xml";
import { floodsOf, LIBRARIES } from "../tests/fixtures/floods.js";
import { runtime } from "../tests/support.js";
import { printTable } from "./figures.js";

/** Linear is 10 and quadratic 100. Caches and the garbage collector put real figures a little above linear. */
const WORST_RATIO = 35;
/** The same for a third of the larger size, where linear is 3 and quadratic 9. */
const WORST_RATIO_TO_THIRD = 6;
/** Below this many milliseconds, a ratio is mostly noise. */
const NOTICEABLE = 100;
const ROUNDS = 5;
/** A row that has taken this many milliseconds gains little by further rounds. */
const LONG_ENOUGH = 200;
const [wanted = ""] = process.argv.slice(2);

const Row = v.object({ sku: v.string(), on: v.date() });
const Numbers = v.array(v.number());
const Tagged = v.variant("k", [v.object({ k: v.literal("a") }), v.object({ k: v.literal("b"), n: v.number() })]);
const Nested = v.union([
  v.object({ a: v.lazy(() => Nested) }),
  v.object({ a: v.lazy(() => Nested), b: v.number() }),
  v.number(),
]);

const Branch = v.object({ name: v.optional(v.string()), children: v.optional(v.array(v.lazy(() => Branch))) });
const Blanks = v.array(v.object({}));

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

/** `unit` as often as fits, or for a function, what it makes of each number. */
function fill(unit, size) {
  if (typeof unit === "string") return unit.repeat(size / unit.length);
  return times(size / unit("zzzz").length, (n) => unit(n.toString(36))).join("");
}

const xmlOf = (unit, open = "<r>", close = "</r>") => (size) => typed("text/xml", open + fill(unit, size) + close);
const deepXml = xmlOf(
  (n) => `<a${n}/>`,
  `<r>${"<children><name>a</name>".repeat(30)}`,
  `${"</children>".repeat(30)}</r>`,
);

function longNamespaces(size) {
  const uri = "u".repeat(size / 4);
  return xmlOf("<a/><p:a/>", `<r xmlns="${uri}1" xmlns:p="${uri}2">`)(size / 2);
}

const gzipped = (request) => (size) => {
  const { headers, body } = request(size);
  return { headers: { ...headers, "content-encoding": "gzip" }, body: gzipSync(body) };
};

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
  [
    "multipart, long heads",
    form(v.object({})),
    (size) => multipart(fill(partOf("a" + '; b="c'.repeat(999), ""), size)),
    204,
  ],
  ["form, JSON text", form(Blanks), (size) => urlencoded(`a=[${fill("{},", size)}{}]`), 204],
  ["JSON, nested lists", body(v.unknown()), json("[".repeat(60) + "]".repeat(60)), 204],
  ["JSON, gzip", body(v.array(Row)), gzipped(json('{"sku":"x","on":"2024-02-29"}')), 204],
  ["XML, many names at depth 30", body(Branch), deepXml, 204],
  ["XML, empty items", body(Blanks), xmlOf("<a/>"), 204],
  ["XML, nested elements", body(v.unknown()), xmlOf("<a>".repeat(60) + "</a>".repeat(60)), 204],
  ["XML, attributes", body(v.unknown()), xmlOf((n) => ` a${n}=""`, "<r", "/>"), 204],
  ["XML, long namespaces", body(v.unknown()), longNamespaces, 204],
  ["XML, carriage returns", body(v.unknown()), xmlOf("\r"), 204],
  ["XML, malformed at its end", body(v.unknown()), xmlOf("<a/>", "<r>", "</x>"), 400],
];

/** What costs a schema library most, under each library and wrapper. */
const BY_LIBRARY = Object.keys(LIBRARIES).flatMap((library) =>
  floodsOf(library).map(({ name, schema, json, status }) => {
    return [`${library}, ${name}`, body(schema), (size) => typed("application/json", json(size)), status];
  })
);

/** Each row is a name, a route's pattern, what fills the path, the status, and perhaps an interceptor's `include`. */
const BY_PATH = [
  ["variables in one segment", "/:year-:month-:day", "-", 404],
  ["regular expressions beside variables", "/:a([a-z-]+)-:b([a-z-]+)-:c", "-", 404],
  ["several wildcards", "/*/a/*/a/*/a/*/b", "a/", 404],
  ["several rest variables", "/:a*/:b*/:c*/b", "a/", 404],
  ["optional groups", "/:a{-:b}?{-:c}?{-:d}*", "-", 404],
  ["an interceptor's wildcards", "/*", "a/", 302, "/*/a/*/a/*/b"],
  ["an interceptor's variables", "/*", "-", 302, "/:year-:month-:day"],
  ["a link of open parentheses", "/*", ":a(", 302],
];

/** The fastest round, in milliseconds. */
async function time(app, { path = "/", search = "", ...init }, status) {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const request = new Request(`http://localhost${path}?${search}`, { method: "POST", ...init });
    const start = performance.now();
    const response = await app.fetch(request);
    const text = await response.text();
    best = Math.min(best, performance.now() - start);
    if (response.status !== status) throw new Error(`Expected ${status}, got ${response.status}: ${text}`);
    if (best > LONG_ENOUGH) break;
  }
  return best;
}

/** Each case is a name, an app, the request of a size, and a status. */
async function compare(cases, size, labels) {
  const rows = [[`ms on ${runtime}`, ...labels, "ratio"]];
  for (const [name, app, request, status] of cases) {
    if (!name.includes(wanted)) continue;
    // The larger goes first, and warms the code up for both.
    const large = await time(app, request(size * 10), status);
    const small = await time(app, request(size), status);
    rows.push([name, small.toFixed(1), large.toFixed(1), (large / small).toFixed(1)]);
    if (large < NOTICEABLE || large / small < WORST_RATIO) continue;
    // A step is no curve: the larger ran on cold code, and only large values are screened for floods.
    const third = await time(app, request(Math.round(size * 10 / 3)), status);
    const again = Math.min(large, await time(app, request(size * 10), status));
    rows.push([`${name}, from a third`, third.toFixed(1), again.toFixed(1), (again / third).toFixed(1)]);
    if (again / third > WORST_RATIO_TO_THIRD) process.exitCode = 1;
  }
  if (rows.length > 1) printTable(rows);
}

function argumentCase([name, a, request, status]) {
  return [name, createApp({ routes: [post("/", { args: { a }, converters: [xml()] }, () => {})] }), request, status];
}

function pathCase([name, pattern, filler, status, include]) {
  const back = post(pattern, { args: { c: context() } }, ({ c }) => redirect(c.url.pathname, { status }));
  const app = createApp({ routes: [back], interceptors: include ? [{ include, before() {} }] : [] });
  return [`path, ${name}`, app, (size) => ({ path: `/${filler.repeat(size / filler.length)}/x` }), status];
}

await compare(BY_PATH.map(pathCase), 8_000, ["8 kB", "80 kB"]);
await compare(BY_FIELDS.map(argumentCase), 1_000, ["1,000 fields", "10,000"]);
await compare(BY_BYTES.map(argumentCase), 400_000, ["400 kB", "4 MB"]);
await compare(BY_LIBRARY.map(argumentCase), 400_000, ["400 kB", "4 MB"]);
