// One way to send a command, whatever the client.

/** A connected client: node-redis's `createClient` or `createCluster`, or anything with the `call` of ioredis. */
export type RedisClient =
  | { sendCommand(args: string[]): Promise<unknown>; readonly isReady?: boolean }
  | { call(command: string, ...args: string[]): Promise<unknown>; readonly status?: string }
  | {
    sendCommand(firstKey: string, isReadonly: boolean, args: string[]): Promise<unknown>;
    readonly masters: unknown;
    readonly isReady?: boolean;
  };

export interface Connection {
  /** What the client puts before its other keys, and leaves to us in a raw command. */
  readonly keyPrefix: string;
  /** `key` picks a cluster's node. */
  send(key: string, command: readonly [string, ...string[]]): Promise<unknown>;
}

function isOffline(client: RedisClient): boolean {
  return "call" in client ? /^(reconnecting|close|end)$/.test(client.status ?? "") : client.isReady === false;
}

function keyPrefixOf(client: RedisClient): string {
  // ioredis prefixes raw commands too.
  if ("call" in client) return "";
  // A pool and a cluster do not show their options.
  const { options, _keyPrefix } = client as { options?: { keyPrefix?: unknown }; _keyPrefix?: unknown };
  return String(options?.keyPrefix ?? _keyPrefix ?? "");
}

export function connectionOf(client: RedisClient, timeout: number): Connection {
  const dispatch: Connection["send"] = (key, command) => {
    if ("call" in client) return client.call(...command);
    // Never as read-only: a replica may still have a session that has ended.
    if ("masters" in client) return client.sendCommand(key, false, [...command]);
    return client.sendCommand([...command]);
  };

  return {
    keyPrefix: keyPrefixOf(client),
    send(key, command) {
      let timer: ReturnType<typeof setTimeout>;
      return new Promise((resolve, reject) => {
        // A client would queue the command, and run it long after we answered that it had failed.
        if (isOffline(client)) throw new Error("The Redis client is not connected");
        timer = setTimeout(() => reject(new Error(`Redis did not answer within ${timeout} ms`)), timeout);
        dispatch(key, command).then(resolve, reject);
      }).finally(() => clearTimeout(timer));
    },
  };
}
