// A server package compiles its declarations, and a front end gets its types from them alone.
import assert from "node:assert/strict";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execute, findProgram, root, systemTest } from "../servers.js";
import { runtime } from "../support.js";

const DATABASE = `
  /// <reference types="node" />
  export interface Row { id: number; born: Date; team: Team; avatar: Buffer; save(): void }
  export type Team = { name: string };
  export class Database { find(id: number): Promise<Row>; rows(): AsyncIterable<Row> }`;

const SERVER = `
  import type { Database } from "database";
  import * as v from "valibot";
  import * as h from "handspring";

  const db = h.service<Database>("db");
  const Gone = h.problem(410, "/problems/gone", { members: v.object({ since: v.date() }) });
  const player = h.derive({ db, id: h.path(v.number()) }, ({ db, id }) => db.find(id), { throws: [Gone] });
  const audit = h.interceptor({ args: { db }, before() {} });
  const Change = v.object({ name: v.string(), born: v.optional(v.date()) });

  type Tree = { name: string; kids: Tree[] };
  declare const tree: Tree;

  export const routes = [
    h.group("/players", { interceptors: [audit], use: [h.provide(db, null!)] }, [
      h.get("/", { args: { db } }, ({ db }) => db.rows()),
      h.get("/:id", { args: { player } }, ({ player }) => player),
      h.put("/:id", { args: { player, change: h.body(Change) } }, ({ player }) => h.reply(player.team, { status: 202 })),
    ]),
    h.get("/tree", () => tree),
  ];`;

const FRONT_END = `
  import { createClient, unwrap } from "handspring/client";
  import type { routes } from "server";

  const api = createClient<typeof routes>();
  const answer = await api["/players/:id"].get({ path: { id: 7 } });
  export const player = unwrap(answer);
  export const since = !answer.ok && answer.error.type === "/problems/gone" ? answer.error.since : undefined;
  export const rows = await unwrap(api["/players"].get());
  export const deep = (await unwrap(api["/tree"].get())).kids[0]!.kids[0]!.kids[0]!.name;
  export const put = api["/players/:id"].put;

  api["/players/:id"].get({ path: { id: "7" } });
  api["/players/:id"].put({ path: { id: 7 } });
  api["/players/:id"].put({ path: { id: 7 }, body: { name: "Ada", bron: new Date() } });
  api["/player/:id"].get({ path: { id: 7 } });
  api["/tree"].post();`;

const MESSAGES = [
  /^Type 'string' is not assignable to type 'number'/,
  /Property 'body' is missing/,
  /'bron' does not exist in type '\{ name: string; born\?: Date/,
  /Did you mean '\/players\/:id'/,
  /^Property 'post' does not exist/,
];
const LONGEST_MESSAGE = 400;

const MISTAKEN_SERVER = `
  import * as v from "valibot";
  import { body, get, path } from "handspring";
  export const members = [get("/members", { args: { team: path(), sent: body(v.object({ a: v.date() })) } }, () => {})];`;

const FLAGS = ["--strict", "--target", "es2023", "--module", "nodenext", "--skipLibCheck"];
const EMIT = ["--declaration", "--emitDeclarationOnly"];

function write(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
}

function link(folder, ...names) {
  for (const name of names) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name));
  }
}

async function tsc(cwd, ...args) {
  const { code, output } = await execute(findProgram("tsc"), args, { cwd });
  assert.equal(code, 0, output);
}

/** Leaves the server's declarations where the front end finds them, and none of the server's own packages. */
async function buildServer(workspace) {
  const handspring = join(workspace, "node_modules/handspring");
  await tsc(
    root,
    ...EMIT,
    "--noEmit",
    "false",
    "--noCheck",
    "--rootDir",
    ".",
    "--outDir",
    join(handspring, "dist/types"),
  );
  cpSync(join(root, "package.json"), join(handspring, "package.json"));
  link(workspace, "valibot", "@standard-schema/spec");

  const server = join(workspace, "server");
  write(join(server, "package.json"), { type: "module" });
  write(join(server, "index.ts"), SERVER);
  write(join(server, "node_modules/database/index.d.ts"), DATABASE);
  write(join(server, "node_modules/database/package.json"), { type: "module", types: "index.d.ts" });
  link(server, "@types/node");
  const published = join(workspace, "front/node_modules/server");
  await tsc(server, ...FLAGS, ...EMIT, "--outDir", published, "index.ts");
  write(join(published, "package.json"), { type: "module", types: "index.d.ts" });
  rmSync(server, { recursive: true });
  return readFileSync(join(published, "index.d.ts"), "utf8");
}

/** What an editor would show for a file: the type of each export, and each error, those in declarations too. */
function inspect(file) {
  const ts = createRequire(import.meta.url)("typescript");
  const options = { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const show = (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const ours = program.getSourceFiles().filter(({ fileName }) =>
    !fileName.startsWith(realpathSync(join(root, "node_modules")))
  );
  const diagnostics = ours.flatMap((source) => program.getSemanticDiagnostics(source));
  return {
    hovers: Object.fromEntries(exported.map((symbol) => [symbol.name, show(checker.getTypeOfSymbol(symbol))])),
    errors: diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
  };
}

// The compiler's verdict is the same on every runtime.
if (runtime === "node") {
  systemTest("a front end gets plain types and short errors, without the server's packages", ["tsc"], async () => {
    const workspace = mkdtempSync(join(tmpdir(), "handspring-"));
    try {
      const declarations = await buildServer(workspace);
      assert.doesNotMatch(declarations, /database|"node"|\bany\b/i);
      write(join(workspace, "front/package.json"), { type: "module" });
      write(join(workspace, "front/main.ts"), FRONT_END);
      write(join(workspace, "front/members.ts"), MISTAKEN_SERVER);

      const { hovers, errors } = inspect(join(workspace, "front/main.ts"));
      const player =
        '{ id: number; born: string; team: { name: string; }; avatar: { type: "Buffer"; data: number[]; }; }';
      const { put, ...data } = hovers;
      assert.deepEqual(data, { player, since: "string | undefined", rows: `AsyncIterable<${player}>`, deep: "string" });
      assert.match(put, /^\(input: \{ .*body: \{ name: string; born\?: Date \| undefined; \}/);
      assert.match(put, /\{ ok: true; status: 202; data: \{ name: string; \}; response: Response; \}/);

      assert.equal(errors.length, MESSAGES.length, errors.join("\n"));
      for (const [index, message] of errors.entries()) {
        assert.match(message, MESSAGES[index]);
        assert.ok(message.length < LONGEST_MESSAGE, message);
      }
      assert.deepEqual(inspect(join(workspace, "front/members.ts")).errors, [
        `Argument of type '"/members"' is not assignable to parameter of type ` +
        `'"a pattern with :team. If its group has that, add: satisfies Route<'team'>[]"'.`,
      ]);
    } finally {
      rmSync(workspace, { recursive: true });
    }
  });
}
