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
import { runRaces } from "./races.js";
import { acting, secret, userRoutes, visitor } from "./visitor.js";

async function freePort() {
  const probe = createServer();
  await new Promise((resolve) => probe.listen(0, "127.0.0.1", resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** `run` gets Redis, and ways to start it again, to start a replica of the counter, to connect, and to start a cluster. */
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
    const connect = async (options, create = "createClient") => {
      const client = (await import("redis"))[create]({ socket: { host: "127.0.0.1", port }, ...options });
      await client.on("error", () => {}).connect();
      stops.unshift(() => client.destroy());
      return client;
    };
    const cluster = async () => {
      const nodes = [];
      for (const slots of [["0", "8191"], ["8192", "16383"]]) {
        const [port, bus] = [await freePort(), await freePort()];
        const own = ["--port", `${port}`, "--cluster-port", `${bus}`, "--cluster-config-file", `${port}.conf`];
        track(await launch(findProgram("redis-server"), [...flags, ...own, "--cluster-enabled", "yes"], /Ready to/));
        const socket = { host: "127.0.0.1", port };
        const client = await connect({ socket });
        await client.sendCommand(["CLUSTER", "ADDSLOTSRANGE", ...slots]);
        await nodes[0]?.client.sendCommand(["CLUSTER", "MEET", socket.host, `${port}`, `${bus}`]);
        nodes.push({ socket, client });
      }
      for (const { client } of nodes) await until(async () => /state:ok/.test(await client.clusterInfo()), "a cluster");
      return nodes;
    };
    try {
      await run({ redis: await start(), start, replica, connect, cluster });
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

redisTest("a slow request loses no update, and undoes no sign-out", async ({ connect }) => {
  await runRaces([redisStore(await connect()), redisStore(await connect())]);
});

redisTest("a sign-out in one process stands against a slow request in another", async ({ replica }) => {
  const [slow, other] = [await replica(), await replica()];
  for (const [index, act] of ["write", "regenerate"].entries()) {
    const { read, add } = await startCount(other);
    const pending = slow.fetch(`/unlocked/${act}`, add);
    await until(() => slow.output().match(/waiting/g)?.length === index + 1);
    await other.fetch("/unlocked/destroy", add);
    await jsonOf(slow.fetch("/proceed"));
    assert.deepEqual((await pending).headers.getSetCookie(), []);
    assert.equal(await jsonOf(other.fetch("/count", read)), 0);
  }
});

redisTest("a cluster keeps sessions and locks on all its nodes, under keyPrefix", async ({ cluster, connect }) => {
  const nodes = await cluster();
  const options = { rootNodes: [{ socket: nodes[0].socket }], keyPrefix: "shop:" };
  await runRaces(
    [await connect(options, "createCluster"), await connect(options, "createCluster")].map((client) =>
      redisStore(client)
    ),
  );
  for (const { client } of nodes) {
    const keys = await client.keys("*");
    assert.ok(keys.length > 0 && keys.every((key) => key.startsWith("shop:session:{")), `${keys}`);
  }
});

redisTest("keyPrefix is honoured, and a record from without it moves under it", async ({ connect }) => {
  const bare = await connect();
  const siteOn = (client) =>
    appOf(userRoutes, { use: [sessions({ secret, store: redisStore(client), exclusive: true })] });
  for (const create of ["createClient", "createClientPool"]) {
    const before = visitor(siteOn(bare));
    await before.post("/user?name=ada");
    const [key] = await bare.keys("*");
    const visit = visitor(siteOn(await connect({ keyPrefix: "shop:" }, create)), before.jar);
    assert.deepEqual(await jsonOf(visit("/user")), { user: "ada" });
    assert.ok(await bare.ttl(`shop:${key}`) > 0);
    await visit.post("/user?name=joan");
    assert.deepEqual(await jsonOf(visit("/user")), { user: "joan" });
    assert.deepEqual(await bare.keys("*"), [`shop:${key}`]);
    await bare.flushAll();
  }
});

redisTest("a user who may run no script, and use only its own keys, has sessions too", async ({ connect }) => {
  await (await connect()).sendCommand(["ACL", "SETUSER", "shop", "on", ">pw", "~shop:*", "+@all", "-@scripting"]);
  const open = async () => redisStore(await connect({ username: "shop", password: "pw", keyPrefix: "shop:" }));
  await runRaces([{ ...await open(), lock: undefined }, await open()]);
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
