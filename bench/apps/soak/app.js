// The app of the soak. /stats tells what went wrong, what is still open, and the heap after a collection.
import process from "node:process";
import * as v from "valibot";
import { cors } from "../../../dist/cors.js";
import { fields, methodOverride, reject } from "../../../dist/forms.js";
import { languages } from "../../../dist/i18n.js";
import {
  bearer,
  body,
  checked,
  context,
  createApp,
  del,
  derive,
  errorFormat,
  exactJson,
  form,
  get,
  group,
  mount,
  partStream,
  post,
  problem,
  provide,
  reply,
  service,
} from "../../../dist/mod.js";
import { telemetry } from "../../../dist/otel.js";
import { database, total } from "../data.js";
import { createFull as createBench } from "../full/handspring.js";
import { Count, membersSchema, Name, Order } from "../schemas.js";
import { startTracing } from "./tracing.js";

const COLLECTIONS = 3;
const PAUSE_MS = 200;

const counts = { reported: 0, unhandled: 0, open: 0, streams: 0 };

function track({ defer }) {
  counts.open++;
  defer(() => counts.open--);
}

const transaction = {
  async around(_context, next) {
    counts.open++;
    await next();
    counts.open--;
  },
};

const SignedOut = problem(401, "/problems/signed-out", { title: "Sign in first" });
const db = service("db");
const me = derive({ token: bearer(), db }, async ({ token, db }) => {
  const user = await db.userFor(token);
  if (!user) throw new SignedOut();
  return user;
}, { throws: [SignedOut] });

const apiErrors = errorFormat(v.object({ code: v.string() }), ({ type }) => ({ code: type }), { invalid: 422 });
const api = group("/api", { use: [apiErrors, provide(db, database)], converters: [exactJson()] }, [
  get("/members", { args: { me, db }, returns: membersSchema() }, ({ me, db }) => db.membersOf(me)),
  post("/orders", { args: { order: body(Order) } }, ({ order }) => total(order)),
]);

const Player = v.object({ name: Name, age: Count });
const forms = [
  post("/players", { args: { sent: checked(form(Player)) } }, ({ sent }) => {
    const shown = sent.ok ? reject(sent, ["name"], "That name is taken") : sent;
    return reply(fields(Player, shown).at("name").attributes, { status: 422 });
  }),
  del("/players/:id", () => {}),
];

const streams = [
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
];

async function stats() {
  for (let pass = 0; pass < COLLECTIONS; pass++) {
    // Bun wants `true` for a full collection, and V8 takes that to mean a minor one.
    if (globalThis.Bun) Bun.gc(true);
    else globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  return Response.json({ ...counts, heap: process.memoryUsage().heapUsed });
}

function counting(name) {
  return (error) => {
    counts[name]++;
    console.error(error);
  };
}

export function createFull() {
  process.on("unhandledRejection", counting("unhandled"));
  startTracing(counts);
  const app = createApp({
    report: counting("reported"),
    use: [
      telemetry(),
      cors({ origin: (origin) => origin.endsWith(".example") }),
      languages({ offered: ["en", "de", "zh"] }),
      methodOverride(),
    ],
    interceptors: [transaction],
    routes: [mount("/*", createBench()), api, ...forms, ...streams],
  });
  // Outside the app, so that its own span is not counted as open.
  return (request, env) => request.url.endsWith("/stats") ? stats() : app.fetch(request, env);
}
