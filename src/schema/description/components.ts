// The document's named and recursive schemas. They go by number until all are known, and only then get their names.
import { isObject, type Schema, type Side } from "../shape.ts";
import { type Json, mapChildren, RULES, same, without, withoutXmlNames, withRulesInDescription } from "./json.ts";
import { undescribable } from "./rules.ts";

/** What ends a component's name where one schema has several forms. The first that is used keeps the bare name. */
const ROLES = ["", "Input", "Text", "Json", "Xml"] as const;
type Role = typeof ROLES[number];

const PENDING = "\0component:";
const MAX_DEPTH = 200;

interface Entry {
  readonly name: string | undefined;
  readonly role: Role;
  readonly reference: Json;
  /** Absent while it is being described. */
  json?: Json;
  recursive?: boolean;
}

/** A change to every schema within a schema, the innermost first. `place` is whatever it needs to know of where. */
export interface Rewrite {
  readonly role: Role;
  readonly change: (json: Json, original: Json, place: string) => Json;
  readonly descend?: (place: string, name: string) => string;
}

export class Components {
  /** The names that the user gave in `schemas`. */
  readonly names: ReadonlyMap<Schema, string>;
  readonly #targets = new Map<unknown, unknown>();
  readonly #entries = new Map<unknown, Entry>();
  readonly #known = { input: new Map<unknown, Entry>(), output: new Map<unknown, Entry>() };
  #depth = 0;

  constructor(named: Readonly<Record<string, Schema>>) {
    this.names = new Map(Object.entries(named).map(([name, schema]) => [schema, name]));
  }

  /** Describes something once for each side. It gives a reference if that has a name or holds itself. */
  define(key: unknown, side: Side, name: unknown, describe: () => Json): Json {
    const given = this.names.get(key as Schema) ?? (typeof name === "string" ? name : undefined);
    return this.#once(this.#known[side], key, given, side === "input" ? "Input" : "", describe);
  }

  #once(known: Map<unknown, Entry>, key: unknown, name: string | undefined, role: Role, describe: () => Json): Json {
    let entry = known.get(key);
    if (entry) entry.recursive ||= !entry.json;
    else {
      if (++this.#depth > MAX_DEPTH) {
        undescribable("it builds new schemas without end", "Let its lazy schema return a constant");
      }
      entry = { name, role, reference: { $ref: PENDING + this.#entries.size } };
      known.set(key, entry);
      this.#entries.set(entry.reference.$ref, entry);
      entry.json = describe();
      this.#depth--;
    }
    return entry.name || entry.recursive ? entry.reference : entry.json!;
  }

  /** What a lazy schema's getter gives. It is asked once, as one may build a new schema on every call. */
  targetOf(getter: (input?: undefined) => unknown): unknown {
    if (!this.#targets.has(getter)) this.#targets.set(getter, getter());
    return this.#targets.get(getter);
  }

  has(name: string): boolean {
    return [...this.#entries.values()].some((entry) => entry.name === name);
  }

  /** A schema with its reference followed, as far as that is described yet. */
  resolve(json: Json): Json {
    const target = this.#entries.get(json.$ref)?.json;
    return target && target.$ref !== json.$ref ? { ...this.resolve(target), ...without(json, "$ref") } : json;
  }

  /** A component that the rewrite changes gets a twin, so that its other uses stay as they are. */
  rewrite(root: Json, { role, change, descend }: Rewrite, start = ""): Json {
    const twins = new Map<unknown, Entry>();
    let changed = false;
    const visit = (json: Json, place: string): Json => {
      let mapped = mapChildren(json, (child, name) => visit(child, name && descend ? descend(place, name) : place));
      const entry = this.#entries.get(json.$ref);
      if (entry) {
        const twin = this.#once(twins, `${json.$ref} ${place}`, entry.name, role, () => visit(entry.json!, place));
        if (!same(this.resolve(twin), this.resolve(entry.reference))) mapped = { ...twin, ...without(mapped, "$ref") };
      }
      const result = change(mapped, json, place);
      changed ||= !same(result, mapped);
      return result;
    };
    const rewritten = visit(root, start);
    // A recursive twin always looks changed, as it refers to itself.
    return changed ? rewritten : root;
  }

  /** Sorts the components that a value uses into groups of equals. Two that refer to equals are equal too. */
  #groups(value: unknown): Entry[][] {
    const used = new Set<Entry>();
    const collect = (from: unknown): unknown => this.#write(from, (entry) => (used.add(entry), ""));
    collect(value);
    for (const entry of used) collect(entry.json);
    for (let groups = [[...used]];;) {
      const numbers = new Map(groups.flatMap((group, number) => group.map((entry) => [entry, `${number}`] as const)));
      const finer = new Map<string, Entry[]>();
      for (const entry of used) {
        const written = this.#write([numbers.get(entry), entry.name, entry.json], (other) => numbers.get(other)!);
        const key = JSON.stringify(JSON.parse(written), withoutXmlNames);
        finer.set(key, [...finer.get(key) ?? [], entry]);
      }
      if (finer.size <= groups.length) return [...finer.values()];
      groups = [...finer.values()];
    }
  }

  #write(value: unknown, refer: (entry: Entry) => string): string {
    return JSON.stringify(value, (_, it) => {
      if (!isObject(it) || Array.isArray(it)) return it;
      const entry = this.#entries.get(it.$ref);
      const told = Array.isArray(it[RULES]) ? withRulesInDescription(it) : it;
      return entry ? { ...told, $ref: refer(entry) } : told;
    });
  }

  /** Gives a value as plain JSON with its references final and its rules told, and the schemas that they lead to. */
  finish<T>(value: T): [value: T, schemas: Record<string, Json>] {
    const rank = (group: Entry[]): number => Math.min(...group.map(({ role }) => ROLES.indexOf(role)));
    const schemas = new Map<string, Json>();
    const names = new Map<Entry, string>();
    for (const group of this.#groups(value).sort((a, b) => rank(a) - rank(b))) {
      // What XML adds means nothing to the other formats, so they can share its component.
      const { json, name: given = `${json!.title ?? "Recursive"}` } = group.find(({ role }) => role === "Xml") ??
        group[0]!;
      const base = given.replace(/[^\w.-]/g, "_");
      const stem = schemas.has(base) ? base + ROLES[rank(group)] : base;
      let name = stem;
      for (let count = 2; schemas.has(name); count++) name = stem + count;
      schemas.set(name, json!);
      for (const entry of group) names.set(entry, name);
    }
    const sorted = Object.fromEntries([...schemas].sort(([a], [b]) => a < b ? -1 : 1));
    return JSON.parse(this.#write([value, sorted], (entry) => `#/components/schemas/${names.get(entry)}`));
  }
}
