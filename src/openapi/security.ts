// What a route asks a client to prove: by its scopes' `security`, by that of its interceptors and derived arguments,
// and by the arguments that read Authorization.
import { BEARER, type BearerOptions } from "../args/bearer.ts";
import { distinct, type Json } from "../schema/description/json.ts";
import { nearest, type OperationContext } from "./context.ts";
import { type Input, isRequired } from "./inputs.ts";
import { keyOf } from "./parameters.ts";
import type { SecuritySchemes } from "./schemes.ts";
import type { Operation, Parameter, SecurityRequirement } from "./types.ts";

/** A request must meet one of them. `{}` is met by any. */
type Alternatives = readonly SecurityRequirement[];

function joinScopes(a: SecurityRequirement, b: SecurityRequirement): SecurityRequirement {
  const names = Object.keys({ ...a, ...b }).sort();
  return Object.fromEntries(names.map((name) => [name, distinct([...a[name] ?? [], ...b[name] ?? []])]));
}

/** The alternatives that meet both. */
function both(first: Alternatives, second: Alternatives): Alternatives {
  if (!first.length || !second.length) return [...first, ...second];
  return distinct(first.flatMap((a) => second.map((b) => joinScopes(a, b))));
}

function orPublic(alternatives: Alternatives, isOptional: boolean): Alternatives {
  return isOptional && alternatives.length ? distinct([...alternatives, {}]) : alternatives;
}

/** What each scope, interceptor and derived argument declares. A route's own `security` has the last word. */
function declaredBy({ endpoint, contracts }: OperationContext): Alternatives[] {
  if (endpoint.spec.security) return [endpoint.spec.security];
  const inherited = nearest(endpoint, "security");
  const added = contracts.flatMap(({ security, optional }) => security ? [orPublic(security, optional)] : []);
  return inherited ? [inherited, ...added] : added;
}

function wordOf({ options }: Input): string {
  return (options as BearerOptions).scheme ?? BEARER;
}

/** Tokens of different schemes exclude each other, since they share the header. */
function tokensOf(tokens: readonly Input[], schemes: SecuritySchemes): Alternatives {
  const required = tokens.filter(isRequired);
  const offered = (required.length ? required : tokens).map((token) => ({ [schemes.forToken(wordOf(token))]: [] }));
  return orPublic(distinct(offered), !required.length);
}

/** The route's security, and the parameters that it leaves to send. */
export function secured(
  parameters: readonly Parameter<Json>[],
  context: OperationContext,
): Pick<Operation<Json>, "security" | "parameters"> {
  const { endpoint, inputs, schemes } = context;
  const demands = declaredBy(context);
  const names = demands.flat().flatMap(Object.keys);
  for (const name of names) schemes.use(name, endpoint.name);

  const tokens = inputs.filter(({ kind }) => kind === "bearer");
  // `security` may name the scheme that a token brings, and so say where it is needed.
  for (const token of tokens) if (names.includes(wordOf(token).toLowerCase())) schemes.forToken(wordOf(token));
  const isCovered = endpoint.spec.security || names.some((name) => schemes.usesAuthorization(name));
  if (tokens.length && !isCovered) demands.push(tokensOf(tokens, schemes));

  const header = parameters.find((parameter) => keyOf(parameter) === "header authorization");
  if (!demands.length) {
    return { security: header && orPublic([{ [schemes.forHeader()]: [] }], !header.required), parameters };
  }
  const security = demands.reduce(both);
  return { security, parameters: security.length ? parameters.filter((it) => it !== header) : parameters };
}
