// This folder turns a schema into JSON Schema, for OpenAPI and for forms. The core never imports it.
import { misdeclared } from "../../common/messages.ts";
import { describeArkType } from "../libraries/arktype/describe.ts";
import { describeEffect } from "../libraries/effect/describe.ts";
import type { LibraryName } from "../libraries/interface.ts";
import { libraryOf } from "../libraries/registry.ts";
import { describeStandard } from "../libraries/standard/describe.ts";
import { describeValibot } from "../libraries/valibot/describe.ts";
import { describeZod3 } from "../libraries/zod3/describe.ts";
import { describeZod4 } from "../libraries/zod4/describe.ts";
import { isSchema, type Schema, type Side } from "../shape.ts";
import type { Components } from "./components.ts";
import type { Json } from "./json.ts";
import { Undescribable } from "./rules.ts";

type Describer = (schema: Schema, side: Side, components: Components) => Json;

const DESCRIBERS: Readonly<Record<LibraryName, Describer>> = {
  valibot: describeValibot,
  zod4: describeZod4,
  zod3: describeZod3,
  arktype: describeArkType,
  effect: describeEffect,
  standard: describeStandard,
};

/** One side of a schema in its wire form. `where` is for the error, should it have none. */
export function describe(schema: Schema, side: Side, components: Components, where: string): Json {
  if (!isSchema(schema)) misdeclared(where, "it is not a schema. Use valibot, zod or ArkType");
  try {
    return DESCRIBERS[libraryOf(schema).name](schema, side, components);
  } catch (error) {
    if (!(error instanceof Undescribable)) throw error;
    const what = error.path.length ? `the field "${error.path.slice(0, 16).join(".")}"` : "it";
    misdeclared(where, `OpenAPI cannot describe ${what}, as ${error.message}, or set hidden on the route`);
  }
}
