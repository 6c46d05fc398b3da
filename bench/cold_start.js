// Import, build and first answer, each time in a new process.
import { execFileSync } from "node:child_process";
import { root } from "../scripts/shared.js";
import { median, pairedRatio, printTable } from "./figures.js";
import { RUNTIMES } from "./runtimes.js";

const RUNS = 21;

printTable([
  ["cold start, ms", "handspring", "hono", "ratio"],
  ...Object.entries(RUNTIMES).map(([runtime, [command, ...flags]]) => {
    const start = (name) =>
      Number(execFileSync(command, [...flags, "bench/apps/first_answer.js", name], { cwd: root }));
    const runs = Array.from({ length: RUNS }, () => [start("handspring"), start("hono")]);
    const [ours, hono] = [0, 1].map((column) => runs.map((run) => run[column]));
    return [runtime, median(ours).toFixed(1), median(hono).toFixed(1), `${pairedRatio(ours, hono).toFixed(2)}x`];
  }),
]);
