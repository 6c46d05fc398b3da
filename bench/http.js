// The server's CPU time for each request, under wrk on loopback. It needs Linux, for /proc and taskset.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { report } from "./report.js";
import { ROWS, verify } from "./rows.js";
import { startServer } from "./runtimes.js";
import { appsFor, hasRow, selection } from "./selection.js";
import { takeTurns } from "./turns.js";
import { load } from "./wrk.js";

const SCHEDULE = { warmUps: 3, rounds: 7 };
/** wrk looks every 100 ms whether it should stop, so a turn lasts 300. */
const TURN_MS = 270;
/** A turn with fewer answers is taken again for twice as long, up to a limit. */
const FEWEST_ANSWERS = 20;
const LONGEST_TURN_MS = 5000;

const folder = mkdtempSync(join(tmpdir(), "handspring-"));
const [serverCore, wrkCore] = allowedCores();
const pinnedTo = (core) => ["taskset", "--cpu-list", `${core}`];

function allowedCores() {
  const [, list] = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8"));
  const cores = list.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
  if (cores.length < 2) throw new Error("The server and wrk need a core each");
  return cores;
}

/** Nanoseconds on a CPU for each thread, those of the collector and the compiler included. */
function threadTimes(pid) {
  const times = new Map();
  for (const thread of readdirSync(`/proc/${pid}/task`)) {
    try {
      times.set(thread, Number.parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")));
    } catch (error) {
      // A thread may end between the listing and the reading.
      if (!["ENOENT", "ESRCH"].includes(error.code)) throw error;
    }
  }
  return times;
}

/** Microseconds for each request. */
async function time(app, server, row, milliseconds = TURN_MS) {
  const before = threadTimes(server.pid);
  const options = { milliseconds, launcher: pinnedTo(wrkCore), folder };
  const { answered, refused } = await load(server.origin, row, options);
  let nanoseconds = 0;
  for (const [thread, total] of threadTimes(server.pid)) nanoseconds += total - (before.get(thread) ?? 0);

  if (answered < FEWEST_ANSWERS) {
    assert.ok(milliseconds < LONGEST_TURN_MS, `${app}, ${row.title}: only ${answered} answers under load`);
    return time(app, server, row, milliseconds * 2);
  }
  const accepts = app === "floor" || row.answer;
  assert.equal(refused, accepts ? 0 : answered, `${app}, ${row.title}: wrong statuses under load`);
  return nanoseconds / 1000 / answered;
}

async function measure(runtime) {
  const apps = appsFor(runtime);
  const servers = {};
  try {
    for (const app of apps) {
      servers[app] = await startServer(runtime, `full/${app}`, pinnedTo(serverCore));
      for (const row of selection.rows) if (hasRow(app, row)) await verify(app, ROWS[row], fetch, servers[app].origin);
    }
    return await takeTurns(apps, (app, row) => time(app, servers[app], row), SCHEDULE);
  } finally {
    for (const server of Object.values(servers)) server.stop();
  }
}

try {
  await report("over HTTP", measure);
} finally {
  rmSync(folder, { recursive: true });
}
