/** A record is faster than `Headers` on every runtime, so an answer with few headers has one. */
export type OutgoingHeaders = Headers | Readonly<Record<string, string>>;

/**
 * An answer that is written, but is no Response yet. More headers may be added on its way out, and some versions of
 * Node's adapter lose those that are set on a Response after it was made.
 */
export class Outgoing {
  readonly status: number;
  readonly headers: OutgoingHeaders;
  readonly body: BodyInit | null;
  /** Tells a streamed body that it is the one to be sent. */
  readonly onSend: (() => void) | undefined;
  /** The Response that hooks were shown, and may have changed. */
  preview?: Response;

  constructor(status: number, headers: OutgoingHeaders, body: BodyInit | null = null, onSend?: () => void) {
    if (!(status >= 200 && status <= 599)) throw new RangeError(`A response's status is 200 to 599, not ${status}`);
    this.status = status;
    this.headers = headers;
    this.body = body;
    this.onSend = onSend;
  }
}

/** A Response here is one that user code made. It may be shared or immutable, so it is copied before any change. */
export type Written = Outgoing | Response;

/** Node's adapter replaces the global class by one that extends it, when it starts to serve. */
function isNativeClass(): boolean {
  return Object.getPrototypeOf(Response) === Function.prototype;
}

export function createResponse(body: BodyInit | null, status: number, headers: OutgoingHeaders): Response {
  // An error has a Content-Type alone, for which Deno has a shortcut of its own.
  const setsLater = status < 400 && !(headers instanceof Headers) && isNativeClass();
  if (!setsLater) return new Response(body, { status, headers });
  // A runtime's own class loses no header that is set afterwards, and reading its options is most of what it costs.
  const response = status === 200 ? new Response(body) : new Response(body, { status });
  const target = response.headers;
  for (const name in headers) target.set(name, headers[name]!);
  return response;
}

/** The answer as a Response, for a hook to look at. */
export function previewOf(written: Written): Response {
  if (!(written instanceof Outgoing)) return written;
  written.preview ??= createResponse(written.body, written.status, written.headers);
  return written.preview;
}
