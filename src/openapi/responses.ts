// The answers of a route: its result, the refusals that its declaration brings about, and those that it declares.
import type { ResponseDoc } from "../app/config.ts";
import { typesOf } from "../app/endpoints.ts";
import { isOpaque } from "../args/document.ts";
import { ArgumentError, misdeclared } from "../http/errors.ts";
import { essence, MULTIPART_TYPE } from "../http/media_type.ts";
import { allowsBody } from "../results/draft.ts";
import { resultShape } from "../results/returns.ts";
import { shapeOf } from "../schema/read.ts";
import { members, solid } from "../schema/shape.ts";
import { ANYTHING, contentOf, isSequential } from "./content.ts";
import type { Input } from "./inputs.ts";
import { problemContent } from "./problem.ts";
import { isRead, type Scene, unlessEmpty } from "./scene.ts";
import { describe } from "./schema/describe.ts";
import { BYTES, type Json, mapValues, NEVER, same, TEXT } from "./schema/json.ts";
import type { Answer, Content } from "./types.ts";

type Answers = Record<string, Answer<Json>>;

const SUCCESSES: Readonly<Record<string, string>> = { 200: "OK", 201: "Created", 202: "Accepted", 204: "No content" };
const VALIDATORS = { ETag: { schema: TEXT }, "Last-Modified": { schema: TEXT } };

function titleOf(status: number): string {
  return SUCCESSES[status] ?? (status < 300 ? "Success" : status < 400 ? "Redirect" : `Refused with ${status}`);
}

