// Each generator: how it is run, and how its client makes a call, as TypeScript that must compile.

/** A value as the TypeScript that makes it. */
function source(value) {
  if (value instanceof File) return `new File(["in ${value.name}"], "${value.name}", { type: "${value.type}" })`;
  if (Array.isArray(value)) return `[${value.map(source).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{ ${entries.map(([key, field]) => `"${key}": ${source(field)}`).join(", ")} }`;
}

const heyApi = {
  program: "openapi-ts",
  args: ["--input", "./openapi.json", "--output", "api", "--no-log-file"],
  head: `import * as api from "./api/index.ts";
    async function events(stream: AsyncIterable<{ n: number; at: string }>) {
      const all = [];
      for await (const event of stream) all.push(event);
      return all;
    }`,
  call({ id, path, query, headers, body, read }) {
    const retries = read === "events" ? 1 : undefined;
    const answer = `api.${id}(${source({ path, query, headers, body, sseMaxRetryAttempts: retries })})`;
    if (read === "events") return `${answer}.then(({ stream }) => events(stream))`;
    if (read === "status") return `${answer}.then(({ response }) => response?.status)`;
    if (read === "blob") return `${answer}.then(({ data }) => data?.text())`;
    return `${answer}.then(({ data, error }) => data ?? error)`;
  },
};

const orval = {
  program: "orval",
  args: [],
  files: {
    "orval.config.mjs": `export default { api: {
      input: "./openapi.json",
      output: { target: "api.ts", client: "fetch", baseUrl: { getBaseUrlFromSpecification: true } },
    } };`,
  },
  head: `import * as api from "./api.ts";
    const lines = async (stream: Response) => (await stream.text()).trim().split("\\n").map((line) => JSON.parse(line));`,
  call({ id, path = {}, query, headers, body, read }) {
    const sent = read === "stream" ? { accept: "application/x-ndjson" } : headers;
    const init = sent && { headers: Object.entries(sent).map(([name, value]) => [name, `${value}`]) };
    const args = [...Object.values(path), body, query, init].filter((arg) => arg !== undefined);
    const answer = `api.${id}(${args.map(source).join(", ")})`;
    if (read === "status") return `${answer}.then(({ status }) => status)`;
    if (read === "blob") return `${answer}.then((answer) => answer.status === 200 ? answer.data.text() : "")`;
    if (read === "stream") return `${answer}.then((answer) => "stream" in answer ? lines(answer.stream) : [])`;
    return `${answer}.then(({ data }) => data)`;
  },
};

/** openapi-fetch has only the document's types, so a call names whatever is not JSON or the default style. */
function optionsFor({ parameters = [], requestBody }, read) {
  const [type = "application/json"] = Object.keys(requestBody?.content ?? {});
  const options = [];
  if (type === "multipart/form-data") options.push("bodySerializer: (body) => fill(new FormData(), body)");
  else if (type !== "application/json") {
    const serialized = type.endsWith("urlencoded") ? "fill(new URLSearchParams(), body)" : "body";
    options.push(`headers: { "content-type": "${type}" }`, `bodySerializer: (body) => ${serialized}`);
  }
  const isSpread = parameters.some(({ style, schema }) => style === "form" && schema.type === "object");
  if (isSpread) options.push(`querySerializer: { object: { style: "form", explode: true } }`);
  if (read === "text" || read === "blob") options.push(`parseAs: "${read}"`);
  return options;
}

const openapiFetch = {
  program: "openapi-typescript",
  // The package's command makes a file a string, and a field with a default required.
  files: {
    "generate.mjs": `import { readFileSync, writeFileSync } from "node:fs";
      import openapiTS, { astToString } from "openapi-typescript";
      import ts from "typescript";
      const transform = ({ format }) => format === "binary" ? ts.factory.createTypeReferenceNode("Blob") : undefined;
      const types = await openapiTS(readFileSync("openapi.json", "utf8"), { transform, defaultNonNullable: false });
      writeFileSync("api.d.ts", astToString(types));`,
  },
  script: "generate.mjs",
  head: `import createClient from "openapi-fetch";
    import type { paths } from "./api.d.ts";
    import document from "./openapi.json" with { type: "json" };
    const api = createClient<paths>({ baseUrl: document.servers[0].url });
    function fill<T extends { append(name: string, value: never): void }>(form: T, body: object = {}): T {
      for (const [name, field] of Object.entries(body)) {
        for (const item of [field].flat()) {
          form.append(name, (typeof item === "string" || item instanceof Blob ? item : JSON.stringify(item)) as never);
        }
      }
      return form;
    }`,
  call({ path, query, headers: header, body, read }, { method, template, operation }) {
    const options = [`params: ${source({ path, query, header })}`, ...optionsFor(operation, read)];
    if (body !== undefined) options.push(`body: ${source(body)}`);
    const answer = `api.${method.toUpperCase()}("${template}", { ${options.join(", ")} })`;
    if (read === "status") return `${answer}.then(({ response }) => response.status)`;
    if (read === "blob") return `${answer}.then(({ data }) => data?.text())`;
    return `${answer}.then(({ data, error }) => data ?? error)`;
  },
};

/** `cannot` names the calls that a client has no means to make, whatever the document says. */
export const clients = {
  "@hey-api/openapi-ts": { ...heyApi, cannot: [] },
  orval: { ...orval, cannot: ["readEvents"] },
  "openapi-fetch": { ...openapiFetch, cannot: ["readEvents"] },
};
