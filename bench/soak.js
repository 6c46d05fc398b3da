// A million good and bad requests over loopback, with broken-off uploads and dropped streams between them.
import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { gzipSync } from "node:zlib";
import { printTable } from "./figures.js";
import { ROWS } from "./rows.js";
import { RUNTIME_TITLES, startServer } from "./runtimes.js";
import { selection } from "./selection.js";

const STAGES = 5;
const STAGE_SIZE = (selection.requests ?? 1_000_000) / STAGES;
const CLIENTS = 16;
/** A prime, so that every kind of request comes before a broken-off one. */
const BREAK_EVERY = 101;
const { a: user, b: order, c: signup, d: bad, zod, nested, upload, members } = ROWS;
const withHeaders = (row, headers) => ({ ...row, headers: { ...row.headers, ...headers } });
const withBody = (row, body) => withHeaders({ ...row, body }, { "content-length": body.length });
const inApi = (row) => ({ ...row, path: `/api${row.path}` });
const formTo = (path, text) => withBody({ ...signup, path }, text);
const gzipped = (bytes) => withHeaders(withBody(inApi(order), bytes), { "content-encoding": "gzip" });
const compressedOrder = gzipSync(order.body);

function preflight(n) {
  const asked = { "access-control-request-method": "POST", "access-control-request-headers": `x-h${n}` };
  return { method: "OPTIONS", path: "/api/orders", headers: { origin: `https://a${n}.example`, ...asked } };
}

/** Every path, key and header value is new, so that a cache without a bound would show. */
const KINDS = [
  [200, (n) => withHeaders({ ...user, path: `${user.path}&k${n}=1` }, { accept: `a/b${n}, application/v${n}+json` })],
  [200, (n) => withHeaders(order, { "content-type": `application/json; n=${n}` })],
  [200, () => signup],
  [200, () => nested],
  [400, () => bad],
  [400, (n) => withBody(order, `{"lines":[${n}`)],
  [400, (n) => ({ ...user, path: `/users/%FF${n}` })],
  [404, (n) => ({ ...user, path: `/none/${n}` })],
  [406, (n) => withHeaders(user, { accept: `image/x${n}` })],
  [415, (n) => withHeaders(order, { "content-type": `a/b${n}` })],
  [200, () => zod],
  [200, (n) => withHeaders(inApi(members), { origin: `https://a${n}.example` })],
  [200, () => withHeaders(inApi(members), { accept: "application/vnd.handspring.exact+json" })],
  [401, (n) => withHeaders(inApi(members), { authorization: `Bearer t${n}` })],
  [422, (n) => withHeaders(withBody(inApi(order), `{"k${n}":1}`), { "accept-language": `x-l${n}, de;q=0.5` })],
  [204, preflight],
  [200, () => gzipped(compressedOrder)],
  [400, (n) => gzipped(compressedOrder.subarray(0, 20 + n % 100))],
  [422, (n) => withHeaders(formTo("/players", `name=n${n}&age=${n % 3}&k${n}=1`), { "accept-language": `zh-x-l${n}` })],
  [204, (n) => formTo(`/players/${n}`, "_method=DELETE")],
];

function ask({ port }, agent, { method, path, headers, body }) {
  return new Promise((resolve, reject) => {
    request({ host: "127.0.0.1", port, agent, method, path, headers }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode));
    }).on("error", reject).end(body);
  });
}

function breakOff({ port }, n) {
  const streams = n % 2;
  const options = streams
    ? { path: `/events?quiet=${n % 4 === 1}`, headers: { accept: "text/event-stream" } }
    : { method: "POST", path: n % 4 ? "/upload" : "/parts", headers: upload.headers };
  return new Promise((resolve) => {
    const sent = request({ host: "127.0.0.1", port, agent: false, ...options })
      .on("error", () => {}).on("close", resolve);
    if (streams) sent.on("response", (response) => response.once("data", () => sent.destroy())).end();
    else sent.write(upload.body.subarray(0, 5000), () => setTimeout(() => sent.destroy(), 2));
  });
}

async function soak(runtime) {
  const server = await startServer(runtime, "soak/app");
  const agent = new Agent({ keepAlive: true });
  const heaps = [];
  let stats;
  let n = 0;
  try {
    for (let stage = 1; stage <= STAGES; stage++) {
      await Promise.all(Array.from({ length: CLIENTS }, async () => {
        while (n < stage * STAGE_SIZE) {
          const own = n++;
          const [status, make] = KINDS[own % KINDS.length];
          if (own % BREAK_EVERY === 0) await breakOff(server, own);
          else assert.equal(await ask(server, agent, make(own)), status, `Request ${own} on ${runtime}`);
        }
      }));
      stats = await (await fetch(`${server.origin}/stats`)).json();
      heaps.push((stats.heap / 1e6).toFixed(1));
    }
  } finally {
    agent.destroy();
    server.stop();
  }
  return { sent: n, stats, heaps };
}

const table = [[
  "Soak",
  "Requests",
  "Dropped streams",
  "Reported",
  "Unhandled",
  "Left open",
  "Heap after each fifth, MB",
]];
const faults = [];
for (const runtime of selection.runtimes) {
  const { sent, stats: { streams, reported, unhandled, open }, heaps } = await soak(runtime);
  table.push([RUNTIME_TITLES[runtime], sent, streams, reported, unhandled, open, heaps.join(", ")]);
  faults.push(reported, unhandled, open);
}
printTable(table);
assert.ok(faults.every((count) => count === 0), "Something was reported or left open");
