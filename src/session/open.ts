// A session's way through one request: from the cookie, and back into it.
import { baselineOf, type Changes, changesSince } from "./changes.ts";
import { decodeAll, encodeAll } from "./codec.ts";
import type { Jar, Sealed } from "./jar.ts";
import type { Attributes, Records, Snapshot } from "./records.ts";
import { createSession, type Session, type State } from "./session.ts";
import { type SessionStore, takeLock } from "./store.ts";

const REMEDY = "Keep less in the session, or give sessions() a store";

export interface Policy {
  /** The cookie's. */
  readonly name: string;
  readonly store: SessionStore | undefined;
  readonly records: Records | undefined;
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
  /** The id that a stored session began with, once it has another. */
  readonly first?: string;
  /** The attributes, where there is no store. */
  readonly data?: object;
}

/**
 * Left in a cookie by a sign-out that found its session gone. Another request may have moved that to a new id, whose
 * cookie can reach the browser at any time. Whichever request brings both cookies ends the session.
 */
interface SignOut extends Sealed {
  readonly first: string;
}

/** Where one request's session is kept. */
interface Keeper {
  /** `undefined` where the request has no session. */
  readonly attributes: Attributes | undefined;
  save(state: State, changes: Changes): Promise<void>;
  /** For a `destroy()` that had no session to end. */
  signOut?(): Promise<void>;
}

function expiry({ maxAge }: Policy): number {
  return Date.now() + maxAge * 1000;
}

function keepInCookie(jar: Jar, policy: Policy, ticket: Ticket | undefined): Keeper {
  return {
    attributes: ticket?.data && decodeAll(ticket.data),
    async save({ id, attributes }) {
      if (!attributes.size) return jar.remove(policy.name);
      await jar.write<Ticket>(policy.name, [{ expires: expiry(policy), id, data: encodeAll(attributes) }], REMEDY);
    },
  };
}

async function keepInStore(jar: Jar, policy: Policy, records: Records, ticket: Ticket | undefined): Promise<Keeper> {
  const signOutName = `${policy.name}.ended`;
  const first = ticket?.first ?? ticket?.id;

  async function load(): Promise<Snapshot | undefined> {
    const found = ticket && await records.read(ticket.id);
    if (!found || !ticket.first) return found;
    if ((await jar.read<SignOut>(signOutName))?.first !== first) return found;
    await records.revise(found, { id: found.id, writes: true, apply: () => new Map() });
  }
  async function signOut(): Promise<void> {
    if (first) await jar.write<SignOut>(signOutName, [{ expires: expiry(policy), first }], REMEDY);
  }
  function writeTicket(id: string, first?: string): Promise<void> {
    return jar.write<Ticket>(policy.name, [{ expires: expiry(policy), id, first }], REMEDY);
  }

  const seen = await load();
  return {
    attributes: seen && new Map(seen.attributes),
    signOut,
    async save({ id, attributes, destroyed }, changes) {
      if (!seen) return await records.create(id, attributes).then(() => writeTicket(id));
      const apply = destroyed ? () => attributes : changes.apply;
      const revised = await records.revise(seen, { id, writes: changes.any, apply });
      if (revised === "saved") return await writeTicket(id, id === first ? undefined : first);
      if (revised === "emptied") return jar.remove(policy.name);
      // The session's cookie is left alone, as by now it may be that of the next sign-in.
      if (destroyed || !attributes.size) await signOut();
    },
  };
}

/** Loads the request's session, and sees that it is saved. */
export async function openSession(jar: Jar, policy: Policy): Promise<Opened> {
  const { name, store, records, maxAge, rolling, lockTimeout } = policy;
  const { context } = jar;
  const ticket = await jar.read<Ticket>(name);
  const unlock = ticket && lockTimeout ? await takeLock(store!, ticket.id, lockTimeout, context) : undefined;
  const keeper = records ? await keepInStore(jar, policy, records, ticket) : keepInCookie(jar, policy, ticket);
  // The id of a session that has ended is never used again.
  const known = keeper.attributes && ticket;
  const state: State = { id: known?.id ?? crypto.randomUUID(), attributes: keeper.attributes ?? new Map() };
  const baseline = baselineOf(state.attributes);

  async function save(): Promise<void> {
    state.closed = true;
    const changes = changesSince(baseline, state.attributes);
    const moved = known && state.id !== known.id;
    const isPastHalfLife = known && known.expires - Date.now() < maxAge * 1000 / 2;
    const due = rolling && isPastHalfLife;
    if (changes.any || moved || due) await keeper.save(state, changes);
    if (!known && state.destroyed) await keeper.signOut?.();
  }

  // A stream can outlast the save by hours, and need not hold up the session's other requests.
  context.beforeSend(() => save().finally(unlock));
  return { session: createSession(state), existed: !!known };
}
