// How building and matching grow with the number of routes.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { root } from "../scripts/shared.js";
import { create } from "./apps/handspring.js";
import { median, printTable } from "./figures.js";
import { requestFor, ROWS, verify } from "./rows.js";
import { RUNTIME_TITLES, RUNTIMES } from "./runtimes.js";

const COUNTS = [200, 2000, 20_000];
const ROUNDS = 15;
const request = requestFor(ROWS.a);

function time(run, times) {
  const start = performance.now();
  for (let done = 0; done < times; done++) run();
  return (performance.now() - start) / times;
}

/** For each count, the milliseconds to build and the microseconds to answer. */
async function measure() {
  const apps = COUNTS.map((count) => create(count));
  for (const fetch of apps) await verify("handspring", ROWS.a, fetch);
  const rounds = (round) => Array.from({ length: ROUNDS }, round);
  const answers = rounds(() => apps.map((fetch) => time(() => fetch(request), 5000) * 1000));
  const builds = rounds(() => COUNTS.map((count) => time(() => create(count), COUNTS.at(-1) / count)));
  const figure = (samples, index) => median(samples.map((round) => round[index])).toFixed(1);
  return COUNTS.map((_, index) => `${figure(builds, index)} ms, ${figure(answers, index)} µs`);
}

function compare() {
  const lines = Object.entries(RUNTIMES).map(([runtime, [command, ...flags]]) => {
    const output = execFileSync(command, [...flags, "bench/scale.js", "measure"], { cwd: root });
    return [RUNTIME_TITLES[runtime], ...JSON.parse(output)];
  });
  printTable([["Build, and request (a)", ...COUNTS.map((count) => `${count.toLocaleString("en")} routes`)], ...lines]);
}

if (process.argv.includes("measure")) console.log(JSON.stringify(await measure()));
else compare();
