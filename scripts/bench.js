// Runs the benchmarks that the arguments name, or the in-process one. `all` runs every one. Options follow the names.
import { join } from "node:path";
import process from "node:process";
import { RUNTIMES } from "../bench/runtimes.js";
import { install, root, run } from "./shared.js";

const given = process.argv.slice(2);
const firstOption = given.findIndex((argument) => argument.startsWith("--"));
const options = firstOption < 0 ? [] : given.splice(firstOption);

function onEach(commandFor) {
  return Object.keys(RUNTIMES).every((runtime) => {
    const [command, ...args] = commandFor(runtime);
    console.log(`== ${runtime} ==`);
    return run(command, args);
  });
}

const FROM_SOURCE = {
  deno: ["deno", "run", "-A"],
  node: ["node", "--import", "tsx"],
  bun: ["bun"],
};
const node = (...args) => () => run("node", args);
const BENCHMARKS = {
  http: node("bench/http.js", ...options),
  speed: node("bench/in_process.js", ...options),
  size: node("bench/size.js", "hono", ...options),
  cold: node("bench/cold_start.js", ...options),
  scale: node("bench/scale.js", ...options),
  types: node("bench/types.js"),
  linear: () => onEach((runtime) => [...FROM_SOURCE[runtime], "bench/linear.js"]),
  upload: () => onEach((runtime) => [...FROM_SOURCE[runtime], "bench/upload.js"]),
  soak: node("bench/soak.js", ...options),
};

const asked = given.length > 0 ? given : ["speed"];
const names = asked.includes("all") ? Object.keys(BENCHMARKS) : asked;
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  throw new Error(`There is no benchmark "${unknown}". Use all, ${Object.keys(BENCHMARKS).join(", ")}`);
}

install();
install(join(root, "bench/apps"));
process.exitCode = run("node", ["scripts/build.js"]) && names.every((name) => BENCHMARKS[name]()) ? 0 : 1;
