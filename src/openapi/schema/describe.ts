import { misdeclared } from "../../http/errors.ts";
import { isSchema, type Schema, type Side } from "../../schema/shape.ts";
import type { Components } from "./components.ts";
import type { Json } from "./json.ts";
import { Undescribable } from "./rules.ts";
import { standardJson } from "./standard.ts";
import { valibotJson } from "./valibot.ts";
import { zodJson } from "./zod.ts";

/** One side of a schema in its wire form. `where` is for the error, should it have none. */
export function describe(schema: Schema, side: Side, components: Components, where: string): Json {
  if (!isSchema(schema)) misdeclared(where, "it is not a schema. Use valibot, zod or ArkType");
  const read = schema["~standard"].vendor === "valibot" ? valibotJson : "_zod" in schema ? zodJson : standardJson;
  try {
    return read(schema, side, components);
  } catch (error) {
    if (!(error instanceof Undescribable)) throw error;
    const what = error.path.length ? `the field "${error.path.slice(0, 16).join(".")}"` : "it";
    misdeclared(where, `OpenAPI cannot describe ${what}, as ${error.message}, or set hidden on the route`);
  }
}
