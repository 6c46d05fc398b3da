// A store's records, changed so that no request writes over what it has not seen.
import { decodeAll, encodeAll } from "./codec.ts";
import { createQueue } from "./queue.ts";
import { reach, type SessionStore } from "./store.ts";

const VERSION = 1;
/** A store that never answers one request must not hold up the session's others for good. */
const PATIENCE_MS = 1000;

export type Attributes = Map<string, unknown>;

/** A session as the store had it at one time. */
export interface Snapshot {
  readonly id: string;
  readonly record: string;
  readonly attributes: Attributes;
}

/** What a request wants to become of its session. */
export interface Revision {
  /** Another id moves the session. */
  readonly id: string;
  /** The request changed an attribute, and does not only prolong or move the session. */
  readonly writes: boolean;
  /** Makes the request's changes to the attributes that are there by now. */
  apply(current: Attributes): Attributes;
}

/** A session is `emptied` when it was left with no attribute, and `gone` when another request ended or moved it. */
export type Revised = "saved" | "emptied" | "gone";

export interface Records {
  read(id: string): Promise<Snapshot | undefined>;
  create(id: string, attributes: Attributes): Promise<void>;
  revise(seen: Snapshot, revision: Revision): Promise<Revised>;
}

function toRecord(attributes: Attributes): string {
  return JSON.stringify({ v: VERSION, data: encodeAll(attributes) });
}

export function createRecords(store: SessionStore, maxAge: number): Records {
  const queue = createQueue();

  async function read(id: string): Promise<Snapshot | undefined> {
    const record = await reach(() => store.get(id));
    if (!record) return;
    try {
      const { v, data } = JSON.parse(record);
      if (v === VERSION) return { id, record, attributes: decodeAll(data) };
    } catch {
      // A record that cannot be read would otherwise shut its visitor out until it expired.
    }
  }

  async function create(id: string, attributes: Attributes): Promise<void> {
    const record = toRecord(attributes);
    await reach(() => store.set(id, record, { maxAge, existing: false }));
  }

  /** Whether the store took the change. `previous` is the record that it must still have. */
  async function commit(from: string, to: string, attributes: Attributes, previous?: string): Promise<boolean> {
    const condition = previous === undefined ? undefined : { previous };
    const remove = async () => await reach(() => condition ? store.delete(from, condition) : store.delete(from));
    if (!attributes.size) return await remove() !== false;
    if (from === to) {
      const record = toRecord(attributes);
      return await reach(() => store.set(to, record, { maxAge, existing: true, ...condition })) !== false;
    }
    // In this order, a store that fails halfway leaves the old session whole.
    await create(to, attributes);
    if (await remove() !== false) return true;
    await reach(() => store.delete(to));
    return false;
  }

  async function settle(seen: Snapshot, { id, writes, apply }: Revision): Promise<Revised> {
    // Only the common case saves a read, since a wrapper may inherit `conditional` and not pass `previous` on.
    const optimistic = store.conditional && writes && id === seen.id;
    let current = optimistic ? seen : await read(seen.id);
    let compares = store.conditional;
    while (current) {
      const attributes = apply(current.attributes);
      const taken = await commit(seen.id, id, attributes, compares ? current.record : undefined);
      if (taken) return attributes.size ? "saved" : "emptied";
      if (!compares) break;
      const latest = await read(seen.id);
      // A wrapper that encrypts has a record refused that nobody changed.
      compares = latest?.record !== current.record;
      current = latest;
    }
    return "gone";
  }

  /** Saves of one process take turns, so that they are safe on any store, and seldom have to try again. */
  async function revise(seen: Snapshot, revision: Revision): Promise<Revised> {
    const waiting = new AbortController();
    const timer = setTimeout(() => waiting.abort(), PATIENCE_MS);
    const leave = await queue(seen.id, waiting.signal).catch(() => undefined);
    clearTimeout(timer);
    return await settle(seen, revision).finally(leave);
  }

  return { read, create, revise };
}
