// Sends 1 GiB over loopback to a server in a process of its own, and shows how far that process's memory rose.
// Run it with `node --import tsx`, `deno run -A` or `bun`. It fails if a rise is past the budget.
import { once } from "node:events";
import { connect } from "node:net";
import process from "node:process";
import { bodyStream, createApp, partStream, post } from "handspring";
import { commandFor, launch } from "../tests/servers.js";
import { runtime } from "../tests/support.js";
import { printTable } from "./figures.js";

const SIZE = 2 ** 30;
const BUDGET_MB = 150;
const CASES = [["bodyStream", 0], ["partStream", 1], ["partStream", 8192]];

async function measure(streams) {
  const before = process.memoryUsage().rss;
  let peak = before;
  let bytes = 0;
  let sampled = 0;
  for await (const stream of streams) {
    for await (const chunk of stream.body) {
      if ((bytes += chunk.length) - sampled < 2 ** 20) continue;
      sampled = bytes;
      peak = Math.max(peak, process.memoryUsage().rss);
    }
  }
  return { bytes, rise: (peak - before) / 1e6 };
}

async function serve() {
  const { fetch } = createApp({
    limits: { upload: 2 * SIZE },
    routes: [
      post("/bodyStream", { args: { body: bodyStream() } }, (values) => measure([values])),
      post("/partStream", { args: { parts: partStream() } }, ({ parts }) => measure(parts)),
    ],
  });
  const address = { hostname: "127.0.0.1", port: 0 };
  const announce = ({ port }) => console.log(`port ${port}`);
  if (runtime === "deno") Deno.serve({ ...address, onListen: announce }, fetch);
  else if (runtime === "bun") announce(Bun.serve({ ...address, maxRequestBodySize: 2 * SIZE, fetch }));
  else (await import("@hono/node-server")).serve({ ...address, fetch }, announce);
}

/** `SIZE` bytes of content, in this many parts or with none as they are. */
function piecesOf(parts) {
  const block = crypto.getRandomValues(new Uint8Array(2 ** 16));
  const content = Array(SIZE / block.length / (parts || 1)).fill(block);
  if (!parts) return content;
  const head = '\r\n--a-boundary-of-the-usual-length\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n';
  return [...Array(parts).fill([head, ...content]).flat(), "\r\n--a-boundary-of-the-usual-length--\r\n"];
}

async function upload(port, path, pieces) {
  const socket = connect(port, "127.0.0.1");
  let answer = "";
  socket.on("data", (chunk) => answer += chunk);
  const closed = once(socket, "close");
  const head = [
    `POST /${path} HTTP/1.1`,
    "Host: localhost",
    "Connection: close",
    "Content-Type: multipart/form-data; boundary=a-boundary-of-the-usual-length",
    `Content-Length: ${pieces.reduce((size, piece) => size + piece.length, 0)}`,
  ];
  for (const piece of [`${head.join("\r\n")}\r\n\r\n`, ...pieces]) {
    if (!socket.write(piece)) await once(socket, "drain");
  }
  await closed;
  const result = JSON.parse(/\{.*\}/.exec(answer));
  if (result?.bytes !== SIZE) throw new Error(`Not every byte arrived:\n${answer}`);
  return result;
}

async function compare() {
  const rows = [[`1 GiB on ${runtime}`, "parts", "extra MB", "MB/s"]];
  for (const [path, parts] of CASES) {
    const server = await launch(...commandFor("bench/upload.js", "serve"), /port (\d+)/);
    try {
      const start = performance.now();
      const { rise } = await upload(Number(server.match[1]), path, piecesOf(parts));
      rows.push([path, parts || "", rise.toFixed(0), (SIZE / 1e3 / (performance.now() - start)).toFixed(0)]);
      if (rise > BUDGET_MB) process.exitCode = 1;
    } finally {
      await server.stop();
    }
  }
  printTable(rows);
}

await (process.argv[2] === "serve" ? serve() : compare());
