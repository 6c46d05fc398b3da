import { createQueue } from "./queue.ts";
import type { SessionStore } from "./store.ts";

/** What {@linkcode memoryStore} takes. */
export interface MemoryStoreOptions {
  /** The most sessions to keep. Past it, the one that was written longest ago ends. Default 100,000. */
  readonly capacity?: number;
}

/** Keeps sessions in this process, until it ends. */
export function memoryStore({ capacity = 100_000 }: MemoryStoreOptions = {}): SessionStore {
  if (!(capacity >= 1)) throw new TypeError(`memoryStore(): capacity must be 1 or more, not ${capacity}`);
  /** In the order of their last write, so the expired gather at the front and need no timer. */
  const entries = new Map<string, { readonly record: string; readonly expires: number }>();

  function get(id: string): string | undefined {
    const entry = entries.get(id);
    return entry && entry.expires > Date.now() ? entry.record : undefined;
  }

  /** Whether there is a record, and it is the previous one where that is given. */
  function holds(id: string, previous: string | undefined): boolean {
    const record = get(id);
    return record !== undefined && record === (previous ?? record);
  }

  return {
    conditional: true,
    get,
    set(id, record, { maxAge, existing, previous }) {
      if (existing && !holds(id, previous)) return false;
      const now = Date.now();
      entries.delete(id);
      for (const [oldest, { expires }] of entries) {
        if (expires > now && entries.size < capacity) break;
        entries.delete(oldest);
      }
      entries.set(id, { record, expires: now + maxAge * 1000 });
    },
    delete: (id, condition) => holds(id, condition?.previous) && entries.delete(id),
    lock: createQueue(),
  };
}
