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
  return items.map((item) => [Math.random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** Prints a Markdown table. */
export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column] ?? ""}`.length), 3));
  const line = (row) => `| ${widths.map((width, column) => `${row[column] ?? ""}`.padEnd(width)).join(" | ")} |`;
  console.log(
    ["", line(rows[0]), line(widths.map((width) => "-".repeat(width))), ...rows.slice(1).map(line), ""].join("\n"),
  );
}
