// Makes requests from an OpenAPI document alone, as a client that has never seen the app would.
import fc from "fast-check";

const ANYTHING = fc.oneof(fc.boolean(), fc.integer());
const KEY = fc.stringMatching(/^k[a-z]{3}\d$/);

function textOf(schema) {
  const { format, pattern, minLength = 1, maxLength = minLength + 8, contentMediaType: type = "" } = schema;
  if (format === "binary") return fc.string({ minLength: 1 }).map((text) => new File([text], "a.txt", { type }));
  if (schema.contentEncoding === "base64") return fc.base64String({ minLength: 4 });
  if (format === "date-time") {
    return fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }).map((date) => date.toISOString());
  }
  // A blank stands for no value, and a URL cannot hold a segment of dots.
  const text = pattern ? fc.stringMatching(new RegExp(pattern)) : fc.string({ minLength, maxLength });
  return text.filter((it) => /[^\s.]/.test(it) && it.trim() === it);
}

/** Values that a schema allows. Optional parts are left out past some depth, so that recursion ends. */
export function valueOf(schema = {}, document, depth = 0) {
  const inner = (child) => valueOf(child, document, depth + 1);
  const { $ref, anyOf = schema.oneOf, allOf, ...own } = schema;
  if ($ref) return valueOf({ ...document.components.schemas[$ref.split("/").pop()], ...own }, document, depth);
  if (anyOf) return fc.oneof(...anyOf.map((option) => valueOf({ ...option, ...own }, document, depth)));
  if (allOf) return valueOf(Object.assign({}, ...allOf, own), document, depth);
  if ("const" in schema || schema.enum) return fc.constantFrom(...schema.enum ?? [schema.const]);
  const min = schema.minimum ?? (schema.exclusiveMinimum ?? -1e9) + 1;
  const max = schema.maximum ?? (schema.exclusiveMaximum ?? 1e9) - 1;
  switch (schema.type) {
    case "null":
      return fc.constant(null);
    case "boolean":
      return fc.boolean();
    case "integer":
      return fc.integer({ min, max });
    case "number":
      return fc.double({ min, max, noNaN: true });
    case "string":
      return schema.contentSchema ? inner(schema.contentSchema).map((it) => JSON.stringify(it)) : textOf(schema);
    case "array": {
      if (schema.prefixItems) return fc.tuple(...schema.prefixItems.map(inner));
      // No style can write an empty list.
      const lengths = { minLength: schema.minItems || 1, maxLength: schema.maxItems ?? (schema.minItems ?? 0) + 3 };
      return (schema.uniqueItems ? fc.uniqueArray : fc.array)(inner(schema.items), lengths);
    }
    case "object": {
      const { properties = {}, required = [], additionalProperties: rest } = schema;
      const names = [...new Set([...required, ...depth < 4 ? Object.keys(properties) : []])];
      const fields = Object.fromEntries(names.map((name) => [name, inner(properties[name] ?? rest)]));
      const others = rest && !schema.propertyNames ? fc.dictionary(KEY, inner(rest), { maxKeys: 2 }) : fc.constant({});
      return fc.tuple(others, fc.record(fields, { requiredKeys: required })).map((all) => Object.assign({}, ...all))
        .filter((value) => Object.keys(value).length >= (schema.minProperties ?? 0));
    }
    default:
      return ANYTHING;
  }
}

const isNested = (value) => typeof value === "object" && !(value instanceof Blob);
const encode = (value) => [value].flat().map(encodeURIComponent).join(",");

function deep(name, value) {
  return isNested(value) ? Object.entries(value).flatMap(([key, it]) => deep(`${name}[${key}]`, it)) : [[name, value]];
}

