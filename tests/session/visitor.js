// A client that keeps cookies, a few routes for it to visit, and a clock.
import * as v from "valibot";
import { get, param, post } from "handspring";
import { session, sessionAttribute } from "handspring/session";
import { send } from "../support.js";

export const secret = "a secret of thirty-two characters or more";

/** Sends requests as one browser would, but never lets a cookie expire by itself. */
export function visitor(app, jar = new Map()) {
  const visit = async (path, init = {}) => {
    const cookie = [...jar].map((pair) => pair.join("=")).join("; ");
    const response = await send(app, path, { ...init, headers: { ...cookie && { cookie }, ...init.headers } });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (line.includes("Max-Age=0;")) jar.delete(name);
      else jar.set(name, value);
    }
    return response;
  };
  return Object.assign(visit, { jar, post: (path, init) => visit(path, { method: "POST", ...init }) });
}

/** A POST that does something to the session. */
export function acting(pattern, act) {
  return post(pattern, { args: { session: session() } }, async ({ session }) => await act(session) ?? {});
}

export const userRoutes = [
  post("/user", { args: { name: param(), session: session() } }, ({ name, session }) => session.set("user", name)),
  get("/user", { args: { user: sessionAttribute(v.optional(v.string())) } }, ({ user }) => ({ user })),
];

/** Runs a test on a clock that only moves when it is told to, by seconds. */
export async function withClock(run, now = Date.UTC(2026, 0, 1)) {
  const real = Date.now;
  Date.now = () => now;
  try {
    await run((seconds) => void (now += seconds * 1000));
  } finally {
    Date.now = real;
  }
}

/** A promise, and the function that fulfils it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => open = resolve);
  return { opened, open };
}
