// The work, and the answers that every app must give before it is timed.
import assert from "node:assert/strict";
import { TOKEN } from "./apps/data.js";

const encode = (text) => new TextEncoder().encode(text);
const FORM = "application/x-www-form-urlencoded";

function post(path, type, text) {
  const body = encode(text);
  return {
    method: "POST",
    path,
    body,
    headers: { accept: "*/*", "content-type": type, "content-length": `${body.length}` },
  };
}

function user(path, page) {
  return {
    method: "GET",
    path: `${path}/42?page=${page}&tags=red&tags=blue&active=true`,
    headers: { accept: "*/*", "x-tenant": "acme" },
  };
}

const lines = Array.from(
  { length: 20 },
  (_, index) => ({ sku: `SKU-${1000 + index}-XL`, quantity: index + 1, price: 2.5 }),
);
const order = { customer: "Ada Lovelace", currency: "EUR", note: "Leave it at the door", lines };
const basket = lines.slice(0, 5).map(({ sku, quantity }) => ({ sku, quantity }));
const found = { id: 42, page: 2, size: 20, tags: ["red", "blue"], active: true, tenant: "acme" };
const part = (name, content) =>
  `--boundary7MA4YWxkTrZu0gW\r\nContent-Disposition: form-data; ${name}\r\n\r\n${content}\r\n`;

const rows = Array.from({ length: 100 }, (_, id) => ({ id, name: `Player ${id}`, active: id % 3 > 0 }));
const members = rows.map((row) => ({ ...row, joined: new Date(Date.UTC(2020, 0, 1 + row.id, 9, 30)).toISOString() }));

function orderRow(path) {
  const halfAnItem = { ...order, lines: [...lines, { sku: "SKU-1", quantity: 1.5, price: 1 }] };
  return {
    ...post(path, "application/json", JSON.stringify(order)),
    answer: { customer: "Ada Lovelace", total: 525 },
    refused: post(path, "application/json", JSON.stringify(halfAnItem)),
  };
}

function signup(age) {
  return post("/signup", FORM, `name=Ada+Lovelace&city=Z%C3%BCrich&age=${age}&news=true`);
}

function nestedForm() {
  const fields = new URLSearchParams({ "customer.name": "Ada", "customer.city": "London" });
  for (const [index, line] of basket.entries()) {
    for (const [key, value] of Object.entries(line)) fields.append(`lines[${index}].${key}`, value);
  }
  return post("/basket", FORM, `${fields}`);
}

function upload(title) {
  const file = part(
    'name="file"; filename="a.txt"\r\nContent-Type: text/plain',
    "The quick brown fox\n".repeat(50_000),
  );
  const text = `${part('name="title"', title)}${file}--boundary7MA4YWxkTrZu0gW--\r\n`;
  return post("/upload", "multipart/form-data; boundary=boundary7MA4YWxkTrZu0gW", text);
}

function get(path, headers) {
  return { method: "GET", path, headers: { accept: "*/*", ...headers } };
}

/** By the name that `--row` takes. A row with no `answer` must be refused, and so must a row's `refused` request. */
export const ROWS = {
  a: { title: "(a) GET", ...user("/users", 2), answer: found },
  b: { title: "(b) JSON", ...orderRow("/orders") },
  c: {
    title: "(c) form",
    ...signup(36),
    answer: { name: "Ada Lovelace", city: "Zürich", age: 36, news: true },
    refused: signup(0),
  },
  d: { title: "(d) bad value", ...user("/users", "two") },
  zod: { title: "(b) with zod 4", ...orderRow("/zod/orders") },
  nested: {
    title: "nested form",
    ...nestedForm(),
    answer: { customer: { name: "Ada", city: "London" }, lines: basket },
  },
  upload: {
    title: "1 MB upload",
    ...upload("Scan"),
    large: true,
    answer: { title: "Scan", size: 1_000_000 },
    refused: upload(""),
  },
  rows: { title: "100 rows", ...get("/rows"), answer: rows },
  members: {
    title: "signed in, 100 dated rows",
    ...get("/members", { authorization: `Bearer ${TOKEN}` }),
    answer: members,
    refused: get("/members", { authorization: "Bearer unknown" }),
  },
  guarded: { title: "(a) + 3 interceptors", ...user("/guarded", 2), answer: found },
};

/** The rows of the means. */
export const MAIN_ROWS = ["a", "b", "c", "d"];

/** With Host and Content-Length, as a server hands it over. */
export function requestFor({ method, path, headers, body }, origin = "http://localhost") {
  const host = origin.slice("http://".length);
  return new Request(origin + path, { method, headers: { host, ...headers }, body });
}

/** Elysia's refusal of bad input is a 422. */
const REFUSALS = [400, 401, 422];

/** Throws unless the app gives the row's answer, and refuses what it should. */
export async function verify(app, row, fetch, origin) {
  const response = await fetch(requestFor(row, origin));
  const text = await response.text();
  const message = `${app}, ${row.method} ${row.path}: ${response.status} ${text.slice(0, 300)}`;
  if (app === "floor") return assert.equal(response.status, 200, message);
  if (!row.answer) return assert.ok(REFUSALS.includes(response.status), message);

  assert.equal(response.status, 200, message);
  assert.match(response.headers.get("content-type"), /^application\/json/, message);
  assert.deepEqual(JSON.parse(text), row.answer, message);
  if (row.refused) await verify(app, row.refused, fetch, origin);
}
