// Against a real redis-server, which each test starts for itself.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { redisStore, sessions } from "handspring/session";
import { findProgram, launch, serve, systemTest } from "../servers.js";
import { appOf, jsonOf, until } from "../support.js";
import { acting, secret, userRoutes, visitor } from "./visitor.js";

async function freePort() {
  const probe = createServer();
  await new Promise((resolve) => probe.listen(0, "127.0.0.1", resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** `run` gets Redis, and ways to start it again, to start a replica of the counter, and to connect. */
function redisTest(name, run) {
  systemTest(`redis: ${name}`, ["redis-server"], async () => {
    const port = await freePort();
    const folder = mkdtempSync(join(tmpdir(), "handspring-"));
    const stops = [() => rmSync(folder, { recursive: true })];
    const track = (server) => (stops.unshift(server.stop), server);
    const flags = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder];
    const start = async () => track(await launch(findProgram("redis-server"), flags, /Ready to accept/));
    const env = { REDIS_PORT: `${port}`, SESSION_SECRET: secret };
    const replica = async () => track(await serve("tests/fixtures/redis_counter.js", { env }));
    const connect = async () => {
      const { createClient } = await import("redis");
      const client = await createClient({ socket: { host: "127.0.0.1", port } }).on("error", () => {}).connect();
      stops.unshift(() => client.destroy());
      return client;
    };
    try {
      await run({ redis: await start(), start, replica, connect });
    } finally {
      for (const stop of stops) await stop();
    }
  });
}

/** Starts a count at 1, and gives the options of a GET and of a POST in that session. */
async function startCount(server) {
  const response = await server.fetch("/count", { method: "POST" });
  const read = { headers: { cookie: response.headers.get("set-cookie").split(";")[0] } };
  assert.equal(await jsonOf(response), 1);
  return { read, add: { ...read, method: "POST" } };
}

redisTest("two processes share a session, and 200 concurrent increments lose none", async ({ replica }) => {
  const servers = [await replica(), await replica()];
  const { read, add } = await startCount(servers[0]);
  assert.equal(await jsonOf(servers[1].fetch("/count", read)), 1);
  const counts = await Promise.all(Array.from({ length: 200 }, (_, n) => jsonOf(servers[n % 2].fetch("/count", add))));
  assert.deepEqual(counts.sort((a, b) => a - b), counts.map((_, index) => index + 2));
  for (const server of servers) assert.equal(await jsonOf(server.fetch("/count", read)), 201);
});

redisTest("a live holder keeps the lock past its lease, and a killed one does not", async ({ replica }) => {
  const [holder, other] = [await replica(), await replica()];
  const { add } = await startCount(holder);
  const slow = jsonOf(holder.fetch("/count?ms=3000", add));
  await until(() => holder.output().includes("holding"));
  assert.equal(await jsonOf(other.fetch("/count", add)), 3);
  assert.equal(await slow, 2);

  const doomed = assert.rejects(holder.fetch("/count?ms=600000", add));
  await until(() => holder.output().match(/holding/g).length === 2);
  await holder.stop("SIGKILL");
  await doomed;
  assert.equal(await jsonOf(other.fetch("/count", add)), 4);
});

redisTest("while it is down the answer is 503, and then the session goes on", async ({ redis, start, replica }) => {
  const server = await replica();
  const { read, add } = await startCount(server);
  // On this signal Redis saves its data.
  await redis.stop("SIGTERM");
  for (const init of [read, add, { method: "POST" }]) {
    const response = await server.fetch("/count", init);
    assert.equal(response.headers.has("set-cookie"), false);
    assert.equal((await jsonOf(response, 503)).detail, "The session store is unavailable");
  }
  await start();
  await until(async () => await (await server.fetch("/count", read)).text() === "1", "the client to connect again");
  assert.equal(await jsonOf(server.fetch("/count", add)), 2);
});

redisTest("records keep their types, expire and are removed, through either style of client", async ({ connect }) => {
  const client = await connect();
  const value = { at: new Date(0), big: 2n ** 70n, map: new Map([[1, new Set(["é😀"])]]) };
  for (const given of [client, { status: "ready", call: (...args) => client.sendCommand(args) }]) {
    const visit = visitor(appOf([
      acting("/set", (it) => (it.set("value", value), { id: it.id })),
      acting("/check", (it) => (assert.deepEqual(it.get("value"), value), it.regenerate(), { id: it.id })),
      acting("/destroy", (it) => it.destroy()),
    ], { use: [sessions({ secret, store: redisStore(given), maxAge: 600, exclusive: true })] }));
    for (const path of ["/set", "/check"]) {
      const key = `session:{${(await jsonOf(visit.post(path))).id}}`;
      assert.deepEqual(await client.keys("*"), [key]);
      const ttl = await client.ttl(key);
      assert.ok(ttl > 0 && ttl <= 600, `${ttl}`);
    }
    await visit.post("/destroy");
    assert.deepEqual(await client.keys("*"), []);
  }
});

redisTest("a request that lost its lock, or whose session ended, writes nothing", async ({ connect }) => {
  const client = await connect();
  const losing = (suffix) => async (it) => {
    await client.del(`app:{${it.id}}${suffix}`);
    it.set("user", "late");
  };
  const app = appOf([...userRoutes, acting("/lock", losing(":lock")), acting("/record", losing(""))], {
    use: [sessions({ secret, store: redisStore(client, { prefix: "app:" }), exclusive: true })],
  });
  const visit = visitor(app);
  await visit.post("/user?name=ada");
  await jsonOf(visit.post("/lock"), 503);
  assert.match(app.reported[0].cause.message, /lock ran out/);
  assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
  await jsonOf(visit.post("/record"));
  assert.deepEqual(await client.keys("*"), []);
});

test("redis: a server that never answers is a 503", async () => {
  const store = redisStore({ sendCommand: () => new Promise(() => {}) }, { timeout: 10 });
  const app = appOf(userRoutes, { use: [sessions({ secret, store })] });
  await jsonOf(visitor(app).post("/user?name=ada"), 503);
  assert.equal(app.reported[0].cause.message, "Redis did not answer within 10 ms");
});

test("redis: a client that is not awaited is refused at once", () => {
  assert.throws(() => redisStore(Promise.resolve()), /neither sendCommand nor call/);
});
