import { misdeclared } from "../common/messages.ts";
import type { Advice } from "../formats/advice.ts";
import type { Converter } from "../formats/converter.ts";
import type { Context } from "../http/context.ts";
import { notAcceptable } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { essence } from "../http/media_type.ts";
import { type Form, offersFor, writerFor } from "./offers.ts";
import type { Returns } from "./returns.ts";

/** Writes results of your own kind. */
export interface ResultHandler<T = unknown> {
  supports(value: unknown, context: Context): boolean;
  /** Gives a Response, or another result to write in its place. A Response of status 200 takes the route's status. */
  write(value: T, context: Context): unknown;
}

export interface ResultSettings {
  readonly converters: readonly Converter[];
  readonly results: readonly ResultHandler[];
  readonly advice: readonly Advice[];
}

/** How one route writes: its settings, and what it declares. */
export interface ResponsePlan extends ResultSettings {
  readonly route: string;
  readonly produces?: readonly string[];
  readonly returns?: Returns;
  /** For errors and early answers, which never become a 406. */
  readonly lenient?: boolean;
  /** A converter has `supports`, so what can be written depends on the value. */
  readonly selective: boolean;
  readonly offers: (form: Form, value?: unknown) => readonly string[];
}

export function planResponse(
  settings: ResultSettings,
  declared: Omit<ResponsePlan, keyof ResultSettings | "offers" | "selective">,
): ResponsePlan {
  const { converters, results, advice } = settings;
  const odd = converters.flatMap(({ types }) => types).find((type) => type !== essence(type));
  if (odd) misdeclared(declared.route, `a converter names the type "${odd}". Write "${essence(odd)}"`);
  const selective = converters.some((converter) => converter.supports);
  const known: Partial<Record<Form, readonly string[]>> = {};

  function offers(form: Form, value?: unknown): readonly string[] {
    if (selective && value !== undefined) return offersFor(form, converters, declared.produces, value);
    known[form] ??= offersFor(form, converters, declared.produces);
    return known[form];
  }

  return { converters, results, advice, ...declared, selective, offers };
}

export function chooseType(plan: ResponsePlan, exchange: Exchange, offers: readonly string[]): string {
  const type = exchange.prefer(offers, !plan.produces) ?? (plan.lenient ? offers[0] : undefined);
  if (type) return type;
  throw offers.length ? notAcceptable(offers) : unwritable(plan, plan.produces?.join(", ") ?? "any type");
}

export function unwritable({ route }: ResponsePlan, type: string): TypeError {
  return new TypeError(`${route}: no converter writes this result as ${type}. Add one to converters, or return text`);
}

/**
 * `returns` may describe the items of a stream, and only the handler knows whether it does. So where `returns` settles
 * the offers, a request may name a stream's type too, and a result that is no stream goes out in them as a list.
 */
export function preferSequence(plan: ResponsePlan, exchange: Exchange, value?: unknown): string | undefined {
  const { returns, produces, converters, offers } = plan;
  if (!returns?.forms || produces || returns.forms.includes("bytes")) return;
  const accept = exchange.accept.toLowerCase();
  // `text/*` is no wish for events.
  const named = offers("stream").filter((type) => accept.includes(type));
  return exchange.prefer(named.filter((type) => writerFor(converters, type, "list", value)));
}

/** Refuses, before the handler runs, a request that accepts nothing that `returns` can be written as. */
export function compileOfferCheck(plan: ResponsePlan): ((exchange: Exchange) => void) | undefined {
  const forms = plan.returns?.forms;
  if (!forms || plan.produces) return;
  const offers = [...new Set(forms.flatMap((form) => plan.offers(form)))];
  return (exchange) => {
    if (!exchange.prefer(offers, true) && !preferSequence(plan, exchange)) throw notAcceptable(offers);
  };
}
