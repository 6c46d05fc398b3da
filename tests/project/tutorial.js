// Reads the guide as a reader would follow it: the files that each step leaves, and the commands that it shows.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../servers.js";

const FILE_NAME = /^\/\/ ([\w.]+)\n/;
const ANSWERS = ["http", "text"];

function blocksIn(text) {
  return Array.from(text.matchAll(/^```(\w+)\n([^]*?)^```/gm), ([, language, code]) => ({ language, code }));
}

/** Each step has its `title`, all `files` so far, and its `commands`, each with the answer that the page shows. */
export function stepsOfGuide() {
  const [, ...sections] = readFileSync(join(root, "docs/guide.md"), "utf8").split(/^## /m);
  const files = {};
  return sections.map((section) => {
    const blocks = blocksIn(section);
    const commands = [];
    for (const [index, { language, code }] of blocks.entries()) {
      if (ANSWERS.includes(language)) commands.push({ line: blocks[index - 1].code.trim(), answer: code });
      else if (language !== "sh") files[FILE_NAME.exec(code)[1]] = code;
    }
    return { title: section.split("\n")[0], text: section, files: { ...files }, commands };
  });
}

/** An answer as `curl -i` prints it, or as a page shows it. */
export function parseAnswer(text) {
  const [head, ...rest] = text.replaceAll("\r", "").split("\n\n");
  const [statusLine, ...lines] = head.trim().split("\n");
  const headers = new Headers(lines.map((line) => /^(.*?): (.*)/.exec(line).slice(1)));
  return { status: Number(statusLine.split(" ")[1]), headers, body: rest.join("\n\n").trim() };
}
