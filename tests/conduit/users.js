import assert from "node:assert/strict";
import { unwrap } from "handspring/client";
import { SignJWT, UnsecuredJWT } from "jose";
import { createTokens } from "../../examples/conduit/auth/tokens.ts";
import { users } from "../../examples/conduit/database/tables.ts";
import { conduitTest, document, failureOf, SECRET } from "./support.js";

const ada = { username: "ada", email: "ada@example.com", password: "analytical" };
const register = (api, user) => api["/api/users"].post({ body: { user } });
const login = (api, user) => api["/api/users/login"].post({ body: { user } });
const update = (api, user) => api["/api/user"].put({ body: { user } });

conduitTest("a user registers, signs in, and is known by the token", async ({ guest, withToken, db }) => {
  const { status, data } = await register(guest, { ...ada, email: "Ada@Example.com" });
  const { token, ...shown } = data.user;
  assert.deepEqual([status, shown], [201, { username: "ada", email: ada.email, bio: null, image: null }]);

  const { user } = await unwrap(login(guest, ada));
  for (const api of [withToken(token), withToken(user.token)]) {
    assert.equal((await unwrap(api["/api/user"].get())).user.username, "ada");
  }

  const invalid = [401, { credentials: ["invalid"] }];
  assert.deepEqual(await failureOf(login(guest, { ...ada, password: "difference" })), invalid);
  assert.deepEqual(await failureOf(login(guest, { ...ada, email: "nobody@example.com" })), invalid);
  assert.doesNotMatch(JSON.stringify(await db.select().from(users)), /analytical/);
});

conduitTest("a user changes only what is sent", async ({ guest, withToken }) => {
  const api = withToken((await unwrap(register(guest, ada))).user.token);
  await unwrap(update(api, { bio: "Counts", image: "https://example.com/ada.png", password: "bernoulli" }));
  await unwrap(update(api, {}));
  await unwrap(update(api, { image: "" }));
  assert.equal((await login(guest, ada)).status, 401);
  const { user } = await unwrap(login(guest, { ...ada, password: "bernoulli" }));
  assert.deepEqual([user.bio, user.image], ["Counts", null]);
});

conduitTest("bad and taken values are refused by their field's name", async ({ guest, signIn }) => {
  assert.deepEqual(await failureOf(register(guest, { username: " ", email: "ada", password: "short" })), [422, {
    username: ["can't be blank"],
    email: ["is invalid"],
    password: ["needs at least 8 characters"],
  }]);
  assert.deepEqual(await failureOf(register(guest, undefined)), [422, { user: ["Required"] }]);

  await signIn("ada");
  const joan = await signIn("joan");
  const taken = ["has already been taken"];
  assert.deepEqual(await failureOf(register(guest, { ...ada, username: "other" })), [409, { email: taken }]);
  assert.deepEqual(await failureOf(update(joan, { username: "ada" })), [409, { username: taken }]);
  assert.equal((await update(joan, { bio: "a\0b" })).status, 422);
  assert.equal((await update(joan, { username: ".." })).status, 422);
});

conduitTest("a token that is forged, has expired or is nobody's is refused", async ({ withToken, signIn }) => {
  await signIn("ada");
  const expired = new SignJWT({ sub: "1" }).setProtectedHeader({ alg: "HS256" }).setExpirationTime("1 minute ago");
  const tokens = [
    "nonsense",
    new UnsecuredJWT({ sub: "1" }).encode(),
    await expired.sign(new TextEncoder().encode(SECRET)),
    await createTokens().issue(1),
    await createTokens(SECRET).issue(2),
  ];
  for (const token of tokens) {
    assert.deepEqual(await failureOf(withToken(token)["/api/articles"].get()), [401, { token: ["is invalid"] }]);
  }
  await unwrap(withToken(await createTokens(SECRET).issue(1))["/api/user"].get());
  assert.throws(() => createTokens("short"), /at least 32 characters/);
});

conduitTest("every route that the document closes refuses a guest, and no other does", async ({ guest }) => {
  const closed = [];
  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, { security = [{}] }] of Object.entries(item)) {
      const pattern = path.replace(/\{(\w+)\}/g, ":$1");
      const { error } = await guest[pattern][method]({ path: { slug: "a", username: "a", id: 1 } });
      const isPublic = security.some((requirement) => !requirement.token);
      assert.deepEqual(error?.errors.token, isPublic ? undefined : ["is missing"], `${method} ${path}`);
      if (!isPublic) closed.push(path);
    }
  }
  assert.equal(closed.length, 12);
});

conduitTest("a profile tells each viewer whether they follow it", async ({ guest, signIn }) => {
  await signIn("ada");
  const joan = await signIn("joan");
  const path = { username: "ada" };
  const profileFor = async (api) => (await unwrap(api["/api/profiles/:username"].get({ path }))).profile;
  const follow = joan["/api/profiles/:username/follow"];

  await unwrap(follow.post({ path }));
  assert.equal((await unwrap(follow.post({ path }))).profile.following, true);
  assert.deepEqual(await profileFor(joan), { username: "ada", bio: null, image: null, following: true });
  assert.equal((await profileFor(guest)).following, false);

  assert.equal((await unwrap(follow.delete({ path }))).profile.following, false);
  assert.equal((await profileFor(joan)).following, false);
  assert.deepEqual(await failureOf(follow.post({ path: { username: "nobody" } })), [404, { profile: ["not found"] }]);
});
