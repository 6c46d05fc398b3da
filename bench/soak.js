// A million good and bad requests over loopback, with broken-off uploads and dropped streams between them.
import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { printTable } from "./figures.js";
import { ROWS } from "./rows.js";
import { RUNTIMES, startServer } from "./runtimes.js";

const STAGES = 5;
const STAGE_SIZE = 200_000;
const [user, order, signup, bad, nested, upload] = ROWS;
const withHeaders = (row, headers) => ({ ...row, headers: { ...row.headers, ...headers } });

/** Every path, key and header value is new, so that a cache without a bound would show. */
const KINDS = [
  [200, (n) => withHeaders({ ...user, path: `${user.path}&k${n}=1` }, { accept: `a/b${n}, application/v${n}+json` })],
  [200, (n) => withHeaders(order, { "content-type": `application/json; n=${n}` })],
  [200, () => signup],
  [200, () => nested],
  [400, () => bad],
  [400, (n) => withHeaders({ ...order, body: `{"lines":[${n}`.padEnd(20) }, { "content-length": 20 })],
  [400, (n) => ({ ...user, path: `/users/%FF${n}` })],
  [404, (n) => ({ ...user, path: `/none/${n}` })],
  [406, (n) => withHeaders(user, { accept: `image/x${n}` })],
  [415, (n) => withHeaders(order, { "content-type": `a/b${n}` })],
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
    ? {
      path: `/events?quiet=${n % 4 === 1}`,
      headers: { accept: "text/event-stream" },
    }
    : { method: "POST", path: n % 4 ? "/upload" : "/parts", headers: upload.headers };
  return new Promise((resolve) => {
    const sent = request({ host: "127.0.0.1", port, agent: false, ...options })
      .on("error", () => {}).on("close", resolve);
    if (streams) {
      sent.on("response", (response) => response.once("data", () => sent.destroy())).end();
    } else sent.write(upload.body.subarray(0, 5000), () => setTimeout(() => sent.destroy(), 2));
  });
}

async function soak(runtime) {
  const server = await startServer(runtime, "bench/apps/serve.js", "soaked");
  const agent = new Agent({ keepAlive: true });
  const heaps = [];
  let stats;
  let n = 0;
  try {
    for (let stage = 1; stage <= STAGES; stage++) {
      await Promise.all(Array.from({ length: 16 }, async () => {
        while (n < stage * STAGE_SIZE) {
          const own = n++;
          const [status, make] = KINDS[own % KINDS.length];
          if (own % 101 === 0) await breakOff(server, own);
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
  return [runtime, n, stats.streams, stats.reported, stats.unhandled, stats.open, heaps.join(" ")];
}

const table = [[
  "soak",
  "requests",
  "dropped streams",
  "reported",
  "unhandled",
  "left open",
  "heap after each fifth, MB",
]];
for (const runtime of Object.keys(RUNTIMES)) table.push(await soak(runtime));
printTable(table);
assert.ok(table.slice(1).every((row) => row[3] + row[4] + row[5] === 0), "Something was reported or left open");
