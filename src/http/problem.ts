import type { HeadersLike } from "./headers.ts";
import { typedResponse } from "./response.ts";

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
}

/** What a problem document is made from. With only `issues`, it is the 400 for bad arguments. */
export interface Problem {
  readonly status?: number;
  readonly detail?: string;
  readonly issues?: readonly Issue[];
  readonly headers?: HeadersLike;
  readonly problem?: Readonly<Record<string, unknown>>;
}

const MAX_LISTED = 100;
const TYPE = "application/problem+json";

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

export function countIssues({ length }: readonly Issue[]): string {
  return `${length} invalid value${length === 1 ? "" : "s"}`;
}

/** Cuts text for an answer, never inside a surrogate pair. */
export function clip(text: string, length = 200): string {
  return text.length > length ? text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "") + "…" : text;
}

function list(issues: readonly Issue[]): object[] {
  return issues.slice(0, MAX_LISTED).map((issue) => ({
    in: issue.in,
    name: clip(issue.name),
    code: issue.code,
    detail: clip(issue.detail),
  }));
}

/** The RFC 9457 answer. */
export function problem({ status = 400, issues, detail, headers: own, problem: members }: Problem): Response {
  const document = {
    title: TITLES[status] ?? (status < 500 ? "Client Error" : "Server Error"),
    status,
    detail: detail ?? (issues && countIssues(issues)),
    errors: issues && list(issues),
  };
  const text = members
    ? JSON.stringify({ ...document, ...members, status }, (_, value) => typeof value === "bigint" ? `${value}` : value)
    : JSON.stringify(document);
  if (!own) return typedResponse(text, status, TYPE);
  const headers = new Headers(own);
  headers.set("content-type", TYPE);
  return new Response(text, { status, headers });
}
