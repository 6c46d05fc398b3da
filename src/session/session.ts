import { encode } from "./codec.ts";

/** One visitor's attributes. Changes are saved as the answer goes out. `Attributes` types them, and checks nothing. */
export interface Session<Attributes extends object = Record<string, unknown>> {
  /** Random, and the same on each request once the session holds something. */
  readonly id: string;
  /** An attribute as it was stored. `sessionAttribute()` also validates it. */
  get<Name extends keyof Attributes & string>(name: Name): Attributes[Name] | undefined;
  /** Stores plain data, which may hold Date, bigint, Map, Set and Uint8Array. `undefined` deletes. */
  set<Name extends keyof Attributes & string>(name: Name, value: Attributes[Name] | undefined): void;
  /** Removes an attribute. A session with none left ends. */
  delete(name: keyof Attributes & string): void;
  /** Keeps the attributes under a new id, and ends the old one. Call it when someone signs in. */
  regenerate(): void;
  /** Ends the session. Whatever is set afterwards starts a new one. */
  destroy(): void;
}

/** What lies behind a {@linkcode Session} during one request. */
export interface State {
  id: string;
  readonly attributes: Map<string, unknown>;
  /** Nothing of the session that the request came with is to be kept. */
  destroyed?: boolean;
  /** The answer is on its way, so a change would be lost. */
  closed?: boolean;
}

export function createSession(state: State): Session {
  const { attributes } = state;

  function checkOpen(): void {
    if (state.closed) throw new TypeError("The session was saved when the answer started. Change it before that");
  }
  function set(name: string, value: unknown): void {
    checkOpen();
    if (value === undefined) return void attributes.delete(name);
    // What cannot be stored fails here, where the stack shows who set it.
    encode(value, name);
    attributes.set(name, value);
  }
  function regenerate(): void {
    checkOpen();
    state.id = crypto.randomUUID();
  }

  return {
    get id() {
      return state.id;
    },
    get: (name) => attributes.get(name),
    set,
    delete: (name) => set(name, undefined),
    regenerate,
    destroy() {
      regenerate();
      attributes.clear();
      state.destroyed = true;
    },
  };
}
