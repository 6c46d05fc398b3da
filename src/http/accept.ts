import { coverage, essence, JSON_TYPE, parseMediaType, splitHeader } from "./media_type.ts";

interface MediaRange {
  readonly type: string;
  readonly weight: number;
  readonly parameters: readonly (readonly [string, string | undefined])[];
}

function parseAccept(header: string): MediaRange[] {
  return splitHeader(header).flatMap((entry) => {
    // Everything goes out as UTF-8, so a charset tells no two offers apart.
    const { type, parameters: { q = "1", charset: _, ...parameters } } = parseMediaType(entry);
    const valid = type && /^(\d+(\.\d*)?|\.\d+)$/.test(q) && +q <= 1;
    return valid ? [{ type, weight: +q, parameters: Object.entries(parameters) }] : [];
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
    const specificity = closeness * 100 + parameters.length;
    if (specificity > (best?.specificity ?? 0)) best = { weight, specificity, order };
  });
  return best;
}

function choose(ranges: readonly MediaRange[], offers: readonly string[], open?: boolean): string | undefined {
  const asksFor = (type: string): boolean => ranges.some((range) => range.type === type && range.weight > 0);
  if (asksFor("text/html") && asksFor("*/*")) {
    // A browser ranks XML above the rest, though nobody who follows a link wants that.
    return offers.find((offer) => essence(offer) === "text/html") ??
      offers.find((offer) => rate(ranges, offer)?.weight);
  }
  if (open && offers.includes(JSON_TYPE)) {
    const named = ranges.map((range) => range.type).filter((type) => /^application\/[^*]+\+json$/.test(type));
    // Each is rated against every range, so a long header must not bring many.
    offers = [...offers, ...named.slice(0, 8)];
  }
  let chosen: string | undefined;
  let best: Rating | undefined;
  for (const offer of offers) {
    const rating = rate(ranges, offer);
    if (!rating?.weight) continue;
    if (
      !best || (rating.weight - best.weight || rating.specificity - best.specificity || best.order - rating.order) > 0
    ) {
      chosen = offer;
      best = rating;
    }
  }
  return chosen;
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
