// What a call gives, from a route's results and problems.
import type { Data, Json } from "./data.ts";

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type ToNumber<Text> = Text extends `${infer N extends number}` ? N : never;

/** Any status from 200 to 299. */
export type SuccessStatus = ToNumber<`2${Digit}${Digit}`>;

/** Any status from 300 to 599, or the 0 of a redirect that a browser was told not to follow. */
export type ErrorStatus = ToNumber<"0" | `${3 | 4 | 5}${Digit}${Digit}`>;

/** The answer to bad arguments. */
export interface InvalidRequest {
  type?: undefined;
  title: string;
  status: 400;
  detail: string;
  errors: { in: string; name: string; code: "missing" | "type" | "invalid"; detail: string }[];
}

/** Any error that the route does not declare. A body that is no JSON object, such as a proxy's page, is the `detail`. */
export interface OtherError {
  /** Any text but a declared problem's type. It is opaque, so that comparing `type` narrows an error. */
  type?: "undeclared" & { readonly "~opaque": true };
  title?: string;
  status?: number;
  detail?: string;
}

type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;

type Failure<Status, T> = [T] extends [never] ? never : { ok: false; status: Status; error: T; response: Response };

/** Only an object stands as an `error`. Each has a `type`, if only an absent one, so that any can be asked for it. */
type ErrorBody<T> = T extends readonly unknown[] | Blob | AsyncIterable<unknown> ? never
  : T extends object ? "type" extends keyof T ? T : Flat<T & { type?: undefined }>
  : never;

type Result<Status, T> = number extends Status ? Result<"2xx", T> | Failure<ErrorStatus, ErrorBody<T>>
  : Status extends "2xx" ? { ok: true; status: SuccessStatus; data: T; response: Response }
  : Status extends 204 | 205 ? { ok: true; status: Status; data: undefined; response: Response }
  : Status extends SuccessStatus ? { ok: true; status: Status; data: T; response: Response }
  : Failure<Status, ErrorBody<T>>;

type Declared<Problem> = Problem extends { status: infer Status; type: infer Type; members: infer Members } ? Failure<
    number extends Status ? ErrorStatus : Status,
    Flat<{ type: Type; title: string; status: Status; detail?: string } & Json<Members>>
  >
  : never;

/** An `errorFormat` stands for every error of the app's own. */
type Errors<Problems, Format> = [Format] extends [never]
  ? Declared<Problems> | Failure<400, InvalidRequest> | Failure<ErrorStatus, OtherError>
  : Failure<ErrorStatus, Extract<Json<Format>, object> | OtherError>;

/** The answer to a call: `{ ok: true, status, data, response }` or `{ ok: false, status, error, response }`. */
export type CallAnswer<Outcome, Produces, IsExact, Problems, Format> = [Problems] extends [unknown]
  ? Results<Outcome, Produces, IsExact> | Errors<Problems, Format>
  : never;

/** The `type` of a `reply` skips negotiation. */
type TypeOf<Replied, Produces> = [Replied] extends [never] ? Produces : Replied;

type Results<Outcome, Produces, IsExact> = Outcome extends unknown ? Result<
    Outcome["status" & keyof Outcome],
    Data<Outcome["content" & keyof Outcome], TypeOf<Outcome["type" & keyof Outcome], Produces>, IsExact>
  >
  : never;
