// Stands in for a database. It keeps the latest hundred of each kind.
import type { Account, Team } from "./schemas.ts";

export interface Entry extends Team {
  readonly captain: Account;
  readonly badge: string | undefined;
}

function table<T>() {
  const rows = new Map<string, T>();
  return {
    find: (id: string): T | undefined => rows.get(id),
    some: (fits: (row: T, id: string) => boolean): boolean => [...rows].some(([id, row]) => fits(row, id)),
    replace: (id: string, row: T): void => void rows.set(id, row),
    remove: (id: string): void => void rows.delete(id),
    add(row: T): string {
      const id = crypto.randomUUID();
      rows.set(id, row);
      if (rows.size > 100) rows.delete(rows.keys().next().value!);
      return id;
    },
  };
}

export const teams = table<Entry>();
export const badges = table<Blob>();
