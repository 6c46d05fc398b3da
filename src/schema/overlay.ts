import { isScalar, lazy, type LazyShape, resolveShape, type Shape } from "./shape.ts";

/** Gives the shape for a place where the output has no structure. */
type Fill = (output: Shape, input: Shape) => Shape;

function keepFields(output: Shape, input: Shape): Shape {
  const hasFields = !isScalar(input) && (input.type !== "unknown" || input.transform);
  return hasFields ? input : output;
}

/** Where the last schema of a pipe says nothing of a place, what the one before it has dropped stays dropped. */
export function overlay(outputRoot: Shape, inputRoot: Shape, fill: Fill = keepFields): Shape {
  // Recursion must come back to the same shape, or each new path through a tree would compile another.
  const known = new Map<unknown, Map<unknown, LazyShape>>();

  function merge(output: Shape, input: Shape | undefined): Shape {
    if (!input) return output;
    const merged = mergeStructure(output, input);
    return input.transformed ? { ...merged, transformed: true } : merged;
  }

  function mergeStructure(output: Shape, input: Shape): Shape {
    if (output.type === "unknown") return output.transform || output.resolve ? output : fill(output, input);
    if (output.type === "lazy") {
      const pairs = known.get(output.get) ?? new Map<unknown, LazyShape>();
      const key = input.type === "lazy" ? input.get : input;
      known.set(output.get, pairs.set(key, pairs.get(key) ?? lazy(() => merge(output.get(), input))));
      return { ...output, ...pairs.get(key) };
    }
    const other = resolveShape(input);
    if (output.type === "union" && other.type === "union" && output.options.length === other.options.length) {
      return { ...output, options: output.options.map((option, index) => merge(option, other.options[index])) };
    }
    if (!("rest" in output && "rest" in other)) return output;
    const rest = output.rest && merge(output.rest, other.rest);
    if (output.type !== "object" || other.type !== "object") return { ...output, rest } as Shape;
    const fields = [...output.fields].map(([name, field]) => [name, merge(field, other.fields.get(name))] as const);
    return { ...output, fields: new Map(fields), rest };
  }
  return merge(outputRoot, inputRoot);
}
