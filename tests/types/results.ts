import * as v from "valibot";
import { get, handler, redirect, reply, serverEvent } from "handspring";

const returns = v.object({ id: v.number(), kind: v.picklist(["a", "b"]) });
const list = { returns: v.array(returns) };
const stored = { id: 1, kind: "a" as const, secret: "" };

get("/", { returns }, () => ({ id: 1, kind: "a" }));
get("/", { returns }, () => stored);
get("/", { returns }, async () => await { id: 1, kind: "a" });
get("/", { returns }, () => reply({ id: 1, kind: "a" }, { status: 201 }));
get("/", { returns }, () => Math.random() ? stored : reply({ message: "Gone" }, { status: 410 }));
get("/", { returns }, () => reply(undefined, { status: 204 }));
get("/", { returns }, () => Math.random() ? redirect("/") : new Response());
get("/", list, () => [stored] as const);
get("/", list, async function* () {
  yield stored;
});
get("/", { returns }, async function* () {
  yield serverEvent(stored, { id: 1 });
});
get("/", { returns: v.optional(returns) }, () => undefined);
get("/", { returns: v.union([returns, v.string()]) }, () => Math.random() ? "text" : stored);

// @ts-expect-error: a wrong type
get("/", { returns }, () => ({ id: "1", kind: "a" }));
// @ts-expect-error: a missing field
get("/", { returns }, () => Promise.resolve({ id: 1 }));
// @ts-expect-error: nothing
get("/", { returns }, () => {});
// @ts-expect-error: inside a reply
get("/", { returns }, () => reply({ id: 1 }));
// @ts-expect-error: inside a 201
get("/", { returns }, () => reply({ id: 1 }, { status: 201 }));
// @ts-expect-error: one item for a list
get("/", list, () => stored);
// @ts-expect-error: in a stream
get("/", list, async function* () {
  yield { id: 1 };
});
// @ts-expect-error: with no app too
handler({ returns }, () => ({ id: 1 }));
