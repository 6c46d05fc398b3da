// The parameters outside the path: arguments, `when` conditions, and the headers of conditional requests.
import type { When } from "../routing/conditions.ts";
import { enumOf, type Json, TEXT } from "../schema/description/json.ts";
import { withRule } from "../schema/description/rules.ts";
import { isGetOrHead, type OperationContext } from "./context.ts";
import { asJsonText, flatten, goesAsJsonText, isDeep } from "./nesting.ts";
import { fieldsOf, holdsBinary, joinFields, structureOf } from "./json_schema/fields.ts";
import type { Parameter } from "./types.ts";
import { isFormParam, type NamedValue, styleOf, valuesOf } from "./values.ts";

type Described = Parameter<Json>;

/** Tells parameters apart. A header's name has no case. */
export function keyOf(parameter: Described): string {
  return `${parameter.in} ${parameter.in === "header" ? parameter.name.toLowerCase() : parameter.name}`;
}

/** The keys of a record are not known, so each of its values is what must fit a style. */
function spreadOf(record: Json, { components }: OperationContext): Json {
  const rest = record.additionalProperties;
  if (typeof rest !== "object" || structureOf(rest, components) !== "nested") return record;
  return { ...record, additionalProperties: asJsonText(rest, components) };
}

function writableAs({ schema, spread }: NamedValue, context: OperationContext): Json {
  if (spread) return spreadOf(schema, context);
  return goesAsJsonText(schema, context.components) ? asJsonText(schema, context.components) : schema;
}

function queryOf(whole: NamedValue, context: OperationContext): Described[] {
  const sendable = flatten(whole, isDeep, context)
    .filter(({ required, schema }) => required || !holdsBinary(schema, context.components));
  return sendable.map((value) => {
    const { name, required } = value;
    const schema = writableAs(value, context);
    return { name, in: "query", required, ...styleOf({ ...value, schema }, context), schema };
  });
}

function headerOf(value: NamedValue, source: "header" | "cookie", context: OperationContext): Described[] {
  const { name, schema, required, split, spread } = value;
  if (spread) {
    context.rules.push(`Every ${source} is read as part of "${name}"`);
    return [];
  }
  const structure = structureOf(schema, context.components);
  if (structure === "nested") {
    return fieldsOf(schema, context.components).fields.flatMap((field) =>
      headerOf(
        { ...field, name: `${name}.${field.name}`, required: required && field.required, split },
        source,
        context,
      )
    );
  }
  const parameter = { name, in: source, required };
  if (structure === "scalar") return [{ ...parameter, schema }];
  if (source === "cookie") return [{ ...parameter, style: "form", explode: split !== ",", schema }];
  if (!split || split === ",") return [{ ...parameter, style: "simple", explode: false, schema }];
  return [{ ...parameter, schema: withRule(TEXT, `Must be a list whose items split at "${split}"`) }];
}

function argumentsOf(context: OperationContext): Described[] {
  const inPath = new Set(context.template.variables.map(([name]) => name));
  return context.inputs.flatMap((input) => {
    const { kind } = input;
    if (kind === "header" || kind === "cookie") {
      return valuesOf(input, context).flatMap((value) => headerOf(value, kind, context));
    }
    if (kind !== "query" && (kind !== "param" || isFormParam(input, context))) return [];
    const sent = valuesOf(input, context).filter(({ name, spread }) => kind === "query" || spread || !inPath.has(name));
    return sent.flatMap((value) => queryOf(value, context));
  });
}

/** A `when` that asks for something to be absent has no parameter to show, so it becomes a rule. */
function conditionsOf(source: "query" | "header", expected: When["params"], context: OperationContext): Described[] {
  return Object.entries(expected ?? {}).flatMap(([name, value]): Described[] => {
    if (value === false) {
      const noun = source === "query" ? "query parameter" : "header";
      context.rules.push(`The ${noun} "${name}" must be absent`);
      return [];
    }
    const schema = value === true ? TEXT : enumOf([value]);
    return [{ name, in: source, required: true, schema }];
  });
}

function preconditionsOf(context: OperationContext): Described[] {
  if (!context.endpoint.spec.validators) return [];
  const names = ["If-Match", "If-None-Match", isGetOrHead(context) ? "If-Modified-Since" : "If-Unmodified-Since"];
  return names.map((name) => ({ name, in: "header", required: false, schema: TEXT }));
}

/** `formats` are the names that the URL may give for the types of its result. */
export function parametersOf(context: OperationContext, formats: readonly string[]): Described[] {
  const name = context.endpoint.settings.negotiation?.parameter;
  const { when } = context.endpoint.spec;
  const all = [
    ...argumentsOf(context),
    ...conditionsOf("query", when?.params, context),
    ...conditionsOf("header", when?.headers, context),
    ...preconditionsOf(context),
  ];
  if (name && formats.length) {
    const description = "The format of the answer. It outranks Accept";
    all.push({ name, in: "query", required: false, description, schema: { type: "string", enum: formats } });
  }
  // Several arguments may read one value, which must then do for them all.
  const keys = [...new Set(all.map(keyOf))];
  return keys.map((key) => joinReaders(all.filter((parameter) => keyOf(parameter) === key)));
}

function joinReaders(readers: readonly Described[]): Described {
  const fields = readers.map(({ schema, required }) => ({ name: "", schema, required: !!required }));
  const { schema, required } = joinFields([fields])[0]!;
  const styled = readers.find(({ style }) => style) ?? readers[0]!;
  return { ...styled, required, schema };
}
