import assert from "node:assert/strict";
import { test } from "node:test";
import { env, get } from "handspring";
import { memoryStore, session, sessions } from "handspring/session";
import { appOf, jsonOf, send } from "../support.js";
import { secret, userRoutes, visitor, withClock } from "./visitor.js";

const site = (options, config) => appOf(userRoutes, { use: [sessions({ secret, ...options })], ...config });
const userOf = async (app, cookie) => (await jsonOf(send(app, "/user", { headers: { cookie } }))).user;

async function signIn(app, origin = "") {
  const response = await send(app, `${origin}/user?name=lovelace`, { method: "POST" });
  const [pair, ...attributes] = response.headers.get("set-cookie").split("; ");
  return { pair, attributes: attributes.join("; ") };
}

test("session cookie: HttpOnly, SameSite=Lax, and Secure over HTTPS", () =>
  withClock(async () => {
    assert.equal((await signIn(site())).attributes, "Max-Age=86400; Path=/; HttpOnly; SameSite=Lax");
    const secure = await signIn(site(), "https://localhost");
    assert.equal(secure.attributes, "Max-Age=86400; Path=/; HttpOnly; Secure; SameSite=Lax");
    const own = await signIn(
      site({ maxAge: 60, cookie: { name: "id", path: "/a", secure: true, sameSite: "strict" } }),
    );
    assert.match(own.pair, /^id=/);
    assert.equal(own.attributes, "Max-Age=60; Path=/a; HttpOnly; Secure; SameSite=Strict");
  }));

test("session cookie: an answer varies by it, and one that sets it is not stored", async () => {
  const start = get("/start", { args: { session: session() } }, ({ session }) => (session.set("a", 1), {}));
  const visit = visitor(appOf([start], { use: [sessions({ secret })], cache: "max-age=60" }));
  assert.equal((await visit("/start")).headers.get("cache-control"), "no-store");
  const { headers } = await visit("/start");
  assert.equal(headers.get("cache-control"), "max-age=60");
  assert.deepEqual(headers.get("vary").split(", ").sort(), ["Accept", "Cookie"]);
});

test("session cookie: an altered, cut or foreign one is no session", async () => {
  const app = site();
  const { pair } = await signIn(app);
  assert.equal(await userOf(app, pair), "lovelace");
  const forged = ["session=", "session=%", "session=*******", 'session={"user":"lovelace"}', "session=Fe26.2*******"];
  for (let at = 8; at < pair.length - 1; at += 7) {
    forged.push(pair.slice(0, at), pair.slice(0, at) + (pair[at] === "A" ? "B" : "A") + pair.slice(at + 1));
  }
  forged.push((await signIn(site({ secret: secret.toUpperCase() }))).pair);
  forged.push((await signIn(site({ cookie: { name: "admin" } }))).pair.replace("admin", "session"));
  forged.push((await signIn(site({ store: memoryStore() }))).pair);
  for (const cookie of forged) assert.equal(await userOf(app, cookie), undefined, cookie);
  assert.deepEqual(app.reported, []);
});

test("session cookie: a namesake from another path does not hide it", async () => {
  const app = site();
  assert.equal(await userOf(app, `session=other; a=1; ${(await signIn(app)).pair}`), "lovelace");
});

test("session cookie: the first secret seals and any opens", async () => {
  const next = "the secret that takes over from the old one";
  const [old, both, rotated] = [secret, [next, secret], next].map((secret) => site({ secret }));
  const { pair } = await signIn(old);
  assert.equal(await userOf(both, pair), "lovelace");
  assert.equal(await userOf(rotated, pair), undefined);
  assert.equal(await userOf(rotated, (await signIn(both)).pair), "lovelace");
});

test("session cookie: the secret can come from the environment", async () => {
  const { pair } = await signIn(site({ secret: env() }, { env: { SESSION_SECRET: secret } }));
  assert.equal(await userOf(site(), pair), "lovelace");
  for (const [values, message] of [[{}, /"SESSION_SECRET"/], [{ SESSION_SECRET: "short" }, /32 characters/]]) {
    const app = site({ secret: env() }, { env: values });
    await jsonOf(send(app, "/user"), 500);
    assert.match(app.reported[0].message, message);
  }
});

test("session cookie: past its size it is a clear error, and the session stays as it was", async () => {
  const app = site();
  const visit = visitor(app);
  const fitting = "x".repeat(2700);
  await visit.post(`/user?name=${fitting}`);
  const { detail } = await jsonOf(visit.post(`/user?name=${"é".repeat(1500)}`), 500);
  assert.match(detail, /^The cookie "session" would be \d+ bytes, past the limit of 4096$/);
  assert.match(app.reported[0].cause.message, /give sessions\(\) a store/);
  assert.deepEqual(await jsonOf(visit("/user")), { user: fitting });
});
