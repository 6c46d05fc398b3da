// Calls each app's fetch and reads its answer. The apps take turns in every round, so drift hits all alike.
import process from "node:process";
import { geometricMean, median, pairedRatio, printTable, shuffled } from "./figures.js";
import { MAIN_ROWS, requestFor, ROWS, verify } from "./rows.js";

// Elysia writes longer errors unless this is set.
process.env.NODE_ENV = "production";

const NAMES = ["handspring", "hono", "elysia", "elysia_valibot", "floor"];
const WARM_UP_ROUNDS = 5;
const ROUNDS = 25;
const TURN_MS = 30;

/** Microseconds for each request. Making the Requests is the server's work, and is not timed. */
async function time(fetch, row) {
  const batch = row.body?.length > 1e5 ? 4 : 100;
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

const apps = [];
for (const name of NAMES) {
  const fetch = await (await import(`./apps/${name}.js`)).createFull();
  for (const row of ROWS) await verify(name, row, await fetch(requestFor(row)));
  apps.push({ fetch, samples: ROWS.map(() => []) });
}

for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  for (const [index, row] of ROWS.entries()) {
    for (const { fetch, samples } of shuffled(apps)) {
      const micros = await time(fetch, row);
      if (round >= 0) samples[index].push(micros);
    }
  }
}

const results = ROWS.map(({ name }, index) => {
  const rounds = apps.map(({ samples }) => samples[index]);
  const overPeers = rounds.slice(1, -1).map((peer) => pairedRatio(peer, rounds[0]));
  return { name, micros: rounds.map(median), ratios: [overPeers[0], Math.min(...overPeers)] };
});
const times = (ratio) => `${ratio.toFixed(2)}x`;
const mean = (column) => geometricMean(results.slice(0, MAIN_ROWS.length).map(({ ratios }) => ratios[column]));
printTable([
  ["µs a request", ...NAMES, "over Hono", "over the fastest peer"],
  ...results.map(({ name, micros, ratios }) => [name, ...micros.map((it) => it.toFixed(1)), ...ratios.map(times)]),
  ["mean of (a) to (d)", ...NAMES.map(() => ""), times(mean(0)), times(mean(1))],
]);
