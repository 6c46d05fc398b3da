// A user who compiles with `declaration: true` must be able to name every type that one of ours leads to.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { root, systemTest } from "../servers.js";
import { runtime } from "../support.js";

/** What the compiler knows of some entry files. */
function analyse(files) {
  const ts = createRequire(import.meta.url)("typescript");
  const options = { module: ts.ModuleKind.NodeNext, allowImportingTsExtensions: true, noLib: true, types: [] };
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const resolve = (symbol) => symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));

  /** The symbols that a declaration's types refer to. Bodies, values and private members are no part of those. */
  function referencesIn(node, found = []) {
    if (ts.isBlock(node) || (node.name && ts.isPrivateIdentifier(node.name))) return found;
    const heritage = ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
    const name = node.typeName ?? node.exprName ?? heritage;
    if (name) found.push(resolve(checker.getSymbolAtLocation(name)));
    if (ts.isComputedPropertyName(node)) found.push(checker.getTypeAtLocation(node.expression).symbol);
    ts.forEachChild(node, (child) => void (child !== node.initializer && referencesIn(child, found)));
    return found;
  }

  /** The compiler spells out an alias that its file keeps to itself, and refers to anything else by name. */
  function needsName(symbol, file) {
    if (symbol.flags & (ts.SymbolFlags.TypeParameter | ts.SymbolFlags.FunctionScopedVariable)) return false;
    return !(symbol.flags & ts.SymbolFlags.TypeAlias) || exportsOf(file).includes(symbol);
  }

  return { publicIn: (file) => exportsOf(file).map(resolve), referencesIn, needsName };
}

// The compiler's verdict is the same on every runtime, and Deno alone cannot `require` it.
if (runtime === "node") {
  systemTest("every type that an export leads to is exported too", [], () => {
    const { exports } = JSON.parse(readFileSync(join(root, "deno.json"), "utf8"));
    const entries = Object.values(exports).map((file) => join(root, file));
    const { publicIn, referencesIn, needsName } = analyse(entries);
    const gaps = [];
    for (const entry of entries) {
      const named = new Set([...publicIn(join(root, "mod.ts")), ...publicIn(entry)]);
      const reached = new Set(named);
      for (const symbol of reached) {
        for (const declaration of symbol?.declarations ?? []) {
          const file = declaration.getSourceFile().fileName;
          if (file.includes("/node_modules/")) continue;
          for (const next of referencesIn(declaration)) reached.add(next);
          if (named.has(symbol) || !needsName(symbol, file)) continue;
          named.add(symbol);
          gaps.push(`${relative(root, entry)} must export ${symbol.name} from ${relative(root, file)}`);
        }
      }
      // What the root lacks, every subpath lacks.
      if (entry === entries[0]) assert.deepEqual(gaps, []);
    }
    assert.deepEqual(gaps, []);
  });
}
