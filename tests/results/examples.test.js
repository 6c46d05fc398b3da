import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, decodeMulti, encode } from "@msgpack/msgpack";
import { parseXml } from "@rgrove/parse-xml";
import envelope from "../../examples/envelope/app.ts";
import feeds from "../../examples/feeds/app.ts";
import msgpack from "../../examples/msgpack/app.ts";
import { issuesOf, jsonOf, send } from "../support.js";
import { accepting } from "./support.js";

test("examples/msgpack reads, writes and streams MessagePack", async () => {
  const headers = { "content-type": "application/msgpack", accept: "application/msgpack" };
  const post = (body) => send(msgpack, "/readings", { headers, body });
  const reading = { sensor: "roof", at: new Date(0), celsius: -2.5 };
  const written = { ...reading, at: reading.at.toISOString() };
  for (const sent of [reading, written]) {
    const response = await post(encode(sent));
    assert.equal(response.headers.get("content-type"), "application/msgpack");
    assert.deepEqual(decode(await response.arrayBuffer()), written);
  }
  const all = await send(msgpack, "/readings", { headers });
  assert.deepEqual([...decodeMulti(await all.arrayBuffer())], [written, written]);
  assert.deepEqual(await jsonOf(send(msgpack, "/readings")), [written, written]);
  assert.deepEqual(await issuesOf(post(encode({ ...reading, celsius: "1" }))), ["body celsius type"]);
  for (const broken of [[0xc1], [0xdd, 255, 255, 255, 255]]) {
    assert.match((await jsonOf(post(new Uint8Array(broken)), 400)).detail, /^Malformed application\/msgpack/);
  }
});

test("examples/feeds serves one result as Atom, RSS and JSON", async () => {
  for (const [name, root] of [["atom", "feed"], ["rss", "rss"]]) {
    const type = `application/${name}+xml`;
    for (const response of [await send(feeds, `/news.${name}`), await send(feeds, "/news", accepting(type))]) {
      assert.equal(response.headers.get("content-type"), `${type}; charset=utf-8`);
      const document = parseXml(await response.text());
      assert.equal(document.root.name, root);
      assert.match(document.text, /Results & fixtures.*Rovers 1 (<|&lt;) United 2/s);
    }
    assert.equal((await send(feeds, `/status.${name}`)).status, 406);
  }
  const { headers } = await send(feeds, "/news");
  assert.equal(headers.get("content-type"), "application/json");
  const since = { "if-modified-since": headers.get("last-modified") };
  assert.equal((await send(feeds, "/news.rss", { headers: since })).status, 304);
});

test("examples/envelope wraps results and unwraps bodies", async () => {
  assert.deepEqual(await jsonOf(send(envelope, "/teams")), {
    data: [{ name: "Rovers" }],
    meta: { status: 200, path: "/teams", count: 1 },
  });
  assert.deepEqual(await jsonOf(send(envelope, "/teams", { json: { data: { name: "United" } } }), 201), {
    data: { name: "United" },
    meta: { status: 201, path: "/teams" },
  });
  assert.equal((await jsonOf(send(envelope, "/motto"))).data, "Play on");
  assert.equal(await (await send(envelope, "/teams", accepting("text/csv"))).text(), "name\r\nRovers\r\nUnited\r\n");
  assert.match((await jsonOf(send(envelope, "/teams", { json: { name: "Bare" } }), 400)).detail, /"data"/);
});
