// The tables of a run. A ratio is the other app's time over ours, so above 1 we are ahead.
import { geometricMean, median, pairedRatio, printTable } from "./figures.js";
import { MAIN_ROWS, ROWS } from "./rows.js";
import { RUNTIME_TITLES } from "./runtimes.js";
import { APPS, selection } from "./selection.js";

const times = (ratio) => Number.isFinite(ratio) ? `${ratio.toFixed(2)}x` : "";

/** The apps that each column of ratios compares us with. It shows the fastest of them. */
const COMPARISONS = { "over Hono": (app) => app === "hono", "over the fastest peer": (app) => app !== "floor" };

function ratio({ handspring, ...others }, counts) {
  if (!handspring) return NaN;
  const rivals = Object.keys(others).filter(counts);
  return Math.min(...rivals.map((app) => pairedRatio(others[app], handspring)));
}

function printTimes(title, samples) {
  const apps = selection.apps.filter((app) => Object.values(samples).some((byApp) => app in byApp));
  const lines = Object.entries(samples).map(([row, byApp]) => [
    ROWS[row].title,
    ...apps.map((app) => byApp[app] && median(byApp[app]).toFixed(1)),
    ...Object.values(COMPARISONS).map((counts) => times(ratio(byApp, counts))),
  ]);
  printTable([[title, ...apps.map((app) => APPS[app]?.title ?? app), ...Object.keys(COMPARISONS)], ...lines]);
}

function printMeans(title, byRuntime) {
  const mean = (samples, counts) => geometricMean(MAIN_ROWS.map((row) => ratio(samples[row], counts)));
  const lines = Object.entries(COMPARISONS).map(([name, counts]) => {
    return [name, ...Object.values(byRuntime).map((samples) => times(mean(samples, counts)))];
  });
  printTable([[title, ...Object.keys(byRuntime).map((runtime) => RUNTIME_TITLES[runtime])], ...lines]);
}

/** Measures on each chosen runtime and prints its times, and then the means of all. */
export async function report(method, measure) {
  const byRuntime = {};
  for (const runtime of selection.runtimes) {
    byRuntime[runtime] = await measure(runtime);
    printTimes(`${RUNTIME_TITLES[runtime]} ${method}, µs`, byRuntime[runtime]);
  }
  if (MAIN_ROWS.every((row) => selection.rows.includes(row))) printMeans(`Speed ${method}, (a) to (d)`, byRuntime);
}
