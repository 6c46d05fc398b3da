import type { Components } from "./schema/components.ts";
import { arrayOf, enumOf, type Json, objectOf, TEXT } from "./schema/json.ts";
import type { Content } from "./types.ts";

function fieldsOf(fields: Record<string, Json>, ...required: string[]): Json {
  return objectOf(
    Object.entries(fields).map(([name, schema]) => ({ name, schema, required: required.includes(name) })),
  );
}

function describeProblem(): Json {
  const issue = {
    in: { ...TEXT, description: "Where it was sent, such as query, header, form or body" },
    name: { ...TEXT, description: "Its name as the client wrote it. Empty for a whole body" },
    code: enumOf(["missing", "type", "invalid"]),
    detail: TEXT,
  };
  const errors = { ...arrayOf(fieldsOf(issue, ...Object.keys(issue))), description: "Each bad value" };
  const status = { type: "integer", minimum: 400, maximum: 599 };
  const problem = fieldsOf({ type: TEXT, title: TEXT, status, detail: TEXT, errors }, "title", "status");
  return { description: "Problem details, by RFC 9457", ...problem };
}

export function problemContent(components: Components): Content<Json> {
  const schema = components.define(describeProblem, "output", "Problem", describeProblem);
  return { "application/problem+json": { schema } };
}
