// Every name here is a promise to users. Adding one is a decision, and removing one is a break.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, systemTest } from "../servers.js";

const EXPORTS = {
  ".": {
    values: `ArgumentError attribute body bodyStream checked context cookie createApp del derive env form get group
      handler header HttpError interceptor isRedirect isReply isView matrix model mount negotiate onError
      param part partStream patch path post put query rawBody readBody redirect reply resolveArgs resource
      route serverEvent view writeBody`,
    types: `Adapter Advice App AppConfig Arg Args Checked Config Context Conversion Converter CookieOptions
      ErrorHandler ExecutionContext HandlerHost Host HttpErrorOptions Interceptor Issue Limits Outcome
      Redirect RedirectOptions Reply ReplyOptions Resolver Resource ResultHandler Route RouteInfo Schema Sent
      ServerEvent Spec StreamedPart Validators ValueOptions Values View`,
  },
  "./hono": {
    values: "toHono",
    types: "",
  },
  "./xml": {
    values: "xml",
    types: "XmlOptions",
  },
  "./csv": {
    values: "csv",
    types: "CsvOptions",
  },
  "./session": {
    values: "flash memoryStore redisStore session sessionAttribute sessions wizard",
    types: `MemoryStoreOptions Progress RedisClient RedisStoreOptions Session SessionOptions SessionStore Wizard`,
  },
  "./views": {
    values: "eta trusted views",
    types: "Markup Template ViewOptions ViewResolver",
  },
  "./openapi": {
    values: "openapi openapiRoutes",
    types: "OpenApiDocument OpenApiOptions OpenApiRoutesOptions SecurityScheme",
  },
};

const words = (text) => text.trim().split(/\s+/).filter(Boolean).sort();

systemTest("the exports are the pinned ones", [], async () => {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const { exports } = JSON.parse(read("deno.json"));
  assert.deepEqual(Object.keys(exports), Object.keys(EXPORTS));
  for (const [subpath, file] of Object.entries(exports)) {
    const { values, types } = EXPORTS[subpath];
    assert.deepEqual(Object.keys(await import(`../../${file}`)).sort(), words(values), subpath);
    const named = Array.from(
      read(file).matchAll(/^export (?:(?:type )?\{([^}]*)\}|\w+ (\w+))/gm),
      ([, list, one]) => list ?? one,
    );
    assert.deepEqual(words(named.join(" ").replace(/\btype |,/g, " ")), words(`${values} ${types}`), subpath);
  }
});
