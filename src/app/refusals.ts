// Requests that no route answers: 404, 405, OPTIONS and the like.
import { percentEncode, segmentsOf } from "../http/target.ts";
import { compileMatcher } from "../routing/match.ts";
import { parsePattern } from "../routing/pattern.ts";
import { createRouter, type Routable } from "../routing/router.ts";
import type { Endpoint, Group } from "./endpoints.ts";
import { planRoute, type RoutePlan } from "./plan.ts";
import type { Settings } from "./settings.ts";

/** Answers the router's refusal, through the interceptors and error handlers of some settings. */
export function planRefusal(name: string, settings: Settings): RoutePlan {
  return planRoute({ name, spec: {}, settings: { ...settings, model: {} } }, (_, { routing: { refusal } }) => {
    if (refusal?.tag === "options") return new Headers({ allow: refusal.allow });
    if (refusal?.tag === "diverted") return refusal.response;
    throw refusal?.error;
  });
}

/**
 * The app's interceptors and error handlers see every refusal. A group or a route adds its filters, its error format
 * and its languages.
 */
export interface Refusals {
  readonly app: RoutePlan;
  /** For a request whose path a route with these settings matches. */
  forRoute(settings: Settings): RoutePlan;
  /** For a request that a host diverts from a route. Only filters see it, as it will come again. */
  forDiversion(settings: Settings): RoutePlan;
  /** For a path that no route matches: by the nearest group whose prefix it has. */
  forPath(path: string | undefined): RoutePlan;
}

function refusesAlike(a: Settings, b: Settings): boolean {
  return a.filters === b.filters && a.errorFormat === b.errorFormat && a.translator === b.translator;
}

export function planRefusals(root: Settings, groups: readonly Group[], endpoints: readonly Endpoint[]): Refusals {
  const app = planRefusal("The app", root);
  const plans = [app];

  function forRoute(settings: Settings): RoutePlan {
    const known = plans.find((plan) => refusesAlike(plan.settings, settings));
    if (known) return known;
    const { filters, errorFormat, translator, provisions, resolvers } = settings;
    const plan = planRefusal("The app", { ...root, filters, errorFormat, translator, provisions, resolvers });
    plans.push(plan);
    return plan;
  }

  const diversions = new Map<RoutePlan, RoutePlan>();

  function forDiversion(settings: Settings): RoutePlan {
    const plan = forRoute(settings);
    if (!diversions.has(plan)) diversions.set(plan, planRefusal("The app", { ...plan.settings, interceptors: [] }));
    return diversions.get(plan)!;
  }

  function routesOf({ prefix, settings }: Group): (Routable & { readonly plan: RoutePlan })[] {
    const where = `The group ${prefix}`;
    return [prefix, `${prefix}/*`].map((source) => {
      const pattern = parsePattern(source, where);
      return {
        pattern,
        match: compileMatcher(pattern, where),
        matrix: false,
        extensions: [],
        plan: forRoute(settings),
      };
    });
  }

  for (const { settings } of endpoints) forRoute(settings);
  const distinct = groups.filter(({ settings }) => !refusesAlike(settings, root));
  const find = createRouter(distinct.flatMap(routesOf));

  function forPath(path: string | undefined): RoutePlan {
    if (path === undefined || !distinct.length) return app;
    // Spelled anew, as a bad escape may be the very reason for the refusal.
    const spelled = `/${segmentsOf(path).map(percentEncode).join("/")}`;
    return find(spelled)[0]?.route.plan ?? app;
  }
  return { app, forRoute, forDiversion, forPath };
}
