// A session's way through one request: from the cookie, and back into it.
import { decodeAll, encodeAll } from "./codec.ts";
import type { Jar, Sealed } from "./jar.ts";
import { createSession, type Session, type State } from "./session.ts";
import { reach, type SessionStore, takeLock } from "./store.ts";

const RECORD_VERSION = 1;

export interface Policy {
  /** The cookie's. */
  readonly name: string;
  readonly store: SessionStore | undefined;
  readonly maxAge: number;
  readonly rolling: boolean;
  /** `undefined` where requests do not take turns. */
  readonly lockTimeout: number | undefined;
}

export interface Opened {
  readonly session: Session;
  /** The request came with it. */
  readonly existed: boolean;
}

/** What the session's cookie holds. */
interface Ticket extends Sealed {
  readonly id: string;
  /** The attributes, where there is no store. */
  readonly data?: object;
}

async function load(ticket: Ticket, store: SessionStore | undefined): Promise<Map<string, unknown> | undefined> {
  if (!store) return ticket.data && decodeAll(ticket.data);
  const record = await reach(() => store.get(ticket.id));
  try {
    const { v, data } = JSON.parse(record ?? "{}");
    if (v === RECORD_VERSION) return decodeAll(data);
  } catch {
    // A record that cannot be read would otherwise shut its visitor out until it expired.
  }
}

/** Loads the request's session, and sees that it is saved. */
export async function openSession(jar: Jar, policy: Policy): Promise<Opened> {
  const { name, store, maxAge, rolling, lockTimeout } = policy;
  const { context } = jar;
  const ticket = await jar.read<Ticket>(name);
  const unlock = ticket && lockTimeout ? await takeLock(store!, ticket.id, lockTimeout, context) : undefined;
  const loaded = ticket && await load(ticket, store);
  // The id of a session that has ended is never used again.
  const known = loaded && ticket;
  const state: State = { id: known?.id ?? crypto.randomUUID(), attributes: loaded ?? new Map() };
  // Comparing text also finds a value that was changed in place.
  const before = JSON.stringify(encodeAll(state.attributes));

  async function save(): Promise<void> {
    state.closed = true;
    const { id, attributes } = state;
    const existing = id === known?.id;
    if (attributes.size) {
      const data = encodeAll(attributes);
      const due = rolling && existing && known.expires - Date.now() < maxAge * 1000 / 2;
      if (existing && !due && JSON.stringify(data) === before) return;
      const record = (): string => JSON.stringify({ v: RECORD_VERSION, data });
      // Another request ended it meanwhile, and our cookie would replace the one that it set.
      if (store && await reach(() => store.set(id, record(), { maxAge, existing })) === false) return;
      const next: Ticket = { expires: Date.now() + maxAge * 1000, id, data: store ? undefined : data };
      if (known && !existing) await reach(() => store?.delete(known.id));
      await jar.write(name, [next], "Keep less in the session, or give sessions() a store");
    } else if (known) {
      await reach(() => store?.delete(known.id));
      jar.remove(name);
    }
  }

  // A stream can outlast the save by hours, and need not hold up the session's other requests.
  context.beforeSend(() => save().finally(unlock));
  return { session: createSession(state), existed: !!known };
}
