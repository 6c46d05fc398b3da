// The app of the soak. /stats tells what went wrong, what is still open, and the heap after a collection.
import process from "node:process";
import * as v from "valibot";
import { context, createApp, get, mount, partStream, post } from "../../dist/mod.js";
import { createFull as createBench } from "./handspring.js";

export function createFull() {
  const counts = { reported: 0, unhandled: 0, open: 0, streams: 0 };
  process.on("unhandledRejection", (error) => (counts.unhandled++, console.error(error)));
  const track = ({ defer }) => (counts.open++, defer(() => counts.open--));
  return createApp({
    report: (error) => (counts.reported++, console.error(error)),
    routes: [
      mount("/*", createBench()),
      get("/events", { args: { c: context(), quiet: v.boolean() } }, async function* ({ c, quiet }) {
        track(c);
        counts.streams++;
        do yield { padding: "x".repeat(1000) }; while (!quiet);
        await new Promise((resolve) => c.signal.addEventListener("abort", resolve));
      }),
      post("/parts", { args: { c: context(), parts: partStream() } }, async ({ c, parts }) => {
        track(c);
        for await (const part of parts) await part.bytes();
      }),
      get("/stats", async () => {
        for (let pass = 0; pass < 3; pass++) {
          (globalThis.Bun?.gc ?? globalThis.gc)(true);
          await new Promise((resolve) => setTimeout(resolve, 200));
        }
        return { ...counts, heap: process.memoryUsage().heapUsed };
      }),
    ],
  }).fetch;
}