function isStreaming({ endpoint }: Scene): boolean {
  const kind = (endpoint.target as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return kind === "AsyncGeneratorFunction" || !!typesOf(endpoint, "produces")?.map(essence).some(isSequential);
}

/** `doc` fills in the route's own result, or stands in its place. */
function answerOf(status: number, doc: ResponseDoc, scene: Scene): Answer<Json> {
  const { endpoint: { name, spec }, components } = scene;
  const where = `${name}, ${doc.schema || status >= 300 ? `response ${status}` : "returns"}`;
  const headers = mapValues(doc.headers ?? {}, (schema) => ({
    required: !shapeOf(schema, "output").optional,
    schema: describe(schema, "output", components, `${name}, response ${status}`),
  }));
  const contentFor = (): Content<Json> | undefined => {
    if (!allowsBody(status)) return;
    if (status < 300 && !doc.schema) {
      return contentOf({ stream: isStreaming(scene), ...doc, schema: spec.returns }, where, scene);
    }
    if (doc.schema || doc.type || status === spec.status) return contentOf(doc, where, scene, status >= 300);
    return status >= 400 ? problemContent(components) : undefined;
  };
  const redirects = [301, 302, 303, 307, 308].includes(status);
  const validated = spec.validators && isRead(scene) && status < 300;
  return {
    description: doc.description ?? titleOf(status),
    headers: unlessEmpty({ ...redirects && { Location: { schema: TEXT } }, ...validated && VALIDATORS, ...headers }),
    content: contentFor(),
  };
}

function resultsOf(scene: Scene, declared: Readonly<Record<string, ResponseDoc>>): Answers {
  const { returns, status, validators } = scene.endpoint.spec;
  const answers: Answers = { [status ?? 200]: answerOf(status ?? 200, declared[status ?? 200] ?? {}, scene) };
  const shape = returns && solid(resultShape(returns));
  const empty = returns && same(describe(returns, "output", scene.components, scene.endpoint.name), NEVER);
  if (status === undefined) {
    if (empty) delete answers[200];
    if (empty || (shape?.optional && !shape.defaulted)) answers[204] = { description: titleOf(204) };
    // A `reply` can set any status, and only `returns` would tell a result from none.
    const open = !Object.keys(declared).some((key) => key < "300") && !empty && !(returns && isRead(scene));
    if (open) answers["2XX"] = { description: "Another success", content: answers[200]!.content };
  }
  if (validators && isRead(scene)) answers[304] = { description: "Not modified", headers: VALIDATORS };
  if (shape && members(shape).some(({ type }) => type === "file") && scene.method === "GET" && answers[200]) {
    const content = { ...answers[200].content, "multipart/byteranges": { schema: BYTES } };
    answers[206] = { description: "What the Range header asks for", content };
  }
  return answers;
}

function readsBody({ kind, whole, name }: Input, { template }: Scene): boolean {
  if (kind === "param") return whole || !template.variables.some(([variable]) => variable === name);
  return /^(body|form|part|rawBody|bodyStream|partStream|customBody)$/.test(kind);
}

/** Raw bytes have no type to get wrong. Even a form's text has a charset. */
function checksType({ kind, shape }: Input): boolean {
  if (kind === "body") return !isOpaque(shape) || solid(shape).type === "string";
  return kind !== "rawBody" && kind !== "bodyStream";
}

function refusalsOf(scene: Scene, results: Answers): Record<number, string | false | undefined> {
  const { endpoint: { spec, settings }, template, inputs } = scene;
  const readers = isRead(scene) ? [] : inputs.filter((input) => readsBody(input, scene));
  const negotiates = spec.produces || (spec.returns && spec.status) ||
    Object.values(results).some(({ content }) => content);
  const sized = readers.some(({ kind }) => /^(form|part|.*Stream)$/.test(kind)) || spec.consumes === MULTIPART_TYPE;
  const timed = settings.timeout !== undefined && settings.timeout < Infinity;
  return {
    400: (inputs.length > 0 || template.variables.length > 0 || !!spec.when?.params) && "Bad input",
    404: spec.when?.headers && "No route matches the headers",
    406: !!negotiates && "No type that Accept names is offered",
    412: spec.validators && "A precondition is not met",
    413: readers.length > 0 && `The body is past a limit${sized ? "" : ` of ${settings.limits.body} bytes`}`,
    415: (!!spec.consumes || readers.some(checksType)) && "The body's type or charset cannot be read",
    416: 206 in results && "The range is outside the content",
    503: timed && `There was no answer within ${settings.timeout} ms`,
  };
}

export function responsesOf(scene: Scene): Answers {
  const { endpoint: { name, spec, settings }, components } = scene;
  const declared: Record<string, ResponseDoc> = Object.assign({}, ...settings.configs.map((it) => it.responses));
  const odd = Object.keys(declared).find((key) => !/^[1-5]\d\d$/.test(key));
  if (odd) misdeclared(name, `"${odd}" in responses is no status. Use a number from 100 to 599`);

  const answers = resultsOf(scene, declared);
  const handlers = settings.errors.flat();
  /** An error handler for the class answers in place of the problem, with whatever it likes. */
  const problemFor = (prototype: object): Content<Json> => {
    const taken = handlers.some(({ type }) => type.prototype === prototype || prototype instanceof type);
    return { ...problemContent(components), ...taken && ANYTHING };
  };
  const refusals = refusalsOf(scene, answers);
  for (const [status, description] of Object.entries(refusals)) {
    if (!description) continue;
    const content = problemFor(
      status === "400" ? ArgumentError.prototype : Object.getPrototypeOf(ArgumentError.prototype),
    );
    answers[status] = { description, content: { ...answers[status]?.content, ...content } };
  }
  for (const [key, doc] of Object.entries(declared)) {
    const refusal = refusals[+key] ? answers[key] : undefined;
    const answer = answerOf(+key, { description: refusal?.description, ...doc }, scene);
    const inherited = doc.schema ? problemContent(components) : refusal?.content;
    answers[key] = refusal ? { ...answer, content: { ...inherited, ...answer.content } } : answer;
  }
  // Any handler may throw an HttpError of any status, or fail.
  const open = !spec.returns || handlers.length > 0 || settings.interceptors.some(([it]) => it.before ?? it.after);
  answers.default = {
    description: "Any other answer",
    content: { ...problemContent(components), ...open && ANYTHING },
  };
  return scene.method === "HEAD" ? mapValues(answers, (answer) => ({ ...answer, content: undefined })) : answers;
}
