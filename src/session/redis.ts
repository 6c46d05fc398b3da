import { createQueue } from "./queue.ts";
import { connectionOf, type RedisClient } from "./connection.ts";
import type { SessionStore } from "./store.ts";

/** What {@linkcode redisStore} takes. */
export interface RedisStoreOptions {
  /** What its keys start with, after the client's own `keyPrefix`. Default `session:`. */
  readonly prefix?: string;
  /** Milliseconds to wait for Redis to answer. Default 2,000. */
  readonly timeout?: number;
  /** Milliseconds that a lock outlives a process that died. A live one keeps renewing it. Default 10,000. */
  readonly lease?: number;
}

const POLL_MS = 5;

// Each script gets the keys of the record, of its lock and of the next in line, and then the caller's token.

/** The first to be turned away is next, so that a busy process cannot keep the lock among its own requests. */
const ACQUIRE = `
if (redis.call("GET", KEYS[3]) or ARGV[1]) ~= ARGV[1] then return 0 end
if redis.call("SET", KEYS[2], ARGV[1], "NX", "PX", ARGV[2]) then redis.call("DEL", KEYS[3]) return 1 end
redis.call("SET", KEYS[3], ARGV[1], "PX", 250)
return 0`;
const RENEW = `if redis.call("GET", KEYS[2]) == ARGV[1] then redis.call("PEXPIRE", KEYS[2], ARGV[2]) end`;
const RELEASE = `if redis.call("GET", KEYS[2]) == ARGV[1] then redis.call("DEL", KEYS[2]) end`;
/**
 * Runs a command on the record, if the lock is still the caller's and the record is still the previous one. An empty
 * token or record skips its check. A process that stalled past its lease must not write over the next holder's work.
 */
const WRITE = `
if ARGV[1] ~= "" and redis.call("GET", KEYS[2]) ~= ARGV[1] then
  return redis.error_reply("The session's lock ran out. Raise lease")
end
if ARGV[2] ~= "" and redis.call("GET", KEYS[1]) ~= ARGV[2] then return 0 end
return redis.call(ARGV[3], KEYS[1], unpack(ARGV, 4))`;

/** Lets a command fail where the server does not allow it, or has no such key. */
function unlessRefused(error: unknown): undefined {
  if (!/NOPERM|unknown command|no such key|CROSSSLOT/i.test(String(error))) throw error;
}

/** A client may be set to give numbers as text. */
function isDone(answer: unknown): boolean {
  return !!answer && answer !== "0";
}

/** Keeps sessions in Redis, through a client that stays yours to connect and to close. */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): SessionStore {
  const { prefix = "session:", timeout = 2000, lease = 10_000 } = options;
  if (!("call" in client || "sendCommand" in client)) {
    throw new TypeError("redisStore(): the client has neither sendCommand nor call. Give one of node-redis or ioredis");
  }
  if (![timeout, lease].every((ms) => Number.isInteger(ms) && ms > 0 && ms < 2 ** 31)) {
    throw new TypeError("redisStore(): timeout and lease must be whole numbers of milliseconds, above 0");
  }
  // Requests of this process wait here, so that only one of them polls Redis.
  const queue = createQueue();
  const tokens = new Map<string, string>();

  const { send, keyPrefix } = connectionOf(client, timeout);

  /** The braces put a session's keys in one slot of a cluster. */
  const bareKeyOf = (id: string): string => `${prefix}{${id}}`;
  const keyOf = (id: string): string => keyPrefix + bareKeyOf(id);

  function call(command: string, id: string, ...args: string[]): Promise<unknown> {
    return send(keyOf(id), [command, keyOf(id), ...args]);
  }

  function run(script: string, id: string, ...args: string[]): Promise<unknown> {
    const key = keyOf(id);
    return send(key, ["EVAL", script, "3", key, `${key}:lock`, `${key}:next`, ...args]);
  }

  async function write(command: string, id: string, args: string[], previous = "", token = ""): Promise<boolean> {
    const checked = (): Promise<unknown> => run(WRITE, id, token, previous, command, ...args);
    if (token) return isDone(await checked());
    if (previous) {
      const answer = await checked().catch(unlessRefused);
      if (answer !== undefined) return isDone(answer);
      // A server that allows no scripts still keeps sessions, though it compares in a step of its own.
      if (String(await call("GET", id)) !== previous) return false;
    }
    return isDone(await call(command, id, ...args));
  }

  return {
    conditional: true,
    async get(id) {
      const record = await call("GET", id);
      if (record || !keyPrefix) return record?.toString();
      // Version 0.1 stored it without the client's prefix.
      await send(keyOf(id), ["RENAMENX", bareKeyOf(id), keyOf(id)]).catch(unlessRefused);
      return (await call("GET", id))?.toString();
    },
    set(id, record, { maxAge, existing, previous }) {
      const args = [record, "PX", `${Math.ceil(maxAge * 1000)}`, ...existing ? ["XX"] : []];
      return write("SET", id, args, previous, tokens.get(id));
    },
    // A sign-out counts even if its lock was lost.
    delete: (id, condition) => write("DEL", id, [], condition?.previous),
    async lock(id, signal) {
      const leave = await queue(id, signal);
      const token = crypto.randomUUID();
      try {
        while (!Number(await run(ACQUIRE, id, token, `${lease}`))) {
          await new Promise((resolve) => setTimeout(resolve, POLL_MS));
          signal.throwIfAborted();
        }
      } catch (error) {
        // A command that timed out may still take the lock.
        run(RELEASE, id, token).catch(() => {});
        leave();
        throw error;
      }
      tokens.set(id, token);
      // A renewal that fails is tried again, and `set` finds out if the lock was lost.
      const renewal = setInterval(() => run(RENEW, id, token, `${lease}`).catch(() => {}), lease / 3);
      return () => {
        clearInterval(renewal);
        tokens.delete(id);
        return run(RELEASE, id, token).finally(leave);
      };
    },
  };
}
