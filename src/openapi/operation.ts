// One route as operations: one for each of its methods, at each of its paths.
import { type Endpoint, typesOf } from "../app/endpoints.ts";
import { misdeclared } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import { nameFormats } from "../results/negotiation.ts";
import { bodyOf } from "./bodies.ts";
import { inputsOf } from "./inputs.ts";
import { keyOf, parametersOf } from "./parameters.ts";
import { pathOf } from "./path.ts";
import { responsesOf } from "./responses.ts";
import { nearest, type Scene, unlessEmpty } from "./scene.ts";
import type { Components } from "./schema/components.ts";
import { distinct, type Json } from "./schema/json.ts";
import { templatesOf } from "./templates.ts";
import type { Operation, Parameter, SecurityScheme } from "./types.ts";

export interface Placed {
  readonly endpoint: Endpoint;
  readonly method: string;
  readonly path: string;
  readonly operation: Operation<Json>;
}

/** Tools ignore a parameter named Authorization, and send that header only for a security scheme. */
export const AUTHORIZATION = {
  authorization: { type: "apiKey", in: "header", name: "Authorization", description: "The whole value of the header" },
} as const satisfies Record<string, SecurityScheme>;

/** The names that a URL may give for the types of a route's result. */
function formatsOf({ endpoint }: Scene, responses: Operation["responses"]): string[] {
  const { negotiation, converters } = endpoint.settings;
  if (!negotiation) return [];
  const types = Object.keys(responses[endpoint.spec.status ?? 200]?.content ?? {});
  const named = nameFormats({ ...negotiation, extension: true }, converters, typesOf(endpoint, "produces"));
  return named.extensions.filter((extension) => {
    const accepted = named.formatOf({ extension } as Exchange)!.split(", ");
    return types.some((type) => type === "*/*" || accepted.includes(type));
  });
}

/** The route's security, and the parameters that it leaves to send. */
function secured(endpoint: Endpoint, parameters: Parameter<Json>[], schemes: object): Partial<Operation<Json>> {
  const security = nearest(endpoint, "security");
  const unknown = security?.flatMap(Object.keys).find((name) => !Object.hasOwn(schemes, name));
  if (unknown) misdeclared(endpoint.name, `its security names "${unknown}". Add that to securitySchemes`);
  const header = parameters.find((parameter) => keyOf(parameter) === "header authorization");
  if (!header || security?.length === 0) return { security, parameters };
  if (security) return { security, parameters: parameters.filter((parameter) => parameter !== header) };
  return { security: [{ authorization: [] }, ...header.required ? [] : [{}]], parameters };
}

function place(scene: Scene, schemes: object): Placed[] {
  const { endpoint, method, template } = scene;
  const { summary, description, operationId } = endpoint.spec;
  const found = pathOf(scene);
  if (!found) return [];
  const responses = responsesOf(scene);
  const formats = formatsOf(scene, responses);
  const operation: Operation<Json> = {
    operationId,
    summary,
    description,
    tags: unlessEmpty(distinct(endpoint.settings.configs.flatMap(({ tags = [] }) => tags))),
    deprecated: nearest(endpoint, "deprecated") || undefined,
    ...secured(endpoint, [...found.parameters, ...parametersOf(scene, formats)], schemes),
    requestBody: bodyOf(scene),
    responses,
    "x-rules": unlessEmpty(distinct(scene.rules)),
  };
  const placed = { endpoint, method, path: found.path, operation };
  const plain = found.path === template.path && !found.path.endsWith("/");
  if (!endpoint.settings.negotiation?.extension || !formats.length || !plain) return [placed];

  const name = template.variables.some(([it]) => it === "format") ? "format.extension" : "format";
  const format: Parameter<Json> = { name, in: "path", required: true, schema: { type: "string", enum: formats } };
  const others = operation.parameters!.filter((it) =>
    keyOf(it) !== `query ${endpoint.settings.negotiation!.parameter}`
  );
  return [placed, {
    ...placed,
    path: `${found.path}.{${name}}`,
    operation: { ...operation, parameters: [...others, format] },
  }];
}

/** A mount declares nothing, so it has none. */
export function operationsOf(endpoint: Endpoint, components: Components, schemes: object): Placed[] {
  if (!endpoint.methods || nearest(endpoint, "hidden")) return [];
  const inputs = inputsOf(endpoint);
  return templatesOf(endpoint.pattern!).flatMap((template) =>
    endpoint.methods!.flatMap((method) => place({ endpoint, method, template, inputs, components, rules: [] }, schemes))
  );
}
