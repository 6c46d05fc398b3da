// The arguments are plain data. `sessions()` brings their resolver.
import { type Arg, ArgumentError, type Schema, type Values } from "../../mod.ts";
import type { Session } from "./session.ts";
import { parseStored } from "./validation.ts";

type Output<S extends Schema> = Values<{ value: S }>["value"];

const remedy = 'Add use: [sessions({ secret })], from "handspring/session"';

/** The options of an argument that reads one stored value. */
export interface NameOptions {
  /** The name that it is stored under, where that is not the argument's key. */
  readonly name?: string;
}

/** The options of {@linkcode session}. */
export interface RequireOptions {
  /** A request that comes without a session is a 400. */
  readonly required?: boolean;
}

export interface SessionArg extends Arg {
  readonly options?: NameOptions & RequireOptions;
}

/** The visitor's {@linkcode Session}. A new one is only kept once something is set. */
export function session<Attributes extends object = Record<string, unknown>>(
  options?: RequireOptions,
): Arg<Session<NoInfer<Attributes>>> {
  return { kind: "session", options, remedy };
}

/** A copy of one attribute of the session. One that does not fit the schema counts as absent. Missing, it is a 400. */
export function sessionAttribute<S extends Schema = Schema<string>>(schema?: S, options?: NameOptions): Arg<Output<S>> {
  return { kind: "sessionAttribute", schema, options, remedy };
}

/** A value that a redirect left for this URL. One that does not fit the schema counts as absent. Missing, it is a 400. */
export function flash<S extends Schema = Schema<string>>(schema?: S, options?: NameOptions): Arg<Output<S>> {
  return { kind: "flash", schema, options, remedy };
}

export function missing(source: string, name: string, detail = "Required"): ArgumentError {
  return new ArgumentError([{ in: source, name, code: "missing", detail, path: [] }]);
}

/** A client cannot mend a value that an earlier release stored, so a misfit is no more than an absence. */
export async function readStored(
  stored: unknown,
  schema: Schema | undefined,
  source: string,
  name: string,
): Promise<unknown> {
  if (!schema && typeof stored === "string") return stored;
  const candidates = stored === undefined ? [undefined] : [structuredClone(stored), undefined];
  for (const candidate of candidates) {
    const parsed = schema && await parseStored(schema, candidate);
    if (parsed) return parsed.value;
  }
  throw missing(source, name);
}
