// One route as operations: one for each of its methods, at each of its paths.
import { type Endpoint, typesOf } from "../app/endpoints.ts";
import { nameFormats } from "../results/negotiation.ts";
import type { Components } from "../schema/description/components.ts";
import { distinct, type Json } from "../schema/description/json.ts";
import { bodyOf } from "./bodies.ts";
import { nearest, type OperationContext, unlessEmpty } from "./context.ts";
import { declarationsOf } from "./inputs.ts";
import { keyOf, parametersOf } from "./parameters.ts";
import { responsesOf } from "./responses.ts";
import type { SecuritySchemes } from "./schemes.ts";
import { secured } from "./security.ts";
import { templatesOf } from "./templates.ts";
import type { Operation, Parameter } from "./types.ts";
import { pathOf } from "./variables.ts";

export interface RouteOperation {
  readonly endpoint: Endpoint;
  readonly method: string;
  readonly path: string;
  readonly operation: Operation<Json>;
}

/** The names that a URL may give for the types of a route's result. */
function formatsOf({ endpoint }: OperationContext, responses: Operation["responses"]): string[] {
  const { negotiation, converters } = endpoint.settings;
  if (!negotiation) return [];
  const types = Object.keys(responses[endpoint.spec.status ?? 200]?.content ?? {});
  const named = nameFormats({ ...negotiation, extension: true }, converters, typesOf(endpoint, "produces"));
  return named.extensions.filter((extension) => {
    const accepted = named.formatOf(extension, () => [])!.split(", ");
    return types.some((type) => type === "*/*" || accepted.includes(type));
  });
}

/** The same operation at `/scores.{format}`, where the query parameter that names a format has no say. */
function withExtension(route: RouteOperation, formats: readonly string[], context: OperationContext): RouteOperation {
  const { endpoint, template } = context;
  const isTaken = template.variables.some(([variable]) => variable === "format");
  const name = isTaken ? "format.extension" : "format";
  const format: Parameter<Json> = { name, in: "path", required: true, schema: { type: "string", enum: formats } };
  const queryKey = `query ${endpoint.settings.negotiation!.parameter}`;
  const others = route.operation.parameters!.filter((it) => keyOf(it) !== queryKey);
  const operation = { ...route.operation, parameters: [...others, format] };
  return { ...route, path: `${route.path}.{${name}}`, operation };
}

function describeRoute(context: OperationContext): RouteOperation[] {
  const { endpoint, method, template } = context;
  const { summary, description, operationId } = endpoint.spec;
  const found = pathOf(context);
  if (!found) return [];
  const responses = responsesOf(context);
  const formats = formatsOf(context, responses);
  const operation: Operation<Json> = {
    operationId,
    summary,
    description,
    tags: unlessEmpty(distinct(endpoint.settings.configs.flatMap(({ tags = [] }) => tags))),
    deprecated: nearest(endpoint, "deprecated") || undefined,
    ...secured([...found.parameters, ...parametersOf(context, formats)], context),
    requestBody: bodyOf(context),
    responses,
    "x-rules": unlessEmpty(distinct(context.rules)),
  };
  const route = { endpoint, method, path: found.path, operation };
  const canTakeExtension = found.path === template.path && !found.path.endsWith("/");
  const takesExtension = endpoint.settings.negotiation?.extension && formats.length > 0;
  return canTakeExtension && takesExtension ? [route, withExtension(route, formats, context)] : [route];
}

/** A mount declares nothing, so it has none. */
export function operationsOf(endpoint: Endpoint, components: Components, schemes: SecuritySchemes): RouteOperation[] {
  const { methods, pattern } = endpoint;
  if (!methods || nearest(endpoint, "hidden")) return [];
  const shared = { ...declarationsOf(endpoint), endpoint, components, schemes };
  return templatesOf(pattern!).flatMap((template) =>
    methods.flatMap((method) => describeRoute({ ...shared, method, template, rules: [] }))
  );
}
