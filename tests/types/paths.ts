import * as v from "valibot";
import { checked, createApp, derive, get, group, path, type Route, route } from "handspring";

const id = path(v.number());
const owner = derive({ id }, ({ id }) => id);

get("/a/:id", { args: { id } }, () => {});
get("/a/:id([0-9]+)/:rest*", { args: { id, rest: path() } }, () => {});
get("/a/:id.:ext", { args: { id, ext: path() } }, () => {});
get("/a/:id?", { args: { key: path(v.optional(v.string()), { name: "id" }) } }, () => {});
get("/a/*", { args: { rest: path(v.string(), { name: "0" }) } }, () => {});
get("/a/:x/:y", { args: { point: path(v.object({ x: v.number(), y: v.number() })) } }, () => {});
get("/a", { args: { all: path(v.record(v.string(), v.string())) } }, () => {});
get("/a/:id", { args: { owner } }, () => {});
get(String("/a/:id"), { args: { id } }, () => {});

// @ts-expect-error: no variable
get("/a", { args: { id } }, () => {});
// @ts-expect-error: another variable
get("/a/:idx", { args: { id: path() } }, () => {});
// @ts-expect-error: the option names another
get("/a/:id", { args: { id: path(v.string(), { name: "key" }) } }, () => {});
// @ts-expect-error: one field has no variable
get("/a/:x", { args: { point: path(v.object({ x: v.number(), y: v.number() })) } }, () => {});
// @ts-expect-error: through derive
get("/a", { args: { owner } }, () => {});
// @ts-expect-error: through checked
get("/a", { args: { id: checked(id) } }, () => {});
// @ts-expect-error: for any method
route(["PUT", "PATCH"], "/a", { args: { id } }, () => {});

const members: Route<"team">[] = [get("/members", { args: { team: path() } }, () => {})];

createApp({
  routes: [
    group("/teams/:team", {}, [
      ...members,
      get("/:id", { args: { team: path(), id } }, () => {}),
      group("/seasons/:year", {}, [
        get("/:id", { args: { team: path(), year: path(), id } }, () => {}),
        // @ts-expect-error: in no pattern around it
        get("/x", { args: { id } }, () => {}),
      ]),
      // @ts-expect-error: only the inner group has it
      get("/y", { args: { year: path() } }, () => {}),
    ]),
    // @ts-expect-error: outside the group
    get("/z", { args: { team: path() } }, () => {}),
    // @ts-expect-error: these need the group
    ...members,
  ],
});
