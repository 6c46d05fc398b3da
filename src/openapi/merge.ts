// OpenAPI has one operation for a path and a method, where an app may have several routes.
import { anyOf, distinct, type Json, same } from "../schema/description/json.ts";
import { unlessEmpty } from "./context.ts";
import { keyOf } from "./parameters.ts";
import type { Content, Header, Operation, Parameter, ResponseObject } from "./types.ts";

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

/** A header's name has no case, so each keeps the spelling that comes first. */
function mergeHeaders(responses: readonly ResponseObject<Json>[]): Record<string, Header<Json>> {
  const names = responses.flatMap(({ headers = {} }) => Object.keys(headers));
  const spell = (name: string): string => names.find((it) => it.toLowerCase() === name.toLowerCase())!;
  const records = responses.map(({ headers = {} }) =>
    Object.fromEntries(Object.entries(headers).map(([name, header]) => [spell(name), header]))
  );
  return mergeRecords(records, (found) => ({
    required: found.length === responses.length && found.every(({ required }) => required),
    schema: anyOf(found.map(({ schema }) => schema)),
  }));
}

/** The one response that a status has, for all that answer with it. */
export function mergeResponses(responses: readonly ResponseObject<Json>[]): ResponseObject<Json> {
  if (responses.length === 1) return responses[0]!;
  const contents = responses.map(({ content }) => content);
  // What may be anything may also have a type that another names.
  const named = mergeRecords(contents, () => ({}));
  const widened = contents.map((content) => {
    const isAnything = content?.["*/*"] && !content["*/*"].schema;
    return isAnything ? { ...named, ...content } : content;
  });
  return {
    description: distinct(responses.map(({ description }) => description)).join(". "),
    headers: unlessEmpty(mergeHeaders(responses)),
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

function demandOf({ name, in: source, schema }: Parameter<Json>): string {
  return "const" in schema ? `${source} ${name}=${schema.const}` : `${source} ${name}`;
}

/** What one of the routes asks, in words. */
function demandsOf({ parameters = [], requestBody, "x-rules": rules = [] }: Operation<Json>): string {
  const needed = parameters.filter((it) => it.required && it.in !== "path").map(demandOf);
  if (requestBody?.required) needed.push(`a body of ${Object.keys(requestBody.content).join(" or ")}`);
  return [needed.join(" and ") || "nothing", ...rules].join(". ");
}

/**
 * Whether the merged operation allows just the requests that one of the routes takes. It does where their parameters
 * are the same, or where all that differs is one parameter which they all have.
 */
function isExact(operations: readonly Operation<Json>[]): boolean {
  const lists = operations.map(({ parameters = [] }) => parameters);
  const isShared = (parameter: Parameter<Json>): boolean =>
    lists.every((list) => list.some((it) => same(it, parameter)));
  const differing = distinct(lists.flat().filter((it) => !isShared(it)).map(keyOf));
  if (differing.length !== 1) return differing.length === 0;

  const allHaveIt = lists.every((list) => list.map(keyOf).includes(differing[0]!));
  const haveOneBody = operations.every(({ requestBody }) => same(requestBody, operations[0]!.requestBody));
  return allHaveIt && haveOneBody;
}

function mergeRules(operations: readonly Operation<Json>[]): string[] {
  if (isExact(operations)) return distinct(operations.flatMap((it) => it["x-rules"] ?? []));
  const alternatives = distinct(operations.map(demandsOf));
  return [`A request must fit one of several routes, which need: ${alternatives.join("; or ")}`];
}

/** An empty requirement stands for the routes that ask for nothing. */
function mergeSecurity(operations: readonly Operation<Json>[]): Operation<Json>["security"] {
  const securities = operations.map(({ security }) => security);
  if (!securities.some((it) => it?.length)) return securities[0];
  return distinct(securities.flatMap((it) => it?.length ? it : [{}]));
}

function mergeBodies(operations: readonly Operation<Json>[]): Operation<Json>["requestBody"] {
  const bodies = operations.flatMap(({ requestBody }) => requestBody ?? []);
  if (!bodies.length) return;
  return {
    required: operations.every(({ requestBody }) => requestBody?.required),
    content: mergeContent(bodies.map(({ content }) => content)),
  };
}

export function merge(operations: readonly Operation<Json>[]): Operation<Json> {
  if (operations.length === 1) return operations[0]!;
  const texts = (key: "summary" | "description"): string[] => distinct(operations.flatMap((it) => it[key] ?? []));
  return {
    operationId: operations.find(({ operationId }) => operationId)?.operationId,
    summary: texts("summary").join(" / ") || undefined,
    description: texts("description").join("\n\n") || undefined,
    tags: unlessEmpty(distinct(operations.flatMap(({ tags = [] }) => tags))),
    deprecated: operations.every(({ deprecated }) => deprecated) || undefined,
    security: mergeSecurity(operations),
    parameters: mergeParameters(operations),
    requestBody: mergeBodies(operations),
    responses: mergeRecords(operations.map(({ responses }) => responses), mergeResponses),
    "x-rules": unlessEmpty(mergeRules(operations)),
  };
}
