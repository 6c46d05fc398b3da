// The real SDK, with exporters that keep everything in memory.
import { context, metrics, propagation, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { W3CTraceContextPropagator } from "@opentelemetry/core";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { systemTest } from "../servers.js";

class PullReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** A test with the SDK registered. `run` gets `spans()`, those that have ended, and `durations()`, the metric. */
export function sdkTest(name, run) {
  // The SDK reads environment variables.
  systemTest(name, [], async () => {
    const exporter = new InMemorySpanExporter();
    const reader = new PullReader();
    const tracing = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    propagation.setGlobalPropagator(new W3CTraceContextPropagator());
    trace.setGlobalTracerProvider(tracing);
    metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
    try {
      await run({
        tracer: trace.getTracer("test"),
        spans: () => exporter.getFinishedSpans(),
        durations: async () => (await reader.collect()).resourceMetrics.scopeMetrics[0]?.metrics[0],
      });
    } finally {
      await tracing.shutdown();
      for (const api of [context, propagation, trace, metrics]) api.disable();
    }
  });
}

export const idOf = (span) => span.spanContext().spanId;
export const parentOf = (span) => span.parentSpanContext?.spanId;
