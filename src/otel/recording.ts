// One request's span and duration, from its start to the end of its body.
import {
  type Attributes,
  type Context as TraceContext,
  context as contexts,
  type Histogram,
  propagation,
  type Span,
  SpanKind,
  SpanStatusCode,
  type TextMapGetter,
  trace,
  type Tracer,
} from "@opentelemetry/api";
import type { Outcome } from "../app/interceptor.ts";
import type { Context } from "../http/context.ts";
import { failureOf, type RequestDescription, type ServerFailure, typeOf } from "./conventions.ts";
import { findHostSpan, nameHostSpan, TRACED_PATH } from "./host.ts";

const MS_PER_SECOND = 1000;

const HEADER_GETTER: TextMapGetter<Headers> = {
  get: (headers, name) => headers.get(name) ?? undefined,
  keys: (headers) => [...headers.keys()],
};

/** Where a request is recorded, and how much of it. */
export interface Instruments {
  readonly tracer: () => Tracer;
  readonly duration: () => Histogram;
  readonly errorMessages: boolean;
}

export class Recording {
  readonly span: Span;
  /** The context to make active while the request is worked on. */
  readonly active: TraceContext;
  readonly #instruments: Instruments;
  readonly #request: RequestDescription;
  readonly #started = performance.now();
  /** A host ends its own span, and measures the request itself. */
  readonly #isHosted: boolean;
  #status: number | undefined;
  #failure: ServerFailure | undefined;

  constructor({ request: { headers }, url }: Context, request: RequestDescription, instruments: Instruments) {
    this.#instruments = instruments;
    this.#request = request;
    let parent = contexts.active();
    const hostSpan = findHostSpan(parent, url.pathname);
    this.#isHosted = !!hostSpan;
    if (hostSpan) {
      nameHostSpan(hostSpan, parent, request);
      this.span = hostSpan;
    } else {
      parent = propagation.extract(parent, headers, HEADER_GETTER);
      const attributes = { ...request.bounded, ...request.spanOnly };
      this.span = instruments.tracer().startSpan(request.spanName, { kind: SpanKind.SERVER, attributes }, parent);
      parent = trace.setSpan(parent, this.span);
    }
    this.active = parent.setValue(TRACED_PATH, url.pathname);
  }

  answered(outcome: Outcome): void {
    this.#status = outcome.response.status;
    const failure = failureOf(outcome);
    if (failure) this.#fail(failure);
  }

  /** The status has been sent by then, and may well be 200. */
  bodyFailed(error: unknown): void {
    this.#fail({ type: typeOf(error), error });
  }

  end(): void {
    if (this.#isHosted) return;
    const result: Attributes = {};
    if (this.#status) result["http.response.status_code"] = this.#status;
    if (this.#failure) result["error.type"] = this.#failure.type;
    this.span.setAttributes(result).end();
    const seconds = (performance.now() - this.#started) / MS_PER_SECOND;
    this.#instruments.duration().record(seconds, { ...this.#request.bounded, ...result }, this.active);
  }

  #fail(failure: ServerFailure): void {
    this.#failure = failure;
    if (!this.span.isRecording()) return;
    this.span.setStatus({ code: SpanStatusCode.ERROR });
    const { error } = failure;
    if (error === undefined) return;
    if (!this.#instruments.errorMessages) this.span.addEvent("exception", { "exception.type": typeOf(error) });
    else this.span.recordException(error instanceof Error ? error : String(error));
  }
}
