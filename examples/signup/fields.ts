// Form controls that show their own error, and what was typed.
import type { Issue } from "handspring";
import { html } from "hono/html";

type Path = readonly (string | number)[];

/** `["players", 0, "name"]` is `players[0].name`. */
function nameOf(path: Path): string {
  return path.map((key, index) => typeof key === "number" ? `[${key}]` : index ? `.${key}` : key).join("");
}

export function fieldsFor(issues: readonly Issue[]) {
  const detailAt = (path: Path) => issues.find((issue) => nameOf(issue.path) === nameOf(path))?.detail;

  const error = (path: Path) =>
    detailAt(path) && html`<p class="error" id="${nameOf(path)}-error">${detailAt(path)}</p>`;

  function attributes(path: Path) {
    const name = nameOf(path);
    const invalid = detailAt(path) && html`aria-invalid="true" aria-describedby="${name}-error"`;
    return html`id="${name}" name="${name}" ${invalid}`;
  }

  const field = (path: Path, label: string, control: unknown) =>
    html`<div class="field"><label for="${nameOf(path)}">${label}</label>${control}${error(path)}</div>`;

  return {
    error,
    attributes,
    field,
    input: (path: Path, label: string, value: unknown, mode = "text") =>
      field(path, label, html`<input ${attributes(path)} value="${value}" inputmode="${mode}">`),
    select: (path: Path, label: string, value: unknown, choices: readonly string[]) => {
      const options = choices.map((choice) => html`<option ${choice === value && "selected"}>${choice}</option>`);
      return field(path, label, html`<select ${attributes(path)}><option value="">Choose</option>${options}</select>`);
    },
  };
}
