// What only a real server shows: clients that leave, broken bodies, heartbeats and backpressure.
import assert from "node:assert/strict";
import { connect } from "node:net";
import { httpTest, openSocket, rawRequest } from "../servers.js";
import { sleep, until } from "../support.js";

const FIXTURE = "tests/fixtures/streams.js";
const TYPES = ["application/json", "application/x-ndjson", "text/event-stream"];

const logOf = async (server, id) => await (await server.fetch(`/log/${id}`)).json();
const request = (path, accept = "*/*") => `GET ${path} HTTP/1.1\r\nHost: localhost\r\nAccept: ${accept}\r\n\r\n`;

/** The log a moment after the cleanups ran, so that a second run would show. */
async function finalLog(server, id) {
  await until(async () => (await logOf(server, id)).cleanups, `the cleanups of ${id}`);
  await sleep(50);
  const { items: _, ...log } = await logOf(server, id);
  return log;
}

async function leave(server, route, accept) {
  const id = crypto.randomUUID();
  const socket = await openSocket(server);
  socket.write(request(`/${route}/${id}`, accept));
  await until(() => /\r\n\r\n./s.test(socket.received()), `the start of ${route}`);
  socket.destroy();
  await until(async () => (await logOf(server, id)).closed, `${route} to close`);
  assert.deepEqual(await finalLog(server, id), { closed: 1, cleanups: 1, aborted: true, reported: [] }, route);
}

httpTest("a client that leaves a busy stream closes it, and the cleanups run once", FIXTURE, async (server) => {
  await Promise.all([
    ...TYPES.map((type) => leave(server, "busy", type)),
    ...["busy-bytes", "busy-response", "busy-resource"].map((route) => leave(server, route)),
  ]);
});

httpTest("a quiet stream gets heartbeats, and is closed when its client leaves", FIXTURE, async (server, on) => {
  const socket = await openSocket(server);
  socket.write(request("/quiet/beats", "text/event-stream"));
  await Promise.all([
    until(() => /data: first\n\n.*:\n\n/s.test(socket.received()), "a heartbeat", 9500),
    leave(server, "quiet", "text/event-stream"),
    // workerd only notices when it next writes, and these have no heartbeat.
    on !== "workerd" && leave(server, "quiet", "application/x-ndjson"),
    on !== "workerd" && leave(server, "quiet-resource"),
  ]);
  socket.destroy();
});

httpTest("a late error never looks complete", FIXTURE, async (server) => {
  const cases = [
    ...TYPES.flatMap((type) => [["fails", type], ["fails-at-once", type]]),
    ...["fails-bytes", "fails-response", "fails-resource"].map((route) => [route, "*/*"]),
  ];
  await Promise.all(cases.map(async ([route, accept], id) => {
    const read = async () => await (await server.fetch(`/${route}/${id}`, { headers: { accept } })).text();
    await assert.rejects(read, undefined, `${route} as ${accept}`);
    const { cleanups, reported } = await finalLog(server, id);
    assert.deepEqual({ cleanups, reported }, { cleanups: 1, reported: ["secret"] }, route);

    const { status, text } = await rawRequest(server, `GET /${route}/raw`, `Accept: ${accept}\r\n`);
    assert.equal(status, 200, route);
    assert.doesNotMatch(text, /secret|\r\n0\r\n\r\n$/, route);
  }));
});

httpTest("a client that does not read holds the source back", FIXTURE, async (server) => {
  const socket = connect(server.port, "127.0.0.1").on("error", () => {}).pause();
  socket.write(request("/flood/a", "application/x-ndjson"));
  let last;
  const items = await until(async () => {
    const before = last;
    await sleep(200);
    last = (await logOf(server, "a")).items;
    return last === before && last;
  }, "the source to rest");
  socket.destroy();
  // The source has 20,000 items of 64 kB. Sockets buffer a few megabytes.
  assert.ok(items < 1000, `${items} items were read`);
  assert.equal((await finalLog(server, "a")).cleanups, 1);
});

httpTest("the signal never aborts after a success", FIXTURE, async (server) => {
  await Promise.all(["value", "response", "blob", "resource", "items"].map(async (route) => {
    assert.equal((await rawRequest(server, `GET /${route}/${route}`)).status, 200);
    await (await server.fetch(`/${route}/${route}2`)).text();
    for (const id of [route, `${route}2`]) {
      assert.deepEqual(await finalLog(server, id), { closed: 0, cleanups: 1, aborted: false, reported: [] }, id);
    }
  }));
});

httpTest("a handler learns that its client left, and a timeout is a 503", FIXTURE, async (server, on) => {
  assert.equal((await server.fetch("/late/t")).status, 503);
  // workerd drops what outlasts the answer.
  const reported = on === "workerd" ? [] : ["late"];
  await until(async () => (await logOf(server, "t")).reported.length === reported.length, "the late error");
  assert.deepEqual(await finalLog(server, "t"), { closed: 0, cleanups: 1, aborted: true, reported });

  const socket = await openSocket(server);
  socket.write(request("/slow/s"));
  await sleep(200);
  socket.destroy();
  // workerd does not tell, so there the handler runs to its end.
  assert.deepEqual(await finalLog(server, "s"), { closed: 0, cleanups: 1, aborted: on !== "workerd", reported: [] });
});

httpTest("Blobs and resources have a Content-Length, whole, in ranges and for HEAD", FIXTURE, async (server, on) => {
  for (const path of ["/plain-blob", "/plain-file", "/blob/a", "/resource/a"]) {
    const whole = await rawRequest(server, `GET ${path}`);
    assert.match(whole.text, /content-length: 10\r\n(.*\r\n)?\r\n0123456789$/is, path);
    assert.match((await rawRequest(server, `HEAD ${path}`)).text, /content-length: 10\r\n(.*\r\n)?\r\n$/is, path);

    const part = await rawRequest(server, `GET ${path}`, "Range: bytes=2-4\r\n");
    assert.equal(part.status, 206);
    assert.match(part.text, /content-length: 3\r\n(.*\r\n)?\r\n234$/is, path);
    assert.deepEqual(part.text.match(/content-range: .*/gi).map((line) => line.slice(15)), ["bytes 2-4/10"]);

    // Bun sends a stream in chunks, whatever its Content-Length, unless it ends at once.
    if (on === "bun") continue;
    const { text } = await rawRequest(server, `GET ${path}`, "Range: bytes=0-0,-1\r\n");
    assert.equal(+/content-length: (\d+)/i.exec(text)?.[1], text.length - text.indexOf("\r\n\r\n") - 4, path);
  }
  assert.match((await rawRequest(server, "HEAD /value/a")).text, /content-length: 7\r\n/i);
  assert.equal((await rawRequest(server, "HEAD /busy/head")).status, 200);
  assert.equal((await logOf(server, "head")).items, 0);
});
