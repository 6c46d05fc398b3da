// valibot's wrappers and pipes keep their schemas in closures, where a changed copy cannot reach. So the schemas
// themselves get a hook on `~run`. It acts only on a config that carries our frame, and is inert for everyone else.
import type { Schema } from "../../shape.ts";
import { inBatches, needsBatches } from "../../supervision/collections.ts";
import { andThen, markHandled } from "../../supervision/promises.ts";
import { Refusal } from "../../supervision/refusal.ts";
import {
  convertPassedOn,
  limitIssues,
  type ResultFormat,
  type Role,
  rootFrame,
  SKIPPED,
  supervise,
} from "../../supervision/supervisor.ts";
import type { Result, Validate, ValidateOptions } from "../interface.ts";
import type { Config, Dataset, Issue, Runner, Step } from "./steps.ts";
import { CONTAINER, findUnawaited, isFlat, isLeaf, memberSteps, otherSteps, takesAnything, targetOf } from "./steps.ts";

export const NOT_AN_OBJECT = "Expected an object, not an array";

/** The value for which a hook gives back its config, which is the one way to learn the global settings. */
const CONFIG_REQUEST = Symbol("config");

const RESULT_FORMAT: ResultFormat<Dataset> = {
  countIssues: ({ issues }) => issues?.length ?? 0,
  copy: (dataset) => ({
    ...dataset,
    issues: dataset.issues?.map((issue) => ({ ...issue, path: issue.path?.slice() })),
  }),
  skip: (value, isFirst) => isFirst ? refusal(value, "validation", SKIPPED) : { value, typed: false },
};

function refusal(value: unknown, kind: string, message: string): Dataset {
  return { value, typed: false, issues: [{ kind, message }] };
}

function limitingIssues(run: Runner): Runner {
  return function ({ issues, ...rest }, config) {
    let limited = issues && limitIssues(issues);
    const get = (): Issue[] | undefined => limited;
    const set = (first?: Issue[]): void => {
      limited = first && limitIssues(first);
    };
    return run.call(this, Object.defineProperty(rest, "issues", { get, set, enumerable: true }), config);
  };
}

function batching(run: Runner): Runner {
  return function (dataset, config) {
    if (!needsBatches(this.type, dataset.value)) return run.call(this, dataset, config);
    const whole: Dataset = { value: undefined, typed: true };
    const output = inBatches(dataset.value, async (batch, offset) => {
      if (whole.issues && config.abortEarly) return;
      const { value, typed, issues = [] } = await run.call(this, { value: batch }, config);
      whole.typed &&= typed;
      for (const issue of issues) {
        const [first] = issue.path ?? [];
        if (first && this.type === "array") issue.path![0] = { ...first, key: Number(first.key) + offset };
        whole.issues ??= [];
        whole.issues.push(issue);
      }
      return value;
    });
    return Promise.resolve(output).then((value) => ({ ...whole, value }));
  };
}

/** Hooks what a lazy schema's getter gives, which may be new each time. */
function following(step: Step, run: Runner): Runner {
  const hooked = (found: Step): Step => {
    addHooks(found);
    return found;
  };
  const getter = (input: unknown): Step | Promise<Step> => andThen(step.getter!(input), hooked);
  if (String(run).includes("getter")) return (dataset, config) => run.call({ ...step, getter }, dataset, config);

  // A wrapper calls the getter out of reach. The schema that it gives is hooked beforehand, if it is always the same.
  let isStable: boolean | undefined;
  return (dataset, config) => {
    if (isStable === undefined) {
      const found = markHandled(getter(dataset.value));
      isStable = !(found instanceof Promise) && !step.getter!.length && found === getter(dataset.value);
    }
    return run.call(step, dataset, isStable ? config : { ...config, abortEarly: true });
  };
}

function adapt(step: Step, run: Runner): Runner {
  if (step.kind !== "schema") return limitingIssues(run);
  if (step.pipe) return run;
  if (step.getter) return following(step, run);
  // A fallback stands for the whole collection, and not for a batch.
  return step.async && !("fallback" in step) ? batching(run) : run;
}

function hookOf(step: Step, original: Runner): Runner {
  const run = adapt(step, original);
  const takesObject = step.kind === "schema" && /object|record/.test(step.type);
  const hasSteps = !isLeaf(step);
  const role: Role = {
    isContainer: !step.pipe && CONTAINER.test(step.type),
    isUnion: step.type === "union" || step.type === "variant" || step.type === "intersect",
    isMemoized: !!step.getter,
  };
  return function (dataset, config) {
    if (dataset.value === CONFIG_REQUEST) return { value: CONFIG_REQUEST, config };
    const parent = config?.["~frame"];
    if (!parent) return original.call(this, dataset, config);
    if (step.kind !== "schema") return run.call(this, dataset, config);
    const pipe = config["~pipe"];
    const followsPreprocessing = pipe && takesAnything(pipe) && step === targetOf(pipe);
    const value = followsPreprocessing ? convertPassedOn(parent, pipe, dataset.value) : dataset.value;
    return supervise(RESULT_FORMAT, role, parent, value, (frame) => {
      if (value instanceof Refusal) return refusal(dataset.value, "schema", value.message);
      dataset.value = value;
      const isMistaken = takesObject && config["~refusesArrays"] && Array.isArray(dataset.value);
      if (isMistaken) return refusal(dataset.value, "schema", NOT_AN_OBJECT);
      return run.call(this, dataset, hasSteps ? { ...config, "~frame": frame, "~pipe": step.pipe && step } : config);
    });
  };
}

function addHooks(step: Step, evenIfLeaf?: boolean): void {
  const { owner, original = step["~run"] } = step["~run"];
  if (owner === step || (!evenIfLeaf && isLeaf(step))) return;
  if (!Reflect.set(step, "~run", Object.assign(hookOf(step, original), { owner: step, original }))) return;
  for (const member of memberSteps(step)) addHooks(member, true);
  const target = takesAnything(step) ? targetOf(step) : undefined;
  for (const other of otherSteps(step)) addHooks(other, other === target);
}

export function compileValibot(schema: Schema, { isArgument = false }: ValidateOptions): Validate {
  const root = schema as Step;
  const standard = schema["~standard"];
  const unawaited = findUnawaited(root);
  if (unawaited) {
    throw new TypeError(
      `valibot would not wait for the async "${unawaited.type}": ` +
        "use the async form of it and of all around it, such as checkAsync, pipeAsync and objectAsync",
    );
  }
  if (isFlat(root)) return (value) => standard.validate(value);
  addHooks(root);
  if (root["~run"].owner !== root) return (value) => standard.validate(value);
  return (value, convert) => {
    const { config } = standard.validate(CONFIG_REQUEST) as { config?: Config };
    if (!config) return standard.validate(value);
    return root["~run"]({ value }, {
      ...config,
      "~frame": rootFrame(convert),
      "~refusesArrays": isArgument,
    }) as Result;
  };
}
