export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values) {
  return Math.exp(
    values.reduce((sum, value) => sum + Math.log(value), 0) / values.length,
  );
}

/** Prints a Markdown table. */
export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column] ?? ""}`.length), 3));
  const line = (row) =>
    `| ${
      widths.map((width, column) => `${row[column] ?? ""}`.padEnd(width)).join(
        " | ",
      )
    } |`;
  console.log(
    [
      "",
      line(rows[0]),
      line(widths.map((width) => "-".repeat(width))),
      ...rows.slice(1).map(line),
      "",
    ].join("\n"),
  );
}
