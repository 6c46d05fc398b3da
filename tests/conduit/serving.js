import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assertValid } from "../openapi/support.js";
import { execute, findProgram, launch, systemTest } from "../servers.js";
import { jsonOf, runtime, send } from "../support.js";
import { conduitTest, SECRET } from "./support.js";

conduitTest("what no route takes is refused in the specification's shape too", async ({ app }) => {
  const json = { "content-type": "application/json" };
  const refusals = [
    [400, "/api/users", { body: "{", headers: json }],
    [404, "/api/nothing"],
    [405, "/api/tags", { method: "DELETE" }],
    [406, "/api/tags", { headers: { accept: "text/csv" } }],
    [413, "/api/users", { body: " ".repeat(5 * 2 ** 20), headers: json }],
    [415, "/api/users", { body: "<user/>", headers: { "content-type": "application/xml" } }],
  ];
  for (const [status, path, init] of refusals) {
    const { errors, ...rest } = await jsonOf(send(app, path, init), status);
    assert.deepEqual([Object.keys(errors), typeof errors.body[0], rest], [["body"], "string", {}]);
  }
});

conduitTest("a front end on another origin may send a token", async ({ app }) => {
  const { status, headers } = await send(app, "/api/user", {
    method: "OPTIONS",
    headers: {
      origin: "https://app.example",
      "access-control-request-method": "PUT",
      "access-control-request-headers": "authorization,content-type",
    },
  });
  assert.deepEqual([status, headers.get("access-control-allow-origin")], [204, "*"]);
  assert.match(headers.get("access-control-allow-methods"), /PUT/);
  assert.match(headers.get("access-control-allow-headers"), /authorization/);
});

conduitTest("the app serves a valid document of all 19 operations, and a page for it", async ({ app }) => {
  const document = await jsonOf(send(app, "/openapi.json"));
  await assertValid(document, "Conduit");
  assert.equal(Object.values(document.paths).flatMap(Object.keys).length, 19);
  const page = (await send(app, "/")).headers.get("location");
  assert.match(await (await send(app, page)).text(), /swagger-ui/);
});

// These start Deno and the compiler, so they say the same whichever runtime runs them.
if (runtime === "node") {
  systemTest("main.ts serves on PORT, and keeps its data in DATA_DIR", ["deno"], async () => {
    const env = { PORT: "0", JWT_SECRET: SECRET, DATA_DIR: mkdtempSync(join(tmpdir(), "conduit-")) };
    // The binary itself, since npm's launcher for it would not pass a signal on.
    const { output: deno } = await execute(findProgram("deno"), ["eval", "console.log(Deno.execPath())"]);

    async function askOnce(path, init, status) {
      const args = ["run", "-A", "examples/conduit/main.ts"];
      const server = await launch(deno.trim(), args, /Listening on (http:\/\/127\.0\.0\.1:\d+)/, { env });
      return await jsonOf(send({ fetch }, server.match[1] + path, init), status).finally(server.stop);
    }

    try {
      const json = { user: { username: "ada", email: "ada@example.com", password: "analytical" } };
      const { token } = (await askOnce("/api/users", { json }, 201)).user;
      const { user } = await askOnce("/api/user", { headers: { authorization: `Token ${token}` } }, 200);
      assert.equal(user.username, "ada");
    } finally {
      rmSync(env.DATA_DIR, { recursive: true });
    }
  });

  systemTest("the example compiles, and gives a client its types", ["deno"], async () => {
    const files = ["examples/conduit/main.ts", "tests/conduit/types.ts"];
    const { code, output } = await execute(findProgram("deno"), ["check", ...files]);
    assert.equal(code, 0, output);
  });
}
