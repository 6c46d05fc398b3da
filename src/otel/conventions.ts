// What OpenTelemetry's semantic conventions for HTTP servers say of a request. The names are spelled out here, since
// their package is far larger than this library. The tests hold them to it.
import type { Attributes, MetricOptions } from "@opentelemetry/api";
import type { Outcome } from "../app/interceptor.ts";
import type { Context } from "../http/context.ts";
import { HttpError } from "../http/errors.ts";

export const KNOWN_METHODS = ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "QUERY", "TRACE"];

export const DURATION_METRIC = "http.server.request.duration";

export const DURATION_OPTIONS: MetricOptions = {
  description: "Duration of HTTP server requests.",
  unit: "s",
  advice: { explicitBucketBoundaries: [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10] },
};

/** Stands for a value that is not one of a known few. */
const OTHER = "_OTHER";
const DEFAULT_PORTS: Readonly<Record<string, number>> = { "http:": 80, "https:": 443 };
const FIRST_SERVER_ERROR = 500;

/** A request, in the conventions' terms. */
export interface RequestDescription {
  readonly spanName: string;
  readonly route: string | undefined;
  /** Attributes of which a client cannot make endless values, so that the metric may have them too. */
  readonly bounded: Attributes;
  readonly spanOnly: Attributes;
}

export function describeRequest(
  { request, url }: Context,
  route: string | undefined,
  knownMethods: readonly string[],
): RequestDescription {
  const isKnown = knownMethods.includes(request.method);
  const verb = isKnown ? request.method : "HTTP";
  const bounded: Attributes = {
    "http.request.method": isKnown ? request.method : OTHER,
    "url.scheme": url.protocol.slice(0, -":".length),
  };
  const spanOnly: Attributes = {
    "url.path": url.pathname,
    "server.address": url.hostname.replace(/^\[(.*)\]$/, "$1"),
    "server.port": url.port ? Number(url.port) : DEFAULT_PORTS[url.protocol],
  };
  if (route) bounded["http.route"] = route;
  if (!isKnown) spanOnly["http.request.method_original"] = request.method;
  return { spanName: route ? `${verb} ${route}` : verb, route, bounded, spanOnly };
}

/** An error's class. Its message and stack may quote what the client sent. */
export function typeOf(error: unknown): string {
  if (!(error instanceof Error)) return OTHER;
  return error.name === "Error" ? error.constructor.name : error.name;
}

/** Why the server failed. */
export interface ServerFailure {
  /** For `error.type`. */
  readonly type: string;
  /** `undefined` where the status is all that is known. */
  readonly error: unknown;
}

/** A 4xx is the client's failure. A deliberate 5xx with no cause says no more than its status. */
export function failureOf(outcome: Outcome): ServerFailure | undefined {
  const { status } = outcome.response;
  if (status < FIRST_SERVER_ERROR) return;
  const error = outcome.error instanceof HttpError ? outcome.error.cause : outcome.error;
  return { type: error instanceof Error ? typeOf(error) : `${status}`, error };
}
