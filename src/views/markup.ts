// What a template gives, as HTML. Only what is marked as markup goes out unescaped.

/** Text that is already HTML. It has the mark that `hono/html` and Hono's JSX use, so they can hold it. */
export interface Markup {
  readonly isEscaped: true;
  toString(): string;
}

/** How Hono defers parts of a page, such as `hono/css` styles and `<title>`: each rewrites `buffer[0]`. */
type Callback = (state: { phase: number; buffer: [string]; context: object }) => unknown;

/** Hono's phase for a page that is sent whole. */
const STRINGIFY = 1;

/** Marks text as HTML, which a view then sends as it is. It is for an engine that does its own escaping. */
export function trusted(html: string): Markup {
  return Object.assign(new String(html), { isEscaped: true as const });
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/**
 * Writes a record as an element's attributes, for an engine that cannot spread one as JSX does. `true` gives the bare
 * name, and `false`, `null` and `undefined` give nothing.
 *
 * @example
 * ```ts
 * import { html } from "hono/html";
 * import { spread } from "handspring/views";
 *
 * export const input = html`<input ${spread({ name: "email", required: true })}>`;
 * ```
 */
export function spread(attributes: Readonly<Record<string, string | number | boolean | null | undefined>>): Markup {
  const written = Object.entries(attributes).flatMap(([name, value]) => {
    if (!/^[\w:.@-]+$/.test(name)) throw new TypeError(`spread(): "${name}" is no name for an attribute`);
    if (value == null || value === false) return [];
    return value === true ? name : `${name}="${escape(`${value}`)}"`;
  });
  return trusted(written.join(" "));
}

/** A plain object is never markup, since a client's JSON could have the mark. */
export function isMarkup(value: unknown): value is Markup {
  const prototype = value && Object.getPrototypeOf(value);
  return !!prototype && prototype !== Object.prototype && (value as Partial<Markup>).isEscaped === true;
}

async function runCallbacks(part: unknown, buffer: [string], context: object): Promise<void> {
  const { callbacks = [] } = part as { callbacks?: readonly Callback[] };
  const late = await Promise.all(callbacks.map((callback) => callback({ phase: STRINGIFY, buffer, context })));
  await Promise.all(late.filter(Boolean).map((next) => runCallbacks(next, buffer, context)));
}

export async function toHtml(pending: unknown, where: string): Promise<string> {
  const output = await pending;
  if (output == null || typeof output === "boolean") return "";
  if (Array.isArray(output)) return (await Promise.all(output.map((item) => toHtml(item, where)))).join("");
  if (typeof output === "string" || typeof output === "number" || typeof output === "bigint") {
    return escape(`${output}`);
  }
  if ((output as Partial<Markup>).isEscaped !== true) {
    throw new TypeError(`${where} gave neither text nor markup. Render it to a string, and return trusted(html)`);
  }
  // JSX with an async component gives a promise here.
  const text = output instanceof String ? output : await output.toString();
  const buffer: [string] = [`${text}`];
  await runCallbacks(text, buffer, {});
  return buffer[0];
}
