/** Waits for a key's turn, and gives the function that ends it. */
export type Queue = (key: string, signal: AbortSignal) => Promise<() => void>;

/** A lock for each key, within one process. First come, first served. */
export function createQueue(): Queue {
  /** A key is here while it is held, with those who wait for it. */
  const lines = new Map<string, Set<() => void>>();

  function pass(key: string): void {
    const line = lines.get(key)!;
    const [next] = line;
    if (!next) return void lines.delete(key);
    line.delete(next);
    next();
  }

  return async (key, signal) => {
    signal.throwIfAborted();
    const line = lines.get(key);
    if (!line) lines.set(key, new Set());
    else {
      await new Promise<void>((enter, reject) => {
        line.add(enter);
        signal.addEventListener("abort", () => line.delete(enter) && reject(signal.reason), { once: true });
      });
    }
    return () => pass(key);
  };
}
