// Any schema that implements Standard JSON Schema.
import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import type { Components } from "../../description/components.ts";
import { type Json, mapChildren, without } from "../../description/json.ts";
import { undescribable, within } from "../../description/rules.ts";
import { isObject, type Schema, type Side } from "../../shape.ts";
import { atPointer } from "./json_schema.ts";

/** For a library whose JSON Schema holds placeholders for what JSON Schema lacks. */
export interface Placeholders {
  readonly libraryOptions?: Record<string, unknown>;
  /** A keyword's value, in a form that is the same for equal schemas. */
  readonly spell?: (keyword: string, value: unknown) => unknown;
  /** Replaces the placeholders of one schema, but not of those within it. */
  readonly complete?: (json: Json) => Json;
}

function convert(schema: Schema, side: Side, { libraryOptions }: Placeholders): Json {
  const { vendor, jsonSchema } = schema["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  if (!jsonSchema) undescribable(`"${vendor}" gives no JSON Schema`, "Use valibot, zod, ArkType or Effect Schema");
  try {
    return jsonSchema[side]({ target: "draft-2020-12", libraryOptions });
  } catch (error) {
    return undescribable(`"${vendor}" says: ${(error as Error).message}`, "Use another schema");
  }
}

/** The same for equal schemas. Only one with parts is worth finding again, or every string would take its name. */
function fingerprint(json: Json, { spell }: Placeholders): string | undefined {
  if (!json.properties && !json.enum && !json.anyOf) return;
  return JSON.stringify(without(json, "$schema", "$defs"), (keyword, value) => {
    if (typeof value === "bigint") return `${value}n`;
    return spell ? spell(keyword, value) : value;
  });
}

export function describeStandard(
  schema: Schema,
  side: Side,
  components: Components,
  placeholders: Placeholders = {},
): Json {
  const root = convert(schema, side, placeholders);
  // A JSON Schema does not tell which schemas it was made of, so a named one is known by its looks.
  const named = new Map<string | undefined, string>();
  for (const [other, name] of components.names) {
    if (other["~standard"].vendor === schema["~standard"].vendor) {
      named.set(fingerprint(convert(other, side, placeholders), placeholders), name);
    }
  }
  named.delete(undefined);

  function follow(pointer: string, given?: string): Json {
    const { target, key } = atPointer(root, pointer);
    if (pointer[0] !== "#" || !isObject(target)) undescribable(`its reference "${pointer}" leads outside it`);
    return components.define(target, side, given ?? key, () => build(target));
  }

  function build(json: Json): Json {
    const own = mapChildren(
      without(json, "$schema", "$id", "$defs", "definitions", "$ref"),
      (child, name) => name === undefined ? read(child) : within(name, () => read(child)),
    );
    const whole = placeholders.complete?.(own) ?? own;
    return json.$ref ? { ...follow(json.$ref), ...whole } : whole;
  }

  function read(json: Json): Json {
    const name = named.size ? named.get(fingerprint(json, placeholders)) : undefined;
    return name ? components.define(json, side, name, () => build(json)) : build(json);
  }

  const alias = root.$ref && Object.keys(without(root, "$schema", "$defs")).length === 1;
  return follow(alias ? root.$ref : "#", components.names.get(schema));
}
