import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";

const PAGE = new URL("../docs/performance.md", import.meta.url);

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The median of the ratios within each round, which a machine's drift moves far less than a ratio of medians. */
export function pairedRatio(over, under) {
  return median(over.map((value, round) => value / under[round]));
}

/** In a new order each time, so that no app always pays for the same neighbour's garbage. */
export function shuffled(items) {
  return items.map((item) => [Math.random(), item]).sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

function markdown(rows) {
  const cell = (row, column) => `${row[column] ?? ""}`;
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => cell(row, column).length), "---".length));
  const line = (row) => `| ${widths.map((width, column) => cell(row, column).padEnd(width)).join(" | ")} |`;
  const [head, ...body] = rows;
  return [head, widths.map((width) => "-".repeat(width)), ...body].map(line)
    .join("\n");
}

/** Replaces the page's table that has the same first cell. */
function writeToPage(title, table) {
  const blocks = readFileSync(PAGE, "utf8").trimEnd().split("\n\n");
  const index = blocks.findIndex((block) => block.startsWith("|") && block.split("|")[1].trim() === title);
  if (index < 0) return console.error(`docs/performance.md has no table "${title}"`);
  writeFileSync(PAGE, `${blocks.with(index, table).join("\n\n")}\n`);
}

/** Prints a Markdown table. With `--write`, it also takes the old one's place in docs/performance.md. */
export function printTable(rows) {
  const table = markdown(rows);
  console.log(`\n${table}\n`);
  if (process.argv.includes("--write")) writeToPage(rows[0][0], table);
}
