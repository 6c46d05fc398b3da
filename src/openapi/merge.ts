// OpenAPI has one operation for a path and a method, where an app may have several routes.
import type { Placed } from "./operation.ts";
import { keyOf } from "./parameters.ts";
import { unlessEmpty } from "./scene.ts";
import { anyOf, distinct, type Json, same } from "./schema/json.ts";
import type { Answer, Content, Operation, Parameter } from "./types.ts";

/** Joins what some records hold under each key. */
function mergeRecords<T>(
  records: readonly (Readonly<Record<string, T>> | undefined)[],
  merge: (found: T[]) => T,
): Record<string, T> {
  const keys = new Set(records.flatMap((record) => Object.keys(record ?? {})));
  return Object.fromEntries([...keys].map((key) => [key, merge(records.flatMap((record) => record?.[key] ?? []))]));
}

function eitherOf(schemas: readonly (Json | undefined)[]): Json | undefined {
  return schemas.every((schema) => !!schema) ? anyOf(schemas) : undefined;
}

function mergeContent(contents: readonly (Content<Json> | undefined)[]): Content<Json> {
  return mergeRecords(contents, (found) => ({
    schema: eitherOf(found.map(({ schema }) => schema)),
    encoding: unlessEmpty(Object.assign({}, ...found.map(({ encoding }) => encoding))),
    "x-oai-itemSchema": eitherOf(found.map((media) => media["x-oai-itemSchema"])),
  }));
}

function mergeAnswers(answers: readonly Answer<Json>[]): Answer<Json> {
  const contents = answers.map(({ content }) => content);
  // A route that may answer with anything may also answer with a type that another names.
  const named = mergeRecords(contents, () => ({}));
  const widened = contents.map((content) =>
    content?.["*/*"] && !content["*/*"].schema ? { ...named, ...content } : content
  );
  return {
    description: distinct(answers.map(({ description }) => description)).join(". "),
    headers: unlessEmpty(mergeRecords(answers.map(({ headers }) => headers), (found) => ({
      required: found.length === answers.length && found.every(({ required }) => required),
      schema: anyOf(found.map(({ schema }) => schema)),
    }))),
    content: unlessEmpty(mergeContent(widened)),
  };
}

function mergeParameters(operations: readonly Operation<Json>[]): Parameter<Json>[] {
  const records = operations.map(({ parameters = [] }) => Object.fromEntries(parameters.map((it) => [keyOf(it), it])));
  return Object.values(mergeRecords(records, (found) => ({
    ...found[0]!,
    required: found.length === operations.length && found.every(({ required }) => required),
    schema: anyOf(found.map(({ schema }) => schema)),
  })));
}

/** What one of the routes asks, in words. */
function demandsOf({ parameters = [], requestBody, "x-rules": rules = [] }: Operation<Json>): string {
  const needed = parameters.filter((it) => it.required && it.in !== "path").map(({ name, in: source, schema }) =>
    `${source} ${name}${"const" in schema ? `=${schema.const}` : ""}`
  );
  if (requestBody?.required) needed.push(`a body of ${Object.keys(requestBody.content).join(" or ")}`);
  return [needed.join(" and ") || "nothing", ...rules].join(". ");
}

/** Whether the union of the routes' requests is just what the merged operation says. */
function isExact(operations: readonly Operation<Json>[]): boolean {
  const requests = operations.map(({ parameters = [], requestBody }) => ({ parameters, requestBody }));
  const [first] = requests;
  const differing = distinct(
    requests.flatMap(({ parameters }) => {
      return parameters.filter((it) => !requests.every((other) => other.parameters.some((its) => same(it, its))));
    }).map(keyOf),
  );
  if (!differing.length) return true;
  const inAll = requests.every(({ parameters }) => parameters.some((it) => keyOf(it) === differing[0]));
  return differing.length === 1 && inAll && requests.every(({ requestBody }) => same(requestBody, first!.requestBody));
}

export function merge(placed: readonly Placed[]): Operation<Json> {
  const operations = placed.map(({ operation }) => operation);
  if (operations.length === 1) return operations[0]!;
  const texts = (key: "summary" | "description"): string[] => distinct(operations.flatMap((it) => it[key] ?? []));
  const bodies = operations.flatMap(({ requestBody }) => requestBody ?? []);
  const exact = isExact(operations);
  const rules = exact
    ? distinct(operations.flatMap((it) => it["x-rules"] ?? []))
    : [`A request must fit one of several routes, which need: ${distinct(operations.map(demandsOf)).join("; or ")}`];
  const securities = operations.map(({ security }) => security);
  return {
    operationId: operations.find(({ operationId }) => operationId)?.operationId,
    summary: texts("summary").join(" / ") || undefined,
    description: texts("description").join("\n\n") || undefined,
    tags: unlessEmpty(distinct(operations.flatMap(({ tags = [] }) => tags))),
    deprecated: operations.every(({ deprecated }) => deprecated) || undefined,
    security: securities.some((it) => it?.length)
      ? distinct(securities.flatMap((it) => it?.length ? it : [{}]))
      : securities[0],
    parameters: mergeParameters(operations),
    requestBody: bodies[0] && {
      required: bodies.length === operations.length && bodies.every(({ required }) => required),
      content: mergeContent(bodies.map(({ content }) => content)),
    },
    responses: mergeRecords(operations.map(({ responses }) => responses), mergeAnswers),
    "x-rules": unlessEmpty(rules),
  };
}
