import { clip } from "../common/messages.ts";
import { toWire } from "../common/wire.ts";
import type { HeadersLike } from "./headers.ts";
import { Outgoing } from "./response.ts";

/** One bad value in a request. */
export interface Issue {
  /** Where it was sent, such as `query`, `header`, `form` or `body`. */
  readonly in: string;
  /** Its name as the client wrote it, such as `items[1].sku`. Empty for a whole body. */
  readonly name: string;
  /** `missing`: not sent. `type`: not of the declared type. `invalid`: refused by a rule. */
  readonly code: "missing" | "type" | "invalid";
  /** What is wrong, for people. */
  readonly detail: string;
  /** The keys that lead to it from the argument's value. */
  readonly path: readonly (string | number)[];
  /** In a `languages` scope: the rule that it breaks, such as `min_length`, named alike for every schema library. */
  readonly rule?: string;
  /** In a `languages` scope: what that rule asks for, such as `{ min: 3 }`. */
  readonly params?: Readonly<Record<string, unknown>>;
}

/** What a problem document is made from. With only `issues`, it is the 400 for bad arguments. */
export interface ProblemInit {
  readonly status?: number;
  readonly detail?: string;
  readonly issues?: readonly Issue[];
  readonly headers?: HeadersLike;
  readonly problem?: Readonly<Record<string, unknown>>;
  /** The answer has each issue's `rule` and `params`. */
  readonly listsRules?: boolean;
}

/** An error, as an `errorFormat` gets it. */
export interface ProblemDetails {
  readonly status: number;
  /** A declared problem's, else `about:blank`. */
  readonly type: string;
  readonly title: string;
  /** The cause, in words for the client. An unexpected error has none. */
  readonly detail: string | undefined;
  /** The first 100 bad values, where the error is one of bad arguments. */
  readonly issues: readonly Issue[];
  /** The further members of a declared problem or an `HttpError`. */
  readonly members: Readonly<Record<string, unknown>>;
}

/** On an error whose members an async schema is still filtering: the promise of that. */
export const PENDING: unique symbol = /* @__PURE__ */ Symbol();

const MAX_LISTED = 100;
export const PROBLEM_TYPE = "application/problem+json";

const TITLES: Readonly<Record<number, string>> = {
  400: "Bad Request",
  401: "Unauthorized",
  402: "Payment Required",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  406: "Not Acceptable",
  408: "Request Timeout",
  409: "Conflict",
  410: "Gone",
  411: "Length Required",
  412: "Precondition Failed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  416: "Range Not Satisfiable",
  422: "Unprocessable Content",
  423: "Locked",
  428: "Precondition Required",
  429: "Too Many Requests",
  500: "Internal Server Error",
  501: "Not Implemented",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

export function titleOf(status: number): string {
  return TITLES[status] ?? (status < 500 ? "Client Error" : "Server Error");
}

export function countIssues({ length }: readonly Issue[]): string {
  return `${length} invalid value${length === 1 ? "" : "s"}`;
}

function list(issues: readonly Issue[], listsRules?: boolean): object[] {
  return issues.slice(0, MAX_LISTED).map((issue) => {
    const listed = { in: issue.in, name: clip(issue.name), code: issue.code, detail: clip(issue.detail) };
    return listsRules ? { ...listed, rule: issue.rule, params: issue.params } : listed;
  });
}

export function detailsOf({ status = 400, issues, detail, problem = {} }: ProblemInit): ProblemDetails {
  const { type = "about:blank", title = titleOf(status), detail: stated = detail, status: _, ...members } = problem;
  return {
    status,
    type: String(type),
    title: String(title),
    detail: stated === undefined ? issues && countIssues(issues) : String(stated),
    issues: (issues ?? []).slice(0, MAX_LISTED).map((it) => ({ ...it, name: clip(it.name), detail: clip(it.detail) })),
    members,
  };
}

/** An error's answer, with its own headers. */
export function errorAnswer({ status = 400, headers: own }: ProblemInit, type: string, text: string): Outgoing {
  if (!own) return new Outgoing(status, { "content-type": type }, text);
  const headers = new Headers(own);
  headers.set("content-type", type);
  return new Outgoing(status, headers, text);
}

/** The RFC 9457 answer. */
export function writeProblem(problem: ProblemInit): Outgoing {
  const { status = 400, issues, detail, problem: members } = problem;
  const document = {
    title: titleOf(status),
    status,
    detail: detail ?? (issues && countIssues(issues)),
    errors: issues && list(issues, problem.listsRules),
  };
  const whole = members ? toWire({ ...document, ...members, status }) : document;
  return errorAnswer(problem, PROBLEM_TYPE, JSON.stringify(whole));
}
