// The parameters within a path: its variables, and the matrix variables that follow them.
import { anyOf, type Json, objectOf, TEXT } from "../schema/description/json.ts";
import { bound, matching, withRule } from "../schema/description/rules.ts";
import type { OperationContext } from "./context.ts";
import { isRequired } from "./inputs.ts";
import { joinFields, structureOf } from "./json_schema/fields.ts";
import type { Parameter } from "./types.ts";
import { type NamedValue, valuesOf } from "./values.ts";

type Described = Parameter<Json>;

function narrowed(schema: Json, expression: string, { components }: OperationContext): Json {
  const { type } = components.resolve(schema);
  const source = `^(?:${expression})$`;
  if (type === "string") return matching(schema, source);
  const digits = (type === "number" || type === "integer") && /^(\\d|\[0-9\])\+$/.test(expression);
  return digits ? bound({ ...schema, type: "integer" }, "minimum", 0) : withRule(schema, `Must match /${source}/`);
}

/** What the arguments that read a variable declare of it, or else text. */
function declaredSchema(readers: readonly NamedValue[], values: readonly NamedValue[]): Json {
  const [field] = joinFields([readers]);
  if (field) return field.schema;
  const record = values.find((value) => value.spread);
  return record?.schema.additionalProperties as Json | undefined ?? TEXT;
}

function anyItemOf(list: Json, { components }: OperationContext): Json {
  const { items, prefixItems = [] } = components.resolve(list);
  return anyOf(typeof items === "object" ? [...prefixItems, items] : prefixItems);
}

function variableOf(
  name: string,
  expression: string | undefined,
  values: readonly NamedValue[],
  context: OperationContext,
): Described {
  const parameter = { name, in: "path", required: true } as const;
  const readers = values.filter((value) => value.name === name && !value.spread);
  const declared = declaredSchema(readers, values);
  const isList = structureOf(declared, context.components) !== "scalar";
  const split = isList ? readers[0]?.split : undefined;
  if (split === ",") return { ...parameter, style: "simple", explode: false, schema: declared };

  // No style joins items with anything but a comma, so one item is all that a client can send.
  const single = isList ? anyItemOf(declared, context) : declared;
  const schema = expression ? narrowed(single, expression, context) : single;
  const spansSegments = context.endpoint.pattern!.variables.get(name)!.many;
  if (!spansSegments) return { ...parameter, description: split ? `Items split at "${split}"` : undefined, schema };

  // A client escapes a value's slashes, and an escaped one is refused here.
  const description = "One segment. Further segments may follow it, which OpenAPI has no way to describe";
  return { ...parameter, description, schema: schema.type === "string" ? matching(schema, "^[^/]*$") : schema };
}

/** A path parameter cannot be optional, so a segment's optional matrix variables are the fields of one object. */
function matrixOf(values: readonly NamedValue[], freeName: (name: string) => string): Described[] {
  const fields = joinFields([values.filter(({ spread }) => !spread)]);
  const rest = values.find(({ spread }) => spread)?.schema.additionalProperties;
  const common = { in: "path", required: true, style: "matrix" } as const;
  const own = fields.filter(({ name, required }) => required && freeName(name) === name);
  const others = fields.filter((field) => !own.includes(field));
  const parameters = own.map(({ name, schema }): Described => ({ name, ...common, explode: false, schema }));
  if (!others.length && !rest) return parameters;
  return [...parameters, { name: freeName("matrix"), ...common, explode: true, schema: objectOf(others, rest) }];
}

/** The path with its matrix variables, and its parameters. `undefined` where it lacks a variable that is required. */
export function pathOf(context: OperationContext): { path: string; parameters: Described[] } | undefined {
  const { template, inputs } = context;
  const names = new Set(template.variables.map(([name]) => name));
  const values = inputs.filter(({ kind }) => kind === "path" || kind === "param").flatMap((input) => {
    if (input.kind === "path") return valuesOf(input, context);
    return valuesOf(input, { ...context, rules: [] }).filter(({ name, spread }) => !spread && names.has(name));
  });
  const isAbsent = (name: string | undefined): boolean => !!name && !names.has(name);
  const lacksVariable = values.some(({ name, required, spread }) => required && !spread && !names.has(name));
  const lacksSegment = inputs.some((it) => it.kind === "matrix" && isAbsent(it.options.of) && isRequired(it));
  if (lacksVariable || lacksSegment) return;
  const parameters = template.variables.map(([name, expression]) => variableOf(name, expression, values, context));

  const segments = template.path.split("/");
  const segmentOf = (of: string | undefined): number =>
    of === undefined ? segments.length - 1 : segments.findIndex((segment) => segment.includes(`{${of}}`));
  const freeName = (name: string, count = 1): string => {
    const tried = count > 1 ? name + count : name;
    return parameters.some((parameter) => parameter.name === tried) ? freeName(name, count + 1) : tried;
  };
  const path = segments.map((segment, index) => {
    const readers = inputs.filter(({ kind, options }) => kind === "matrix" && segmentOf(options.of) === index);
    const added = matrixOf(readers.flatMap((input) => valuesOf(input, context)), freeName);
    parameters.push(...added);
    return segment + added.map(({ name }) => `{${name}}`).join("");
  });
  return { path: path.join("/"), parameters };
}
