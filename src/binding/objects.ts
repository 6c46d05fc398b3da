import { pastLimit } from "../http/limits.ts";
import { isList, isObject, type MapShape, members, type ObjectShape, type Shape, solid } from "../schema/shape.ts";
import { childOf, EMPTY, isBlank, type Node, place, type Role, step, valueOf, valuesOf } from "./node.ts";
import { type Bind, type Binder, blank, isUnsafeKey, note, refuseKey, type Run } from "./run.ts";

const NO_FIELDS: ReadonlyMap<string, Shape> = new Map();

function isStringList(shape: Shape | undefined): boolean {
  return !!shape && isList(shape) && !shape.items.length && shape.rest?.type === "string";
}

function isPlain(shape: Shape | undefined): boolean {
  return !!shape && members(shape).every((member) => !("rest" in member) && member.type !== "unknown");
}

/** A record of plain values, or of lists of strings, has no use for the key grammar and takes keys as they are. */
export function takesKeysLiterally({ rest }: ObjectShape | MapShape): boolean {
  return isStringList(rest) || isPlain(rest);
}

/** Sorts what is below a node by the first segment of its keys. */
export function childrenOf(node: Node, shape: ObjectShape | MapShape): ReadonlyMap<string, Node> {
  if (node.children) return node.children;
  const fields = shape.type === "object" ? shape.fields : NO_FIELDS;
  const lists = isStringList(shape.rest);
  const literal = takesKeysLiterally(shape);
  const children = new Map<string, Node>();
  for (const entry of node.below ?? []) {
    if (fields.has(entry.name)) {
      place(childOf(children, entry.name), entry, "");
      continue;
    }
    let [key, rest] = step(entry.name);
    let role: Role = entry.role;
    if (!fields.has(key)) {
      if (!role && (key[0] === "_" || key[0] === "!") && fields.has(key.slice(1))) {
        role = key[0];
        key = key.slice(1);
      } else if (literal && (node.root || (rest && !(lists && /^\[\d*\]$/.test(rest))))) {
        [key, rest] = [entry.name, ""];
      } else if (!shape.rest && !(shape as ObjectShape).strict) continue;
    }
    place(childOf(children, key), entry, rest, role);
  }
  return children;
}

/** What a required field is when nothing was sent for it. A form has no way to send false, `[]` or `{}`. */
export function absent(declared: Shape, bind: Bind, run: Run, binder: Binder): unknown {
  const shape = solid(declared);
  if (shape.optional) return;
  if (binder.form && (shape.type === "boolean" || isList(shape))) return bind({ values: [], marked: true }, run);
  if ((shape.type === "object" || shape.type === "map") && !shape.nullable) return bind({ ...EMPTY, root: true }, run);
}

/** The value for a node that has no keys below it. */
function withoutKeys(shape: Shape, node: Node, run: Run): unknown {
  const [field] = valuesOf(node);
  if (!field) return;
  if (isBlank(field)) return blank(shape);
  note(run, "Expected nested fields, such as a.b or a[b]");
  return valueOf(field);
}

function nullFor(shape: Shape): null | undefined {
  return shape.nullable ? null : undefined;
}

function bindAt(key: string, bind: Bind, node: Node, run: Run, existing?: unknown, nothing?: null): unknown {
  run.path.push(key);
  const value = node.nil ? nothing : bind(node, run, existing);
  run.path.pop();
  return value;
}

/** A record of strings, or of lists of them, takes blanks as they are and passes over files. */
function compileRest(rest: Shape, name: string, binder: Binder): Bind {
  const bind = binder.compile(rest, name);
  const lists = isStringList(rest);
  if (!lists && rest.type !== "string") return bind;
  return (node, run) => {
    const values = node.values.filter((field) => typeof field.value === "string");
    if (lists && values.length === 1 && !node.below && !node.items && !valueOf(values[0]!)) return [""];
    return bind({ ...node, values }, run);
  };
}

export function compileObject(shape: ObjectShape, name: string, binder: Binder): Bind {
  const fields = [...shape.fields].map(([key, field]) => ({
    key,
    field,
    bind: binder.compile(field, name ? `${name}.${key}` : key),
  }));
  const bindRest = shape.rest && compileRest(shape.rest, name, binder);
  // A schema would find `constructor` on an ordinary object's prototype, and take it for sent.
  const bare = fields.some(({ key }) => key in Object.prototype);

  return (node, run, given) => {
    if (run.path.length > binder.limits.depth) throw pastLimit(400, "The nesting", "depth", binder.limits);
    const cleared = node.marked && !fields.length;
    if (!node.below && !node.children && !node.root && !cleared) return withoutKeys(shape, node, run);
    const children = childrenOf(node, shape);
    const existing = isObject(given) && !cleared ? given : undefined;
    const result: Record<string, unknown> = bare ? Object.create(null) : {};
    const untouched = existing && new Set(Object.keys(existing));
    let sent = cleared || (node.root && (!shape.optional || !!existing));

    const bindChild = (key: string, bind: Bind, child: Node): boolean => {
      const value = bindAt(key, bind, child, run, existing?.[key], nullFor(shape.fields.get(key) ?? shape.rest!));
      if (value !== undefined) result[key] = value;
      else if (!valuesOf(child).length && !child.marked) return false;
      untouched?.delete(key);
      return sent = true;
    };

    const unsent = fields.filter(({ key, bind }) => {
      const child = children.get(key);
      if (!child || !bindChild(key, bind, child)) return true;
      // With the key present, valibot gives the field's own message and not the object's.
      if (!shape.fields.get(key)!.optional && !(key in result)) result[key] = undefined;
    });
    if (bindRest || shape.strict) {
      for (const [key, child] of children) {
        const field = shape.fields.get(key);
        if (field) {
          if (shape.strict && child.below && isPlain(field)) refuseKey(run, key, "Takes no nested fields");
        } else if (bindRest && !isUnsafeKey(key)) bindChild(key, bindRest, child);
        else {
          refuseKey(run, key, bindRest ? undefined : "Unknown field");
          sent = true;
        }
      }
    }
    if (!sent) return withoutKeys(shape, node, run);

    for (const { key, field, bind } of unsent) {
      if (existing?.[key] !== undefined) untouched!.add(key);
      else if (!field.optional) {
        untouched?.delete(key);
        result[key] = bindAt(key, () => absent(field, bind, run, binder), EMPTY, run);
      }
    }
    for (const key of untouched ?? []) {
      const value = existing![key];
      if (isUnsafeKey(key) || value === undefined) continue;
      const field = shape.fields.get(key) ?? shape.rest;
      // A stored row has null where a schema has an optional field, and that is no mistake of the client's.
      if (field && (value !== null || solid(field).nullable)) result[key] = value;
      (run.kept ??= []).push([[...run.path, key], value]);
    }
    return result;
  };
}

export function compileMap(shape: MapShape, name: string, binder: Binder): Bind {
  const bindKey = binder.compile(shape.key, "");
  const bindValue = compileRest(shape.rest, name, binder);
  return (node, run, existing) => {
    const children = childrenOf(node, shape);
    if (!children.size && !node.marked && !(node.root && !shape.optional)) return withoutKeys(shape, node, run);
    const result = new Map(existing instanceof Map && !node.marked ? existing : []);
    for (const [text, child] of children) {
      const key = bindAt(text, bindKey, { values: [{ name: text, value: text }] }, run);
      const value = bindAt(text, bindValue, child, run);
      if (value === undefined) result.delete(key);
      else result.set(key, value);
    }
    return result;
  };
}
