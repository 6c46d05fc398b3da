// The body of an error: problem details, a declared problem's, or an `errorFormat`'s.
import type { ErrorFormat } from "../app/config.ts";
import type { ProblemType } from "../args/contract.ts";
import { essence } from "../http/media_type.ts";
import { PROBLEM_TYPE } from "../http/problem.ts";
import { describe } from "../schema/description/describe.ts";
import { anyOf, arrayOf, enumOf, type Json, objectOf, type Property, TEXT } from "../schema/description/json.ts";
import { type OperationContext, pascalCase } from "./context.ts";
import { fieldsOf, optionsOf } from "./json_schema/fields.ts";
import { asJson } from "./json_schema/media.ts";
import type { Content } from "./types.ts";

function propertiesOf(schemas: Record<string, Json>, required: readonly string[]): Property[] {
  return Object.entries(schemas).map(([name, schema]) => ({ name, schema, required: required.includes(name) }));
}

/** What each issue also has in a `languages` scope. */
const RULE = {
  rule: { ...TEXT, description: "The rule that it breaks, such as min_length" },
  params: { type: "object", description: "What that rule asks for, such as min" },
};

function describeDetails(more?: typeof RULE): Json {
  const issue = {
    in: { ...TEXT, description: "Where it was sent, such as query, header, form or body" },
    name: { ...TEXT, description: "Its name as the client wrote it. Empty for a whole body" },
    code: enumOf(["missing", "type", "invalid"]),
    detail: TEXT,
    ...more,
  };
  const errors = { ...arrayOf(objectOf(propertiesOf(issue, Object.keys(issue)))), description: "Each bad value" };
  const status = { type: "integer", minimum: 400, maximum: 599 };
  const properties = propertiesOf({ type: TEXT, title: TEXT, status, detail: TEXT, errors }, ["title", "status"]);
  return { description: "Problem details, by RFC 9457", ...objectOf(properties) };
}

function describeDeclared(problem: ProblemType, { endpoint, components }: OperationContext): Json {
  const { type, title, status, members } = problem;
  // The title is no constant, as it may be translated.
  const standard = propertiesOf({
    type: enumOf([type]),
    title: { ...TEXT, examples: [title] },
    status: { type: "integer", const: status },
    detail: TEXT,
  }, ["type", "title", "status"]);
  if (!members) return { description: title, ...objectOf(standard) };

  const json = asJson(describe(members, "output", components, `${endpoint.name}, problem ${type}`), components);
  const alternatives = optionsOf(json, components).map((option) => {
    const { fields, rest } = fieldsOf(option, components);
    return objectOf([...standard, ...fields], rest);
  });
  return { description: title, ...anyOf(alternatives) };
}

/** `/problems/sold-out` and `urn:shop:sold-out` are both `SoldOut`. */
function nameOf({ type }: ProblemType): string {
  const name = pascalCase(type.split(/[/:#]/).findLast(Boolean) ?? "");
  return /^[A-Z]/.test(name) && type !== "about:blank" ? name : `Problem${name}`;
}

function describeFormat({ schema }: ErrorFormat, { endpoint, components }: OperationContext): Json {
  const json = asJson(describe(schema, "output", components, `${endpoint.name}, errorFormat`), components);
  return json.$ref ? json : components.define(json, "output", "ErrorBody", () => json);
}

/** With no `problem`, it is any error's. */
export function errorContent(context: OperationContext, problem?: ProblemType): Content<Json> {
  const { components, endpoint: { settings: { errorFormat, translator } } } = context;
  if (errorFormat) return { [essence(errorFormat.type)]: { schema: describeFormat(errorFormat, context) } };

  function define(): Json {
    if (problem) return components.define(problem, "output", nameOf(problem), () => describeDeclared(problem, context));
    if (translator) return components.define(RULE, "output", "LocalizedProblem", () => describeDetails(RULE));
    return components.define(describeDetails, "output", "Problem", describeDetails);
  }
  return { [PROBLEM_TYPE]: { schema: define() } };
}
