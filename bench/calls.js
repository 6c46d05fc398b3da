// Calls each app's fetch on this runtime and reads its answer. It prints the times as JSON, for in_process.js.
import { requestFor, ROWS, verify } from "./rows.js";
import { appsFor, hasRow, selection } from "./selection.js";
import { takeTurns } from "./turns.js";

const SCHEDULE = { warmUps: 5, rounds: 21 };
const TURN_MS = 20;

/** Microseconds for each request. Making the Requests is the server's work, and is not timed. */
async function time(fetch, row) {
  const batch = row.large ? 4 : 100;
  let spent = 0;
  let count = 0;
  for (; spent < TURN_MS; count += batch) {
    const requests = Array.from({ length: batch }, () => requestFor(row));
    const start = performance.now();
    for (const request of requests) await (await fetch(request)).text();
    spent += performance.now() - start;
  }
  return spent * 1000 / count;
}

const apps = appsFor();
const fetches = {};
for (const app of apps) {
  const { createFull } = await import(`./apps/full/${app}.js`);
  fetches[app] = createFull();
  for (const row of selection.rows) if (hasRow(app, row)) await verify(app, ROWS[row], fetches[app]);
}
console.log(JSON.stringify(await takeTurns(apps, (app, row) => time(fetches[app], row), SCHEDULE)));
