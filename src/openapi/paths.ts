// Files the operations under their paths.
import { misdeclared } from "../common/messages.ts";
import { compareSpecificity } from "../routing/pattern.ts";
import { type Json, withRulesInDescription } from "../schema/description/json.ts";
import { unlessEmpty } from "./context.ts";
import { merge } from "./merge.ts";
import type { RouteOperation } from "./operation.ts";
import type { Operation, Parameter, PathItem } from "./types.ts";

const METHODS = /^(GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH|TRACE)$/;
const VARIABLE = /\{([^}]*)\}/g;

function groupBy<T>(all: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of all) groups.set(keyOf(item), [...groups.get(keyOf(item)) ?? [], item]);
  return [...groups.values()];
}

/** A matrix variable's name is sent, so it counts. */
function outlineOf({ path, operation }: RouteOperation): string {
  const isMatrix = (name: string): unknown =>
    operation.parameters?.some((it) => it.name === name && it.style === "matrix");
  return path.replace(VARIABLE, (written, name) => isMatrix(name) ? written : "{}");
}

function variablesIn(path: string): string[] {
  return Array.from(path.matchAll(VARIABLE), ([, name]) => name!);
}

/** OpenAPI forbids two paths that differ only in their variables' names. */
function renamed(route: RouteOperation, path: string): RouteOperation {
  const own = variablesIn(route.path);
  const names = variablesIn(path);
  const parameters = route.operation.parameters?.map((it) =>
    it.in === "path" ? { ...it, name: names[own.indexOf(it.name)]! } : it
  );
  return { ...route, path, operation: { ...route.operation, parameters } };
}

/** Whether a route answers every request for its path and method. */
function takesAll({ endpoint: { spec, pattern } }: RouteOperation): boolean {
  const hasConditions = spec.when || spec.consumes || spec.produces;
  return !hasConditions && !pattern!.complex;
}

/** Leaves out a route that a more specific one would always answer for. */
function reachable(routes: readonly RouteOperation[]): RouteOperation[] {
  return routes.filter(({ endpoint }) =>
    !routes.some((other) => takesAll(other) && compareSpecificity(other.endpoint.pattern!, endpoint.pattern!) < 0)
  );
}

/** Tools look for these on the parameter, and not in its schema. */
function lifted(parameter: Parameter<Json>): Parameter<Json> {
  const { description, deprecated } = withRulesInDescription(parameter.schema);
  const texts = [description, parameter.description].filter(Boolean);
  return { ...parameter, description: texts.join("\n\n") || undefined, deprecated: deprecated === true || undefined };
}

/** A route with several methods or paths has one `operationId`, and each operation needs its own. */
function createIds(
  routes: readonly RouteOperation[],
): (operation: Operation<Json>, method: string) => string | undefined {
  const owners = new Map<string, RouteOperation>();
  for (const it of routes) {
    const { operationId: id } = it.operation;
    const owner = id === undefined ? undefined : owners.get(id);
    if (owner && owner.endpoint.name !== it.endpoint.name) {
      misdeclared(it.endpoint.name, `${owner.endpoint.name} has the operationId "${id}" too. Rename one`);
    }
    if (id !== undefined && !owner) owners.set(id, it);
  }
  const taken = new Set<string>();
  return ({ operationId: id }, method) => {
    if (id === undefined) return;
    const stem = owners.get(id)!.method === method ? id : id + method[0] + method.slice(1).toLowerCase();
    let name = stem;
    for (let count = 2; taken.has(name) || (name !== id && owners.has(name)); count++) name = stem + count;
    taken.add(name);
    return name;
  };
}

export function pathsOf(all: readonly RouteOperation[]): Record<string, PathItem> {
  const idOf = createIds(all);
  return Object.fromEntries(
    groupBy(all, outlineOf).map((sharing) => {
      const byMethod = groupBy(sharing, ({ method }) => method).map(reachable);
      const { path } = byMethod[0]![0]!;
      const item: Record<string, unknown> = {};
      const others: Record<string, unknown> = {};
      for (const routes of byMethod) {
        const { method } = routes[0]!;
        const merged = merge(routes.map((it) => renamed(it, path).operation));
        const parameters = unlessEmpty(merged.parameters?.map(lifted) ?? []);
        const operation = { ...merged, operationId: idOf(merged, method), parameters };
        if (METHODS.test(method)) item[method.toLowerCase()] = operation;
        else others[method] = operation;
      }
      return [path, { ...item, "x-oai-additionalOperations": unlessEmpty(others) } as PathItem];
    }),
  );
}
