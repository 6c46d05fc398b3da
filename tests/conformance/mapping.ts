import { get, post, put, type Route } from "../../mod.ts";

const hit = (name: string) => () => ({ hit: name });

export const mappingRoutes: Route[] = [
  get("/cond/produces", { produces: "application/json" }, hit("json")),
  get("/cond/produces", { produces: "text/csv" }, () => "hit,csv"),
  post("/cond/consumes", { consumes: "application/json" }, hit("json")),
  post("/cond/consumes", { consumes: "text/*" }, hit("any-text")),
  post("/cond/consumes", { consumes: "text/csv" }, hit("csv")),
  get("/cond/params", { when: { params: { mode: true } } }, hit("mode")),
  get("/cond/params", { when: { params: { mode: "fast", debug: false } } }, hit("fast")),
  get("/cond/headers", { when: { headers: { "X-Version": "1" } } }, hit("v1")),
  get("/cond/headers", { when: { headers: { "X-Version": "2" } } }, hit("v2")),

  get("/method/thing", hit("get")),
  put("/method/thing", hit("put")),
  post("/method/post-only", hit("post")),

  get("/route/:rest*", hit("rest")),
  get("/route/*", hit("rest")),
  get("/route/:a/:b", hit("two-variables")),
  get("/route/users/:id", hit("one-variable")),
  get("/route/users/me", hit("literal")),
  get("/route/codes/:code([0-9]+)", hit("digits")),
];
