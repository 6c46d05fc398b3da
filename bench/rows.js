// The work, and the answers that every app must give before it is timed.
import assert from "node:assert/strict";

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

export const ROWS = [
  { name: "(a) GET", ...user("/users", 2), answer: found },
  {
    name: "(b) JSON",
    ...post("/orders", "application/json", JSON.stringify(order)),
    answer: { customer: "Ada Lovelace", total: 525 },
  },
  {
    name: "(c) form",
    ...post("/signup", FORM, "name=Ada+Lovelace&city=Z%C3%BCrich&age=36&news=true"),
    answer: { name: "Ada Lovelace", city: "Zürich", age: 36, news: true },
  },
  { name: "(d) bad value", ...user("/users", "two") },
  {
    name: "nested form",
    ...post(
      "/basket",
      FORM,
      `${new URLSearchParams([
        ["customer.name", "Ada"],
        ["customer.city", "London"],
        ...basket.flatMap((line, index) =>
          Object.entries(line).map(([key, value]) => [`lines[${index}].${key}`, value])
        ),
      ])}`,
    ),
    answer: { customer: { name: "Ada", city: "London" }, lines: basket },
  },
  {
    name: "1 MB upload",
    ...post(
      "/upload",
      "multipart/form-data; boundary=boundary7MA4YWxkTrZu0gW",
      part('name="title"', "Scan") +
        part('name="file"; filename="a.txt"\r\nContent-Type: text/plain', "The quick brown fox\n".repeat(50_000)) +
        "--boundary7MA4YWxkTrZu0gW--\r\n",
    ),
    answer: { title: "Scan", size: 1_000_000 },
  },
  {
    name: "100 rows",
    method: "GET",
    path: "/rows",
    headers: { accept: "*/*" },
    answer: Array.from({ length: 100 }, (_, id) => ({ id, name: `Player ${id}`, active: id % 3 > 0 })),
  },
  { name: "(a) + 3 interceptors", ...user("/guarded", 2), answer: found },
];

export const MAIN_ROWS = ROWS.slice(0, 4);

/** With Host and Content-Length, as a server hands it over. */
export function requestFor({ method, path, headers, body }, origin = "http://localhost") {
  return new Request(origin + path, { method, headers: { host: origin.slice(7), ...headers }, body });
}

/** A row with no answer must be refused. Elysia's refusal is a 422. */
export async function verify(app, row, response) {
  const text = await response.text();
  const message = `${app}, ${row.name}: ${response.status} ${text.slice(0, 300)}`;
  if (app === "floor") assert.equal(response.status, 200, message);
  else if (row.answer) {
    assert.deepEqual(response.ok && JSON.parse(text), row.answer, message);
  } else assert.ok(response.status === 400 || response.status === 422, message);
}
