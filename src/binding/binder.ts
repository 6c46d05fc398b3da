// This folder turns what a client sent as text into the typed, nested value that a schema declares, and validates it.
// A source's fields become a tree of nodes (`sources.ts`), which is bound by the schema's shape and then handed to the
// schema itself (`validator.ts`). This file picks the way to bind each kind of shape.
import { compiler, isList, members, type ResolvedShape } from "../schema/shape.ts";
import type { Bind, Binder, BindOptions } from "./context.ts";
import { customScalar } from "./conversions.ts";
import { isBinary, withJsonText, withJsonValues } from "./json/embedded.ts";
import { compileScalar, withNamelessFiles } from "./leaves.ts";
import { compileList } from "./lists.ts";
import { withoutNesting } from "./mismatch.ts";
import { compileObject } from "./objects.ts";
import { createPassedOn } from "./passed_on.ts";
import { withPreprocess } from "./preprocess.ts";
import { compileMap } from "./records.ts";
import type { Scalar } from "./scalars.ts";
import { compileUnion } from "./unions.ts";
import { compileUnknown } from "./untyped.ts";

/** A conversion of the user's gets any string, and no other JSON value. */
function compileCustom(shape: ResolvedShape, custom: Scalar): Bind {
  const bind = withoutNesting(shape, compileScalar(shape, custom));
  return withJsonValues(shape, bind, (value) => typeof value === "string");
}

/** `passedOn` is given the conversions for what a user's preprocessing passes on, which run during validation. */
export function createBinder(options: BindOptions, passedOn = createPassedOn()): Binder {
  const { conversions } = options;

  function compileByType(shape: ResolvedShape, name: string): Bind {
    if (isList(shape)) return compileList(shape, name, binder);
    if (shape.type === "object") return compileObject(shape, name, binder);
    if (shape.type === "map") return compileMap(shape, name, binder);
    if (shape.type === "union") return compileUnion(shape, name, binder);
    if (shape.type === "unknown") return compileUnknown(name, binder);
    return compileScalar(shape);
  }

  function compileDeclared(shape: ResolvedShape, name: string): Bind {
    // A list's conversion is for its items.
    const custom = isList(shape) ? undefined : customScalar(conversions, shape, name);
    if (custom) return compileCustom(shape, custom);
    const bindByType = compileByType(shape, name);
    const bindText = members(shape).every(isBinary) ? withNamelessFiles(bindByType) : bindByType;
    const bindJson = withJsonValues(shape, withoutNesting(shape, bindText));
    return withJsonText(shape, bindJson, binder);
  }

  const compile = compiler((shape, name: string): Bind => {
    return withPreprocess(shape, name, compileDeclared(shape, name), binder, passedOn);
  });
  // A name keeps only as much as a conversion could match, so that a recursive shape has few of them.
  const longestField = Math.max(1, ...conversions.map(({ field = "" }) => field.split(".").length));
  const binder: Binder = {
    ...options,
    compile: (shape, name) => compile(shape, name.split(".").slice(-longestField).join(".")),
  };
  return binder;
}
