// `page.size` beside a scalar `page` is a mistake, unless another argument of the route reads it.
import { isNestedKey } from "../binding/keys.ts";
import { isScalar, members, type Shape } from "../schema/shape.ts";
import type { Scope } from "./site.ts";

/** Records that an argument reads these names and the keys below them. With no `names` it may read any key. */
export function declareNames(scope: Scope, names: readonly string[] | undefined): void {
  scope.keyReaders ??= [];
  scope.keyReaders.push((key) => !names || names.some((name) => key === name || isNestedKey(key, name)));
}

/** Records what an argument of one name reads, and gives a test for the keys below that name that are its concern. */
export function compileNestedKeyTest(scope: Scope, name: string, shape: Shape): (key: string) => boolean {
  if (shape.preprocess || !members(shape).every(isScalar)) {
    declareNames(scope, [name]);
    return (key) => isNestedKey(key, name);
  }
  scope.keyReaders ??= [];
  const { keyReaders } = scope;
  keyReaders.push((key) => key === name);
  return (key) => isNestedKey(key, name) && !keyReaders.some((reads) => reads(key));
}
