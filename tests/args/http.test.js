import assert from "node:assert/strict";
import { httpTest, openSocket } from "../servers.js";
import { jsonOf, until } from "../support.js";
import { bytesOf, FORM, inChunks, MULTIPART, multipart, typed } from "./support.js";

const FIXTURE = "tests/fixtures/uploads.js";
const PART = '--B\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n';
const READERS = [
  ["/json", "application/json", "body"],
  ["/form", FORM, "body"],
  ["/files", MULTIPART, "upload"],
  ["/stream", "image/png", "upload"],
  ["/parts", MULTIPART, "upload"],
];

const post = (server, path, request) => server.fetch(path, { method: "POST", duplex: "half", ...request });
const stateOf = (server) => jsonOf(server.fetch("/state"));
const chunk = (text) => `${text.length.toString(16)}\r\n${text}\r\n`;

/** Starts a request, and leaves its body unfinished. */
async function begin(server, path, type, framing, content) {
  const socket = await openSocket(server);
  socket.write(`POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\n${framing}\r\n\r\n${content}`);
  return socket;
}

async function answerOf(socket) {
  await until(() => socket.received().includes("}"), "an answer");
  socket.destroy();
  return socket.received();
}

httpTest("multipart reads alike", FIXTURE, async (server) => {
  const sent = multipart(
    ["title", [0xd6, 0xd0], { type: "text/plain; charset=gbk" }],
    ["meta", '{"on":"2024-02-29"}', { type: "application/json" }],
    ["files", [0, 255, 13, 10], { filename: "履歴書 %22ü%22.txt", type: "text/plain" }],
    ["files", "", { filename: "empty" }],
    ["files", "x", { filename: "", type: "application/json" }],
    ["none", "", { filename: "", type: "application/octet-stream" }],
  );
  for (const request of [sent, inChunks(sent, 7)]) {
    assert.deepEqual(await jsonOf(post(server, "/files", request)), {
      title: "中",
      meta: { on: "2024-02-29T00:00:00.000Z" },
      files: [
        { name: '履歴書 "ü".txt', type: "text/plain", bytes: [0, 255, 13, 10] },
        { name: "empty", type: "application/octet-stream", bytes: [] },
        { name: "", type: "application/json", bytes: [120] },
      ],
    });
  }
  const data = new FormData();
  data.append("t", "é");
  data.append("f", new File([new Uint8Array(90_000)], "ü😀.bin"));
  assert.deepEqual(await jsonOf(post(server, "/parts", { body: data })), [["t", null, 2], ["f", "ü😀.bin", 90_000]]);
  assert.deepEqual(await jsonOf(post(server, "/first", sent)), { name: "title" });
});

httpTest("charsets read alike", FIXTURE, async (server) => {
  const samples = [["latin1", "%E9%80", "é€"], ["GBK", "%D6%D0", "中"], ["Shift_JIS", "%95\\", "表"], [
    "EUC-KR",
    "%C7%D1",
    "한",
  ]];
  for (const [charset, escaped, title] of samples) {
    assert.deepEqual(await jsonOf(post(server, "/form", typed(`${FORM}; charset=${charset}`, `title=${escaped}`))), {
      title,
    });
  }
  for (
    const bytes of [bytesOf('\ufeff"é"'), [0xff, 0xfe, 34, 0, 0xe9, 0, 34, 0], [0xfe, 0xff, 0, 34, 0, 0xe9, 0, 34]]
  ) {
    assert.deepEqual(await jsonOf(post(server, "/json", typed("application/json", bytes))), {
      value: "é",
      size: bytes.length,
    });
  }
  for (const [charset, status] of [["utf-8", 400], ["gbk", 400], ["shift_jis", 400], ["klingon", 415]]) {
    const { detail } = await jsonOf(post(server, "/form", typed(`${FORM}; charset=${charset}`, "title=%95")), status);
    assert.ok(detail.includes(charset) || detail.includes("UTF-8"), detail);
  }
});

httpTest("a body past its limit is refused before it ends", FIXTURE, async (server) => {
  for (const [path, type, limit] of READERS) {
    const tooMuch = chunk(PART) + chunk("x".repeat(5_000)).repeat(limit === "body" ? 3 : 21);
    for (const [framing, content] of [["Transfer-Encoding: chunked", tooMuch], ["Content-Length: 1000000", PART]]) {
      const answer = await answerOf(await begin(server, path, type, framing, content));
      assert.match(answer, /^HTTP\/1.1 413/, `${path}, ${framing}`);
      assert.ok(answer.includes(`\\"${limit}\\" limit`), answer);
    }
  }
  assert.deepEqual((await stateOf(server)).reported, []);
});

httpTest("a Content-Length that is too small cuts the body there", FIXTURE, async (server) => {
  const socket = await begin(server, "/json", "application/json", "Content-Length: 5\r\nConnection: close", "[1,2,3]");
  assert.match(await socket.closed, /^(HTTP\/1.1 400|$)/);
  const { reported, statuses } = await stateOf(server);
  assert.deepEqual([reported, statuses.filter((status) => status !== 400)], [[], []]);
});

httpTest("a client that breaks off is no server error", FIXTURE, async (server, on) => {
  let count = 0;
  for (const [path, type] of READERS) {
    for (const [framing, content] of [["Transfer-Encoding: chunked", chunk(PART)], ["Content-Length: 5000", PART]]) {
      const socket = await begin(server, path, type, framing, content);
      count++;
      await until(async () => (await stateOf(server)).started === count, "the request to start");
      socket.destroy();
    }
  }
  // workerd may drop a request's work together with its connection.
  if (on !== "workerd") {
    await until(async () => (await stateOf(server)).statuses.length === count, "the requests to end");
  }
  const { reported, statuses } = await stateOf(server);
  assert.deepEqual([reported, statuses.filter((status) => status !== 400)], [[], []]);
});
