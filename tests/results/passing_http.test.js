import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { httpTest, openSocket, root, serve, systemTest } from "../servers.js";
import { runtime, until } from "../support.js";

const FIXTURE = "tests/fixtures/passing.js";

/** A path, its status, whether its result has a cookie and a Vary of its own, and the request's headers. */
const PATHS = [
  ["/value", 200, true],
  ["/value", 304, true, { "if-none-match": '"v1"' }],
  ["/value", 412, false, { "if-match": '"v0"' }],
  ["/value", 406, false, { accept: "image/png" }],
  ["/raw", 200, true],
  ["/refused", 403, true],
  ["/immutable", 302],
  ["/shared", 401],
  ["/redirect", 303],
  ["/nothing", 204],
  ["/blob", 200],
  ["/blob", 206, false, { range: "bytes=1-" }],
  ["/blob", 416, false, { range: "bytes=9-" }],
  ["/resource", 200],
  ["/stream", 200],
  ["/broken", 500],
  ["/nowhere", 404],
];

const cookiesOf = ({ headers }) => headers.getSetCookie().map((line) => line.split("=")[0]).sort();

httpTest("Set-Cookie and Vary survive every path, alone and under Hono", FIXTURE, async (server) => {
  for (const prefix of ["", "/hono"]) {
    for (const [path, status, own, headers] of PATHS) {
      for (const method of headers?.range ? ["GET"] : ["GET", "HEAD"]) {
        const where = `${method} ${prefix}${path} ${status}`;
        const response = await server.fetch(prefix + path, { method, headers });
        await response.arrayBuffer();
        assert.equal(response.status, status, where);
        assert.deepEqual(cookiesOf(response), ["a", "b", prefix && "hono", own && "own"].filter(Boolean), where);
        const vary = response.headers.get("vary").split(/, */);
        for (const name of ["Origin", prefix && "X-Hono", own && "Cookie"].filter(Boolean)) {
          assert.ok(vary.includes(name), `${where} lacks Vary: ${name}`);
        }
      }
    }
  }
});

/** The oldest versions of @hono/node-server send every stream in chunks, however short it is. */
function measuresStreams(on) {
  if (on !== "node") return true;
  const { version } = JSON.parse(readFileSync(join(root, "node_modules/@hono/node-server/package.json"), "utf8"));
  return !version.startsWith("1.14.");
}

httpTest("a copied Response keeps its body, its type and its length", FIXTURE, async (server, on) => {
  for (const prefix of ["", "/hono"]) {
    const fetched = await server.fetch(`${prefix}/fetched`);
    assert.equal(await fetched.text(), "raw");
    assert.deepEqual([...new Set(cookiesOf(fetched))].filter((name) => name !== "hono"), [
      "a",
      "b",
      ...on === "workerd" ? [] : ["own"],
    ]);
  }
  for (
    const [path, type, text] of [["/text", /^text\/plain/, "text"], ["/typed", /^text\/csv/, "a,b"], [
      "/form",
      /urlencoded/,
      "a=1",
    ]]
  ) {
    const response = await server.fetch(path);
    assert.equal(await response.text(), text);
    assert.match(response.headers.get("content-type") ?? "", type, path);
    // Deno forgets the length of a Blob that has passed through `body`.
    if (path !== "/typed" && measuresStreams(on)) {
      assert.equal(response.headers.get("content-length"), `${text.length}`, path);
    }
  }
});

// Bun and Node's adapter upgrade a connection without a 101 Response.
const upgrader = { deno: "deno", node: "workerd" }[runtime];
if (upgrader) {
  systemTest(`a WebSocket upgrade passes untouched (HTTP, ${upgrader})`, [upgrader, "esbuild"], async () => {
    const server = await serve(FIXTURE, { on: upgrader });
    try {
      for (const path of ["/socket", "/hono/socket"]) {
        const socket = await openSocket(server);
        socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n`);
        socket.write("Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n");
        await until(() => socket.received().includes("\r\n\r\n"), "the handshake");
        socket.destroy();
        assert.match(socket.received(), /^HTTP\/1.1 101.*sec-websocket-accept/is, path);
      }
    } finally {
      await server.stop();
    }
  });
}
