// A host may have read the body already, and have kept less of it than was sent.

/** How much of a body is true to what was sent, from the least to the most. */
const FIDELITIES = ["nothing", "fields", "text", "bytes"] as const;
export type Fidelity = typeof FIDELITIES[number];

interface Alteration {
  readonly keeps: Fidelity;
  /** Names the cause and the remedy. */
  readonly message: string;
}

const ALTERED = Symbol.for("handspring.altered");
type Marked = Request & { [ALTERED]?: Alteration };

export function markAltered(request: Marked, alteration: Alteration): Request {
  request[ALTERED] = alteration;
  return request;
}

export function copyAlteration(from: Marked, to: Request): Request {
  const alteration = from[ALTERED];
  return alteration ? markAltered(to, alteration) : to;
}

/** Throws where a reader would get something else than was sent. */
export function needFidelity(request: Marked, needed: Fidelity): void {
  const alteration = request[ALTERED];
  if (alteration && FIDELITIES.indexOf(alteration.keeps) < FIDELITIES.indexOf(needed)) {
    throw new TypeError(alteration.message);
  }
}
