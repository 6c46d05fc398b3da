// What a run measures: every app, row and runtime, unless its options name some.
import { parseArgs } from "node:util";
import { ROWS } from "./rows.js";
import { RUNTIMES } from "./runtimes.js";

/** By the name of the file in bench/apps/full, which is what `--app` takes. */
export const APPS = {
  handspring: { title: "Handspring" },
  hono: { title: "Hono" },
  define_handler: { title: "defineHandler" },
  elysia: { title: "Elysia", skips: ["zod"] },
  standard_elysia: { title: "Elysia, Standard" },
  fastify: { title: "Fastify", onlyServedBy: "node" },
  // It has no dots in the names of a form's fields.
  orpc: { title: "oRPC", skips: ["nested"] },
  floor: { title: "Floor" },
};

const { values } = parseArgs({
  options: {
    runtime: { type: "string" },
    row: { type: "string" },
    app: { type: "string" },
    rounds: { type: "string" },
    requests: { type: "string" },
    write: { type: "boolean" },
  },
});

function chosen(option, known) {
  const names = values[option]?.split(",") ?? Object.keys(known);
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown) throw new Error(`There is no ${option} "${unknown}". Use ${Object.keys(known).join(", ")}`);
  return names;
}

export const selection = {
  runtimes: chosen("runtime", RUNTIMES),
  rows: chosen("row", ROWS),
  // Any file in bench/apps/full will do, such as a copy of ours that imports an older build.
  apps: values.app?.split(",") ?? Object.keys(APPS),
  rounds: values.rounds && Number(values.rounds),
  requests: values.requests && Number(values.requests),
};

/** The chosen apps that can run there. In process, there is no `server`. */
export function appsFor(server) {
  return selection.apps.filter((app) => [undefined, server].includes(APPS[app]?.onlyServedBy));
}

export function hasRow(app, row) {
  return !APPS[app]?.skips?.includes(row);
}
