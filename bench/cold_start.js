// Import, build and first answer, each time in a new process.
import { execFileSync } from "node:child_process";
import { root } from "../scripts/shared.js";
import { median, pairedRatio, printTable } from "./figures.js";
import { RUNTIME_TITLES, RUNTIMES } from "./runtimes.js";
import { selection } from "./selection.js";

const RUNS = 21;

printTable([
  ["Cold start, ms", "Handspring", "Hono", "Ours over Hono's"],
  ...selection.runtimes.map((runtime) => {
    const [command, ...flags] = RUNTIMES[runtime];
    const start = (name) =>
      Number(execFileSync(command, [...flags, "bench/apps/first_answer.js", name], { cwd: root }));
    const runs = Array.from({ length: RUNS }, () => [start("handspring"), start("hono")]);
    const [ours, hono] = [0, 1].map((column) => runs.map((run) => run[column]));
    const ratio = `${pairedRatio(ours, hono).toFixed(2)}x`;
    return [RUNTIME_TITLES[runtime], median(ours).toFixed(1), median(hono).toFixed(1), ratio];
  }),
]);
