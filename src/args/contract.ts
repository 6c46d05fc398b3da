// What a declaration promises to clients besides its result. None of it changes how a request is handled.
import type { Schema } from "../schema/shape.ts";

/** A kind of error, as `problem` declares it. */
export interface ProblemType<
  Status extends number = number,
  Type extends string = string,
  Members extends Schema | undefined = Schema | undefined,
> {
  readonly status: Status;
  /** The URI reference that clients tell it by. */
  readonly type: Type;
  readonly title: string;
  /** The schema of its further members. */
  readonly members: Members;
  /** The headers that each of its answers has. */
  readonly headers: Readonly<Record<string, string>> | undefined;
}

/** What OpenAPI and the client learn from a route, a group, the app, an interceptor or a `derive`. */
export interface Contract {
  /** The problems that it may throw. */
  readonly throws?: readonly ProblemType[];
  /** Alternatives, each with the names of its security schemes and their scopes. `[]` is public. */
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
}
