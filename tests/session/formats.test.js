// Stored data is a promise. The literals here were written by version 1 of each format: add to them, and change none.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as v from "valibot";
import { get } from "handspring";
import { flash, memoryStore, sessions } from "handspring/session";
import { appOf, jsonOf, send } from "../support.js";
import { acting, secret, visitor, withClock } from "./visitor.js";

const VALUE = {
  at: new Date(0),
  big: 2n ** 70n,
  map: new Map([[1, new Set(["a"])]]),
  bytes: new Uint8Array([0, 255]),
  list: [undefined, NaN, null],
  $date: "mine",
};

const SESSION_COOKIE =
  "Fe26.2**3455411334f7d183a32c82556b49d5e21704a4e805e968bf47f66c98b4c6937c*18OFvg3FZMsAhaRqhXeaTw*XE1sH1HTBXmQ8aJG-8sLrwwXKB0W5IzLs9jRaYtG5FSej_rHI_lCpjmdSQYD6ScOhOorObLfOxtkbsvNl_BNeycTU-XfIs03579vovJWkvmReEqfyokVafJ23VvyjVyuQdzgv0w_RaVz6jrIAfbqCBO0GNU2t1jRIEcdV7tT9B-tmZagYawjukPtJpjCReCSPlCJclBV4aYklpP3fPGeKEfhkf47VFJtynfnR761AkF-Gy5f67p3mrOYzOd9uqftq_IAFh68BAwKg3I4EpHl5WExwk5hsNlgMKForZKETRnwAC5mYOkdPJy7_XvmVWxa2Ctsk8uYmPhwxkt4nJD79EZAy09WakLuawei2P_cTWYvsMnMfxnRT2GCpkVmI08CN09cvzjGWDtC6IsupiiEANzZ6tPRP7hWXz5MbFxnpNOrP_uqAd5qMDEmvZPanS6C**9f93c3bf3c7dcf99f90af2d0463a711d036d56326ef6dd6b623f81e1fd67e411*_zK65RYBtEWvi-JUf-vqBj5bBZgb_rRUXvNaQeirX6Y";
const FLASH_COOKIE =
  "Fe26.2**4bbf24f2b9f19a12df42d87fbcf0b52cda53180a8334d90846d8441168446d91*QsTeA8dHd_VXiZCh6VpfYQ*aF6JCDV1RAQhU5fktSF2rYBQpgeCZuydRn1rP-OR6C3cFIVroyIAOuKu5ZekTHdSgPKCyiQLW0glY3WHgf2uLj2rW_g7L9zQ99PysoPAa7dwGGY2BvX9tvt0vzrBY59P5a7GUz_ZO-wUQ9rCHaHyBsNAudtfax3LyPKmocAespIR-KP2Snob19aHz-dKG_CNRpJUI9LUX2lDY3VT3o1PXk5yXtTxQ-5_FS5JYit5Jvc**185f559f42ab8c78227ed25581d82ba5c6987472f654f4fad2b1148e3b1ba455*rV2mJViDgIuOLgeuVyE60oUu6ajs4USkG2TIqIjpWaw";
const STORE_COOKIE =
  "Fe26.2**ab1ccd121fad33e771af635600bdc23a968ddb6b28be5d91ddb50270d5a5d97f*mo9Cu2j2Vn89_DN9frKvmg*Y-UO2jRKQGH3fZPBz6NBcEvHxow-3exUJB5fh78GDZmR4YC7nYXbk1IodfW9iDVS5Vcs_bn4NxMXJVtw3BGk-fPU--T_fHprAAkGYB2IgA3tTOvKw06RunaSyMOQexGd**4ce741e86691dd8f04d06da9e65cb797606a0e6d52cb0638362f251694f0bedf*mEPZdMyb_uxMahgC17QEZZV5IsMbcMYO2bBPhQIN0k0";
const ID = "21408b2a-9a2a-4450-a8ed-e7749f914625";
const RECORD =
  '{"v":1,"data":{"value":{"at":{"$date":"1970-01-01T00:00:00.000Z"},"big":{"$bigint":"1180591620717411303424"},"map":{"$map":[[1,{"$set":["a"]}]]},"bytes":{"$bytes":"AP8="},"list":[{"$undefined":true},{"$number":"NaN"},null],"$$date":"mine"}}}';

/** Stores a value in one request, and reads it in another. */
function shelf(store, jar, name = "value") {
  let slot;
  const app = appOf([
    acting("/put", (it) => it.set(name, slot)),
    acting("/take", (it) => void (slot = it.get(name))),
  ], { use: [sessions({ secret, store })] });
  const visit = visitor(app, jar);
  return {
    reported: app.reported,
    put: (value) => (slot = value, visit.post("/put")),
    async take() {
      assert.equal((await visit.post("/take")).headers.has("set-cookie"), false);
      return slot;
    },
  };
}

test("formats: a session cookie of version 1 opens", () =>
  withClock(async () =>
    assert.deepEqual(await shelf(undefined, new Map([["session", SESSION_COOKIE]])).take(), VALUE)
  ));

test("formats: a store's cookie and record of version 1 open", () =>
  withClock(async () => {
    assert.deepEqual(await shelf(new Map([[ID, RECORD]]), new Map([["session", STORE_COOKIE]])).take(), VALUE);
  }));

test("formats: a flash cookie of version 1 opens", () =>
  withClock(async () => {
    const target = get("/to", { args: { note: flash(), at: flash(v.date()) } }, (args) => args);
    const app = appOf([target], { use: [sessions({ secret })] });
    const response = send(app, "/to?a=1", { headers: { cookie: `session.flash=${FLASH_COOKIE}` } });
    assert.deepEqual(await jsonOf(response), { note: "Saved", at: "1970-01-01T00:00:00.000Z" });
  }));

test("formats: any plain data comes back as it was, and reading it writes nothing", async () => {
  const key = fc.constantFrom("a", "", "$", "$$", "$date", "$map", "toJSON", "0");
  const leaves = [fc.string({ unit: "binary" }), fc.boolean(), fc.constant(null), fc.double().filter((n) => n !== 0)];
  const values = [...leaves, fc.bigInt(), fc.date({ noInvalidDate: true }), fc.uint8Array()];
  const data = fc.anything({ key, values, withMap: true, withSet: true, maxDepth: 2, maxKeys: 3 });
  for (const { put, take } of [shelf(), shelf(memoryStore())]) {
    await fc.assert(
      fc.asyncProperty(data, async (value) => {
        await jsonOf(put(value));
        assert.deepEqual(await take(), value);
      }),
      { seed: 5, numRuns: 60 },
    );
  }
});

test("formats: odd names and keys stay data", async () => {
  const value = JSON.parse('{"__proto__":{"admin":true},"half":"\\ud800"}');
  for (const name of ["__proto__", "$date", "constructor"]) {
    const { put, take } = shelf(undefined, undefined, name);
    assert.equal(await take(), undefined);
    await put(value);
    const taken = await take();
    assert.equal(JSON.stringify(taken), JSON.stringify(value));
    assert.equal(taken.admin, undefined);
  }
});

test("formats: what would not come back is refused where it is set", async () => {
  const cycle = {};
  cycle.list = [cycle];
  const cases = [[{ f() {} }, /"function"/], [[new URL("http://a")], /"URL"/], [Symbol(), /"symbol"/], [
    cycle,
    /itself/,
  ]];
  for (const [value, message] of cases) {
    const { put, reported } = shelf();
    await jsonOf(put(value), 500);
    assert.match(reported[0].message, message);
  }
});
