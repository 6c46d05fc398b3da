export type Close = () => unknown;

/** The streams, iterators and uploads of one request. Each is closed at most once. */
export class Resources {
  /** One that needs no closing any more keeps its entry, so that it is not registered again. */
  readonly #closers = new Map<object, Close | "released">();

  has(resource: object): boolean {
    return this.#closers.has(resource);
  }

  get anyOpen(): boolean {
    return [...this.#closers.values()].some((close) => close !== "released");
  }

  /** Registers a resource, or gives it another way to close. */
  add(resource: object, close: Close): void {
    this.#closers.set(resource, close);
  }

  /** For one that has ended by itself, or that the server now owns. */
  forget(resource: object): void {
    this.#closers.set(resource, "released");
  }

  close(resource: object): unknown {
    const close = this.#closers.get(resource);
    this.forget(resource);
    return typeof close === "function" ? close() : undefined;
  }

  /** A later one may read from an earlier one, so it comes first. */
  latestFirst(): object[] {
    return [...this.#closers.keys()].reverse();
  }
}
