import { coverage, essence, JSON_TYPE, parseMediaType, splitHeader } from "./media_type.ts";

const HTML_TYPE = "text/html";
/** How many of a client's own `+json` types are tried. Each is rated against every range of the header. */
const MAX_LABELS = 8;
const DECIMAL = /^(\d+(\.\d*)?|\.\d+)$/;
/** A closer type is more specific than any number of parameters makes a wider one. */
const SPECIFICITY_OF_TYPE = 100;

interface MediaRange {
  readonly type: string;
  readonly weight: number;
  readonly parameters: readonly (readonly [string, string | undefined])[];
}

function parseAccept(header: string): MediaRange[] {
  return splitHeader(header).flatMap((entry) => {
    // Everything goes out as UTF-8, so a charset tells no two offers apart.
    const { type, parameters: { q = "1", charset: _, ...parameters } } = parseMediaType(entry);
    const weight = Number(q);
    const isValid = type && DECIMAL.test(q) && weight <= 1;
    return isValid ? [{ type, weight, parameters: Object.entries(parameters) }] : [];
  });
}

interface Rating {
  readonly weight: number;
  readonly specificity: number;
  readonly order: number;
}

/** The most specific range that covers an offer gives it its weight (RFC 9110, 12.5.1). */
function rate(ranges: readonly MediaRange[], offer: string): Rating | undefined {
  const type = essence(offer);
  let best: Rating | undefined;
  ranges.forEach(({ type: range, weight, parameters }, order) => {
    const closeness = coverage(range, type);
    if (!closeness) return;
    const own = parameters.length ? parseMediaType(offer).parameters : undefined;
    if (parameters.some(([name, value]) => own![name]?.toLowerCase() !== value?.toLowerCase())) return;
    const specificity = closeness * SPECIFICITY_OF_TYPE + parameters.length;
    if (specificity > (best?.specificity ?? 0)) best = { weight, specificity, order };
  });
  return best;
}

/** Above 0 where the client prefers the first: by weight, then specificity, then its order. */
function compare(a: Rating, b: Rating): number {
  if (a.weight !== b.weight) return a.weight - b.weight;
  return a.specificity - b.specificity || b.order - a.order;
}

function bestOf(ranges: readonly MediaRange[], offers: readonly string[]): string | undefined {
  let chosen: string | undefined;
  let best: Rating | undefined;
  for (const offer of offers) {
    const rating = rate(ranges, offer);
    if (!rating?.weight) continue;
    if (best && compare(rating, best) <= 0) continue;
    chosen = offer;
    best = rating;
  }
  return chosen;
}

/** A browser that follows a link has HTML as its first choice, and takes anything. */
function isNavigation(ranges: readonly MediaRange[]): boolean {
  if (!ranges.some(({ type, weight }) => type === "*/*" && weight > 0)) return false;
  const top = ranges.reduce((most, { weight }) => Math.max(most, weight), 0);
  return ranges.find(({ type, weight }) => weight === top && !type.includes("*"))?.type === HTML_TYPE;
}

function choose(ranges: readonly MediaRange[], offers: readonly string[], open?: boolean): string | undefined {
  if (isNavigation(ranges)) {
    // A browser ranks XML above the rest, though nobody who follows a link wants that.
    return offers.find((offer) => essence(offer) === HTML_TYPE) ?? offers.find((offer) => rate(ranges, offer)?.weight);
  }
  if (!open || !offers.includes(JSON_TYPE)) return bestOf(ranges, offers);

  const named = ranges.map(({ type }) => type).filter((type) => /^application\/[^*]+\+json$/.test(type));
  const labels = named.filter((type) => !isProblemType(type)).slice(0, MAX_LABELS);
  const chosen = bestOf(ranges, [...offers, ...labels]);
  if (chosen || rate(ranges, JSON_TYPE)) return chosen;
  // A client that names problem details alone does read JSON, but must not take a result for a problem.
  return bestOf(ranges, named.filter(isProblemType).slice(0, 1)) && JSON_TYPE;
}

/** Whether a type is that of problem details, in any syntax. */
export function isProblemType(type: string): boolean {
  return /^application\/problem\+/i.test(type);
}

/** Gives the best offer. With `open`, JSON also stands for any concrete `application/…+json` that the client names. */
export type Chooser = (offers: readonly string[], open?: boolean) => string | undefined;

export function chooserFor(accept: string): Chooser {
  const ranges = parseAccept(accept);
  // Open offers are a route's own lists, which never change.
  const chosen = new WeakMap<object, string | undefined>();
  return (offers, open) => {
    if (!open) return choose(ranges, offers);
    if (!chosen.has(offers)) chosen.set(offers, choose(ranges, offers, open));
    return chosen.get(offers);
  };
}

/**
 * The offer that a request's `Accept` prefers, or `undefined` where it accepts none.
 *
 * @example
 * ```ts
 * import { negotiate } from "handspring";
 *
 * const request = new Request("http://localhost/", { headers: { accept: "text/*" } });
 * negotiate(request, ["application/json", "text/csv"]); // "text/csv"
 * ```
 */
export function negotiate<const T extends string>(
  request: { readonly headers: Headers },
  offers: readonly T[],
): T | undefined {
  return choose(parseAccept(request.headers.get("accept") || "*/*"), offers) as T | undefined;
}
