import { createQueue } from "./queue.ts";
import type { SessionStore } from "./store.ts";

/** A connected client: node-redis, or anything with the `call` of ioredis. */
export type RedisClient =
  | { sendCommand(args: string[]): Promise<unknown>; readonly isReady?: boolean }
  | { call(command: string, ...args: string[]): Promise<unknown>; readonly status?: string };

/** What {@linkcode redisStore} takes. */
export interface RedisStoreOptions {
  /** What its keys start with. Default `session:`. */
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
/** A process that stalled past its lease must not write over the work of the next holder. */
const SET_IF_HELD = `
if redis.call("GET", KEYS[2]) ~= ARGV[1] then return redis.error_reply("The session's lock ran out. Raise lease") end
return redis.call("SET", KEYS[1], unpack(ARGV, 2))`;

function isOffline(client: RedisClient): boolean {
  return "call" in client ? /^(reconnecting|close|end)$/.test(client.status ?? "") : client.isReady === false;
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

  function send(command: string, ...args: string[]): Promise<unknown> {
    let timer: ReturnType<typeof setTimeout>;
    return new Promise((resolve, reject) => {
      // A client would queue the command, and run it long after we answered that it had failed.
      if (isOffline(client)) throw new Error("The Redis client is not connected");
      timer = setTimeout(() => reject(new Error(`Redis did not answer within ${timeout} ms`)), timeout);
      ("call" in client ? client.call(command, ...args) : client.sendCommand([command, ...args])).then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  /** The braces put a session's keys in one slot of a cluster. */
  const keyOf = (id: string): string => `${prefix}{${id}}`;

  function run(script: string, id: string, ...args: string[]): Promise<unknown> {
    const key = keyOf(id);
    return send("EVAL", script, "3", key, `${key}:lock`, `${key}:next`, ...args);
  }

  return {
    get: async (id) => (await send("GET", keyOf(id)))?.toString(),
    async set(id, record, { maxAge, existing }) {
      const args = [record, "PX", `${Math.ceil(maxAge * 1000)}`, ...existing ? ["XX"] : []];
      const token = tokens.get(id);
      return !!await (token ? run(SET_IF_HELD, id, token, ...args) : send("SET", keyOf(id), ...args));
    },
    delete: (id) => send("DEL", keyOf(id)),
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
