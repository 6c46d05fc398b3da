/**
 * Traces and measures requests with OpenTelemetry. It needs the package `@opentelemetry/api`, and an SDK to be registered.
 *
 * @module
 */
import { type Attributes, context as contexts, type Histogram, type Meter, metrics, trace } from "@opentelemetry/api";
import type { Config } from "../app/config.ts";
import type { Destination } from "../app/dispatch.ts";
import { TELEMETRY } from "../app/filter_roles.ts";
import type { Interceptor } from "../app/interceptor.ts";
import type { Context } from "../http/context.ts";
import type { Exchange } from "../http/exchange.ts";
import { describeRequest, DURATION_METRIC, DURATION_OPTIONS, KNOWN_METHODS } from "./conventions.ts";
import { type Instruments, Recording } from "./recording.ts";

/** The options of {@linkcode telemetry}. */
export interface TelemetryOptions {
  /** Gives further attributes for a request's span, such as a header's value. The metric does not get them. */
  readonly attributes?: (context: Context) => Attributes;
  /** Also records the message and the stack of a server error. They may quote what the client sent. */
  readonly errorMessages?: boolean;
  /** The methods to record by name, in place of the standard ones. Any other is `_OTHER`. */
  readonly knownMethods?: readonly string[];
}

const SCOPE = "handspring";

/** Unlike a tracer, a meter that was asked for before the SDK was registered never comes to life. */
function lazyDuration(): () => Histogram {
  let known: { readonly meter: Meter; readonly histogram: Histogram } | undefined;
  return () => {
    const meter = metrics.getMeter(SCOPE);
    if (known?.meter !== meter) known = { meter, histogram: meter.createHistogram(DURATION_METRIC, DURATION_OPTIONS) };
    return known.histogram;
  };
}

/** The whole pattern. A host's prefix counts by its own pattern, as a client may choose the text. */
function routeOf({ routing }: Exchange): string | undefined {
  const { plan, route, prefixPattern = "" } = routing as Destination;
  if (!route.pattern) return;
  const prefix = prefixPattern + plan.settings.basePath;
  return prefix && route.pattern === "/" ? prefix : prefix + route.pattern;
}

/** The server reads a streamed body after the request's own functions have returned, and so outside their span. */
function followBody({ lifetime }: Exchange, recording: Recording): void {
  lifetime.aroundRead = (read) =>
    contexts.with(recording.active, read).catch((error) => {
      if (!lifetime.isAbort(error)) recording.bodyFailed(error);
      throw error;
    });
}

function createFilter(
  { attributes, errorMessages = false, knownMethods = KNOWN_METHODS }: TelemetryOptions,
): Interceptor {
  const instruments: Instruments = { tracer: () => trace.getTracer(SCOPE), duration: lazyDuration(), errorMessages };

  function start(exchange: Exchange): Recording {
    const request = describeRequest(exchange, routeOf(exchange), knownMethods);
    const recording = new Recording(exchange, request, instruments);
    exchange.defer(() => recording.end());
    followBody(exchange, recording);
    if (attributes) exchange.safely(() => recording.span.setAttributes(attributes(exchange)));
    return recording;
  }

  const recordingOf = (context: Context): Recording => (context as Exchange).once(start);
  const filter: Interceptor = {
    around: (context, next) => contexts.with(recordingOf(context).active, next),
    // Only here is the status final, as a `beforeSend` hook may still fail after `around`.
    complete: (context, outcome) => recordingOf(context).answered(outcome),
  };
  return Object.assign(filter, { [TELEMETRY]: true });
}

/**
 * One server span and one duration for each request, by OpenTelemetry's conventions for HTTP. The span is active in
 * every interceptor and handler, and ends with the response's body.
 *
 * @example
 * ```ts
 * import { createApp, get } from "handspring";
 * import { telemetry } from "handspring/otel";
 *
 * export default createApp({ use: [telemetry()], routes: [get("/ping", () => "pong")] });
 * ```
 */
export function telemetry(options: TelemetryOptions = {}): Config {
  const filter = createFilter(options);
  // It stands first, and replaces an outer scope's.
  return { filters: (inherited) => [filter, ...inherited.filter((other) => !(TELEMETRY in other))] };
}
