import { misdeclared } from "../common/messages.ts";
import { isToken, parseMediaType } from "../http/media_type.ts";
import { parsePattern, type Pattern } from "../routing/pattern.ts";
import type { Route, Spec } from "./routes.ts";
import { extend, interceptorsOf, type Settings } from "./settings.ts";

/** A route or a mount, with all that it inherits. */
export interface Endpoint {
  /** For messages: `GET /players/:id`. */
  readonly name: string;
  /** `undefined` where another router has it. */
  readonly pattern?: Pattern;
  /** `undefined` where it takes any. */
  readonly methods?: readonly string[];
  readonly spec: Spec;
  readonly settings: Settings;
  readonly target?: unknown;
}

/** A group that adds to the path. */
export interface Group {
  /** With those of the groups around it. */
  readonly prefix: string;
  readonly settings: Settings;
}

/** A prefix as it stands before a pattern: empty, or with a slash at its start and none at its end. */
export function toPrefix(prefix: string, where: string): string {
  if (prefix && prefix[0] !== "/") misdeclared(where, `the prefix "${prefix}" must start with "/"`);
  return prefix.replace(/\/$/, "");
}

/** `produces` or `consumes`, checked. */
export function typesOf({ spec, name }: Endpoint, key: "produces" | "consumes"): readonly string[] | undefined {
  const declared = spec[key];
  if (declared === undefined) return;
  const types = [declared].flat();
  if (!types.length) misdeclared(name, `${key} is empty. Name a media type, or leave it out`);
  return types.map((text) => {
    const { type } = parseMediaType(text);
    if (!type) misdeclared(name, `"${text}" in ${key} is no media type. Write one such as "application/json"`);
    if (key === "consumes") return type;
    if (type.includes("*")) misdeclared(name, `"${text}" in produces is a range. Name each type that it offers`);
    return text;
  });
}

/** `groups` collects the groups on the way. */
export function endpointsOf(
  routes: readonly Route<string>[],
  outer: Settings,
  groups: Group[] = [],
  prefix = "",
): Endpoint[] {
  const where = prefix ? `The group ${prefix}` : "The app";
  if (!Array.isArray(routes)) misdeclared(where, "its routes must be a list, as in group(prefix, {}, [get(…)])");
  return routes.flatMap((route: Route<string>): Endpoint | Endpoint[] => {
    if (typeof route?.pattern !== "string") {
      misdeclared(where, "it lists what is no route. Use get() or group(), and spread a list");
    }
    const { pattern, spec, methods, target } = route;
    if ("routes" in route) {
      const inner = prefix + toPrefix(pattern, where);
      const settings = extend(outer, spec, inner, `The group ${inner}`);
      if (inner !== prefix) groups.push({ prefix: inner, settings });
      return endpointsOf(route.routes!, settings, groups, inner);
    }
    const isGroupsOwnPage = prefix !== "" && pattern === "/";
    const source = isGroupsOwnPage ? prefix : prefix + pattern;
    const name = `${methods?.join(", ") ?? "The mount"} ${source}`;
    if (pattern && pattern[0] !== "/") misdeclared(name, `the pattern "${pattern}" must start with "/"`);
    if (methods && !(methods.length && methods.every(isToken))) {
      misdeclared(name, 'name each method, as in ["GET", "POST"]');
    }
    if (methods && typeof target !== "function") {
      misdeclared(name, "it has no handler. Give a pattern, a spec and then a function");
    }
    const endpoint = {
      name,
      pattern: parsePattern(source, name),
      methods,
      spec,
      settings: extend(outer, spec, prefix, name, true),
      target,
    };
    const { settings } = endpoint;
    for (const [hooks, groupPrefix] of interceptorsOf(settings)) {
      settings.selections.add(hooks, groupPrefix, endpoint.pattern);
    }
    return endpoint;
  });
}