function pairsOf(name, value, { style = "form", explode = style === "form" } = {}) {
  if (style === "deepObject" || !isNested(value)) return deep(name, value);
  if (!Array.isArray(value)) return Object.entries(value).flatMap(([key, field]) => pairsOf(key, field));
  if (explode) return value.map((item) => [name, item]);
  return [[name, value.join({ form: ",", pipeDelimited: "|", spaceDelimited: " " }[style])]];
}

function xmlOf(name, value) {
  if (!isNested(value)) {
    return `<${name}>${`${value}`.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)}</${name}>`;
  }
  const children = Object.entries(value).map(([key, child]) => xmlOf(Array.isArray(value) ? "item" : key, child));
  return `<${name}>${children.join("")}</${name}>`;
}

function bodyOf(type, { schema, encoding = {} }, value) {
  if (/json$/.test(type) && !(value instanceof Blob)) return JSON.stringify(value);
  if (schema.xml) return xmlOf(schema.xml.name, value);
  if (!/form/.test(type)) return value instanceof Blob ? value : `${value}`;
  const form = type.startsWith("multipart") ? new FormData() : new URLSearchParams();
  for (const [name, field] of Object.entries(value)) {
    const isObject = isNested(field) && !Array.isArray(field);
    const { contentType } = encoding[name] ?? { contentType: isObject && "application/json" };
    if (contentType === "application/json") {
      const text = JSON.stringify(field);
      form.append(name, form instanceof FormData ? new Blob([text], { type: contentType }) : text);
    } else {
      for (const [key, item] of pairsOf(name, field, encoding[name])) form.append(key, item);
    }
  }
  return form;
}

function build(server, path, method, values, sent, accept, requirement) {
  const headers = new Headers(accept ? { accept } : {});
  if (requirement.bearer) headers.set("authorization", "Bearer demo");
  const [query, cookies] = [[], []];
  for (const [parameter, value] of values.filter(([, value]) => value !== undefined)) {
    const { name, style, explode } = parameter;
    const pairs = (it) => it.map(([key, item]) => `${encode(key)}=${encode(item)}`);
    if (parameter.in === "query") query.push(...pairs(pairsOf(name, value, parameter)));
    else if (parameter.in === "cookie") cookies.push(...pairs(pairsOf(name, value, parameter)));
    else if (parameter.in === "header") headers.set(name, [value].flat().join(","));
    else if (style !== "matrix") path = path.replace(`{${name}}`, () => encode(value));
    else {path = path.replace(`{${name}}`, () =>
        ["", ...pairs(explode ? Object.entries(value) : [[name, value]])].join(";"));}
  }
  if (cookies.length) headers.set("cookie", cookies.join("; "));
  const body = sent && bodyOf(...sent);
  if (sent && !(body instanceof FormData)) headers.set("content-type", sent[0].replace("*/*", "a/b").replace("*", "b"));
  const url = `http://localhost${server.replace(/\/$/, "")}${path}?${query.join("&")}`;
  return new Request(url, { method: method.toUpperCase(), headers, body });
}

/** Requests that an operation allows. */
export function requestsOf(document, path, method) {
  const { parameters = [], requestBody, responses, security = [] } = document.paths[path][method];
  const maybe = (arbitrary, required) => required ? arbitrary : fc.option(arbitrary, { nil: undefined, freq: 2 });
  const values = parameters.map((it) => maybe(valueOf(it.schema, document), it.required).map((value) => [it, value]));
  const bodies = Object.entries(requestBody?.content ?? {}).map(([type, media]) =>
    valueOf(media.schema, document).map((value) => [type, media, value])
  );
  const offers = Object.keys(Object.entries(responses).find(([status]) => status < "300")?.[1].content ?? {});
  return fc.tuple(
    fc.tuple(...values),
    bodies.length ? maybe(fc.oneof(...bodies), requestBody.required) : fc.constant(undefined),
    fc.constantFrom(undefined, ...offers),
    fc.constantFrom(...security.length ? security : [{}]),
  ).map((chosen) => build(document.servers[0].url, path, method, ...chosen));
}
