// Receives a signed webhook. The signature covers the body's exact bytes, so it is checked on `rawBody()`.
import * as v from "valibot";
import { body, createApp, derive, env, header, HttpError, post, rawBody } from "handspring";

const Event = v.variant("type", [
  v.object({ type: v.literal("payment.settled"), id: v.string(), cents: v.bigint(), at: v.date() }),
  v.object({ type: v.literal("payment.failed"), id: v.string(), reason: v.string() }),
]);

/** `X-Signature: sha256=<hex>`. Anything else is turned away before the body is read. */
const signature = derive({ sent: header(v.optional(v.string(), ""), { name: "x-signature" }) }, ({ sent }) => {
  const hex = /^sha256=([\da-f]{64})$/i.exec(sent)?.[1];
  if (!hex) throw new HttpError(401, "Send X-Signature as sha256=<hex>");
  return Uint8Array.from(hex.match(/../g)!, (byte) => parseInt(byte, 16));
});

const verified = derive(
  { signature, bytes: rawBody(), secret: env(v.pipe(v.string(), v.nonEmpty()), { name: "WEBHOOK_SECRET" }) },
  async ({ signature, bytes, secret }) => {
    const hmac = { name: "HMAC", hash: "SHA-256" };
    const key = await crypto.subtle.importKey("raw", new TextEncoder().encode(secret), hmac, false, ["verify"]);
    // `verify` compares in constant time.
    if (!await crypto.subtle.verify(hmac, key, signature, bytes)) throw new HttpError(401, "The signature is wrong");
  },
);

export default createApp({
  // On workerd the secret is a binding. Elsewhere it comes from the process.
  env: (globalThis as { process?: { env: object } }).process?.env,
  routes: [
    post(
      "/webhooks/payments",
      // Arguments that read the body resolve in this order, so a forged one is never parsed.
      { args: { verified, event: body(Event) }, status: 202, limits: { body: 64 * 1024 } },
      ({ event }) => ({ received: event.id }),
    ),
  ],
});
