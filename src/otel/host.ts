// Finds the server span that a runtime or an outer framework has already started for this request.
import { type Context, createContextKey, type Span, SpanKind, trace } from "@opentelemetry/api";
import type { RequestDescription } from "./conventions.ts";

/** Where the instrumentation of `node:http` keeps its span. It reads `route` back, for the span's name and its metric. */
const RPC_METADATA = /* @__PURE__ */ createContextKey("OpenTelemetry SDK Context Key RPC_METADATA");

/** The path of the request that `telemetry` is tracing. */
export const TRACED_PATH: symbol = /* @__PURE__ */ createContextKey("handspring traced path");

interface RpcMetadata {
  readonly type: string;
  readonly span: Span;
  route?: string;
}

function httpMetadataIn(active: Context): RpcMetadata | undefined {
  const metadata = active.getValue(RPC_METADATA) as RpcMetadata | undefined;
  return metadata?.type === "http" ? metadata : undefined;
}

/** The API does not tell a span's kind. The SDK's spans do, but not Deno's own or those that are not sampled. */
function isServerSpan(span: Span & { readonly kind?: SpanKind; readonly ended?: boolean }): boolean {
  const spanContext = span.spanContext();
  if (spanContext.isRemote || !trace.isSpanContextValid(spanContext) || span.ended) return false;
  return span.kind === undefined || span.kind === SpanKind.SERVER;
}

export function findHostSpan(active: Context, path: string): Span | undefined {
  const tracedPath = active.getValue(TRACED_PATH);
  // A handler has called an app in this process, and that is a request of its own.
  if (tracedPath !== undefined && tracedPath !== path) return;
  const span = httpMetadataIn(active)?.span ?? trace.getSpan(active);
  return span && isServerSpan(span) ? span : undefined;
}

/** The host knows the request, but not which route took it. */
export function nameHostSpan(span: Span, active: Context, { route, spanName }: RequestDescription): void {
  if (!route) return;
  span.updateName(spanName).setAttribute("http.route", route);
  const metadata = httpMetadataIn(active);
  if (metadata) metadata.route = route;
}
