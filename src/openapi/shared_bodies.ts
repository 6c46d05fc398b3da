// A body that several media types carry gets one component. Generated clients then have one type for it, where orval
// would see a union of two, and send neither of them.
import { type Json, sameButForXml } from "../schema/description/json.ts";
import { pascalCase } from "./context.ts";
import type { JsonSchema, Media, OpenApiDocument, Operation } from "./types.ts";

function nameOf({ operationId }: Operation, method: string, path: string): string {
  return `${pascalCase(operationId ?? `${method} ${path}`)}Body`;
}

function hasParts({ properties, additionalProperties, items, anyOf, oneOf, allOf }: Json): boolean {
  return [properties, additionalProperties, items, anyOf, oneOf, allOf].some(Boolean);
}

/** Changes the document, which must be finished and the caller's own. */
export function shareBodies({ paths, components }: OpenApiDocument): void {
  const schemas = components.schemas as Record<string, JsonSchema>;

  function share(all: readonly Media<Json>[], stem: string): void {
    const first = all[0]?.schema;
    if (!first || first.$ref || !hasParts(first)) return;
    const equals = all.filter(({ schema }) => schema && sameButForXml(schema, first));
    if (equals.length < 2) return;

    let name = stem;
    for (let count = 2; name in schemas; count++) name = stem + count;
    schemas[name] = equals.find(({ schema }) => schema!.xml)?.schema ?? first;
    for (const media of equals) {
      Object.assign(media, { schema: { $ref: `#/components/schemas/${name}`, ...rootOf(media.schema!) } });
    }
  }

  for (const [path, { "x-oai-additionalOperations": others, ...item }] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries({ ...item, ...others })) {
      share(Object.values(operation.requestBody?.content ?? {}), nameOf(operation, method.toLowerCase(), path));
    }
  }
}

/** A reference to XML's schema still names its root element. */
function rootOf({ xml }: Json): Json {
  return xml ? { xml } : {};
}
