// How building and matching grow with the number of routes.
import { create } from "./apps/handspring.js";
import { median, printTable } from "./figures.js";
import { requestFor, ROWS, verify } from "./rows.js";

const COUNTS = [200, 2000, 20_000];
const request = requestFor(ROWS[0]);

function time(run, times) {
  const start = performance.now();
  for (let done = 0; done < times; done++) run();
  return (performance.now() - start) / times;
}

const apps = COUNTS.map((count) => create(count));
for (const fetch of apps) await verify("handspring", ROWS[0], fetch(request));
const rounds = (measure) => Array.from({ length: 15 }, measure);
const answers = rounds(() => apps.map((fetch) => time(() => fetch(request), 5000) * 1000));
const builds = rounds(() => COUNTS.map((count) => time(() => create(count), 20_000 / count)));
const figure = (samples, index) => median(samples.map((round) => round[index])).toFixed(1);
printTable([
  ["routes", "build, ms", "request (a), µs"],
  ...COUNTS.map((count, index) => [count, figure(builds, index), figure(answers, index)]),
]);
