import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { httpTest } from "../servers.js";
import { issuesOf, jsonOf } from "../support.js";

const WEBHOOK_SECRET = "a test's secret";
const sign = (body, secret = WEBHOOK_SECRET) => `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;

httpTest("the webhook example checks the signature on the exact bytes", "examples/webhook/app.ts", async (server) => {
  const deliver = (body, signature) =>
    server.fetch("/webhooks/payments", {
      method: "POST",
      headers: { "content-type": "application/json", "x-signature": signature },
      body,
    });
  const event = '{ "type": "payment.settled",\n  "id": "p\\u00e9", "cents": "1250", "at": "2024-02-29T10:15:30Z" }\n';
  assert.deepEqual(await jsonOf(deliver(event, sign(event)), 202), { received: "pé" });
  await jsonOf(deliver(JSON.stringify(JSON.parse(event)), sign(event)), 401);
  await jsonOf(deliver(event, sign(event, "another")), 401);
  await jsonOf(deliver(event, "sha256=zz"), 401);
  await jsonOf(deliver("{", sign(event)), 401);
  const incomplete = '{"type":"payment.failed","id":"p"}';
  assert.deepEqual(await issuesOf(deliver(incomplete, sign(incomplete))), ["body reason missing"]);
}, { env: { WEBHOOK_SECRET } });
