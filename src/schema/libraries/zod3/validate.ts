// As for zod 4, this runs a supervised copy of the schema, which calls the user's code once.
import { withKeyedPaths } from "../../keys.ts";
import { type ConvertPassedOn, isObject, type Schema } from "../../shape.ts";
import { inBatches, needsBatches } from "../../supervision/collections.ts";
import { andThen, markHandled, rejecting } from "../../supervision/promises.ts";
import { Refusal } from "../../supervision/refusal.ts";
import {
  convertPassedOn,
  type Frame,
  limitIssues,
  type ResultFormat,
  rootFrame,
  SKIPPED,
  supervise,
} from "../../supervision/supervisor.ts";
import type { Result, Validate } from "../interface.ts";
import {
  createCopies,
  type Definition,
  isFlat,
  mapFields,
  mapSchemas,
  mayBeAsync,
  roleOf,
  type TreeReader,
} from "../zod_common/tree.ts";
import { type Callback, record, type Recording, replay } from "./replay.ts";

interface Issue {
  readonly code?: string;
  readonly message: string;
  readonly path: readonly PropertyKey[];
}

interface Parsed {
  /** A dirty value broke a rule, and is still of its type. */
  readonly status: "valid" | "dirty" | "aborted";
  readonly value?: unknown;
}

interface Outcome extends Parsed {
  readonly issues: readonly Issue[];
}

/** What zod hands down to every schema of one validation. */
interface Common {
  readonly issues: Issue[];
  readonly async: boolean;
  readonly frame: Frame;
  readonly recording: Recording;
}

interface Input {
  readonly data: unknown;
  readonly path: readonly PropertyKey[];
  readonly parent: { readonly common: Common };
}

type Parse = (input: Input) => Parsed | Promise<Parsed>;

interface Zod3 extends Schema {
  readonly _def: Definition & {
    readonly typeName: string;
    readonly shape?: () => Record<string, Zod3>;
    readonly getter?: () => Zod3;
    readonly effect?: { readonly refinement?: Callback; readonly transform?: Callback };
  };
  readonly _parse: Parse;
}

const NO_SIZES = { minLength: null, maxLength: null, exactLength: null, minSize: null, maxSize: null };
const VALID: Parsed = { status: "valid" };
const ANYTHING = { _parse: () => VALID, _parseSync: () => VALID };
const UNCHECKED: Outcome = { status: "aborted", issues: [] };

const TREE: TreeReader<Zod3> = {
  definitionOf: ({ _def }) => _def,
  fieldsOf: ({ _def }) => _def.shape?.(),
  targetOf: ({ _def }) => _def.getter,
  callsUser: ({ _def }) => !!_def.effect,
};

const RESULT_FORMAT: ResultFormat<Outcome> = {
  countIssues: ({ status, issues }) => status === "valid" ? 0 : issues.length || 1,
  copy: (outcome) => outcome,
  skip: (_, isFirst) => isFirst ? { ...UNCHECKED, issues: [{ message: SKIPPED, path: [] }] } : UNCHECKED,
};

function withParser(node: Zod3, parse: (input: Input, context: void) => ReturnType<Parse>): Zod3 {
  return Object.create(node, { _parse: { value: parse } });
}

/** Parses as `node` would with these changes to its definition. */
function parserOf(node: Zod3, changes: object): Parse {
  const copy: Zod3 = Object.create(node, {
    _def: { value: { ...node._def, ...changes } },
    _cached: { value: null, writable: true },
  });
  return (input) => copy._parse(input);
}

/** Parses with a list of issues of its own. */
function isolate(parse: Parse, { data, path }: Pick<Input, "data" | "path">, settings: Omit<Common, "issues">) {
  const { async, frame, recording } = settings;
  const issues: Issue[] = [];
  const parsed = parse({ data, path, parent: { common: { issues, async, frame, recording } } });
  return andThen(parsed, ({ status, value }): Outcome => ({ status, value, issues }));
}

function batching(node: Zod3, type: string, children: object): Parse {
  const parse = parserOf(node, children);
  const parseSize = parserOf(node, { type: ANYTHING, keyType: ANYTHING, valueType: ANYTHING });
  const parseBatch = parserOf(node, { ...children, ...NO_SIZES });
  return (input) => {
    const { common } = input.parent;
    if (!common.async || !needsBatches(type, input.data)) return parse(input);
    const { path } = input;
    let status = "valid" as Parsed["status"];
    const take = (outcome: Outcome, offset: number): unknown => {
      if (status !== "aborted" && outcome.status !== "valid") status = outcome.status;
      for (const issue of outcome.issues) {
        const shift = (key: PropertyKey, at: number) =>
          at === path.length && typeof key === "number" ? key + offset : key;
        common.issues.push({ ...issue, path: issue.path.map(shift) });
      }
      return outcome.value;
    };
    if (type === "array" || type === "set") take(isolate(parseSize, input, { ...common, async: false }) as Outcome, 0);
    const output = inBatches(
      input.data,
      (data, offset) => andThen(isolate(parseBatch, { data, path }, common), (outcome) => take(outcome, offset)),
    );
    return andThen(output, (value) => ({ status, value }));
  };
}

/** The schema after a pipe or an effect, which converts what a user's preprocessing passes on. */
function converting(pipe: Zod3, target: Zod3): Zod3 {
  const parse: Parse = ({ data, path, parent }) => {
    const converted = convertPassedOn(parent.common.frame, pipe, data);
    if (!(converted instanceof Refusal)) return target._parse({ data: converted, path, parent });
    parent.common.issues.push({ code: "invalid_type", message: converted.message, path });
    return UNCHECKED;
  };
  return withParser(target, parse);
}

function withEffect(node: Zod3, children: object): Parse {
  const { effect } = node._def;
  const callback = (effect!.refinement ?? effect!.transform)!;
  const parsers = new WeakMap<Recording, Parse>();

  function parserFor({ recording }: Common, call: typeof record): Parse {
    const recorded: Callback = (value, context) => call(recording, callback, value, context);
    return parserOf(node, { ...children, effect: { ...effect, refinement: recorded, transform: recorded } });
  }

  return (input) => {
    const { common } = input.parent;
    if (!parsers.has(common.recording)) {
      parsers.set(common.recording, common.async ? rejecting(parserFor(common, replay)) : parserFor(common, record));
    }
    if (isObject(input.data)) limitIssues(common.issues);
    return parsers.get(common.recording)!(input);
  };
}

export function compileZod3(schema: Schema): Validate {
  const root = schema as Zod3;
  if (isFlat(TREE, root)) return (value) => root["~standard"].validate(value);
  const copies = createCopies(TREE, compile, withParser);
  const { supervised, nested } = copies;

  function compileParse(node: Zod3, type: string): Parse {
    const { shape, getter, effect } = node._def;
    const children = mapSchemas<Zod3>(
      node._def,
      (child, key) => {
        if (key === "out" || key === "schema") return converting(node, nested(child));
        return copies.child(child, key);
      },
    );
    if (effect) return withEffect(node, children);
    if (shape) return parserOf(node, { ...children, shape: () => mapFields(shape(), nested) });
    if (!getter) return batching(node, type, children);
    const target = nested(getter());
    return (input) => target._parse(input);
  }

  function compile(node: Zod3): Parse {
    const type = node._def.typeName.slice("Zod".length).toLowerCase();
    const mayAwait = mayBeAsync(TREE, node);
    const parse = compileParse(node, type);
    const role = roleOf(type, /^lazy$/);
    return (input) => {
      const { issues, async, frame: parent, recording } = input.parent.common;
      const run = (frame: Frame) => isolate(parse, input, { async: async && mayAwait, frame, recording });
      const outcome = supervise(RESULT_FORMAT, role, parent, input.data, run);
      return markHandled(andThen(outcome, (settled) => {
        for (const issue of settled.issues) issues.push(issue);
        return settled.status === "aborted" ? UNCHECKED : { status: settled.status, value: settled.value };
      }));
    };
  }

  const { _parse: parse } = supervised(root);
  let isAsync = false;

  function run(
    data: unknown,
    recording: Recording,
    async: boolean,
    convert?: ConvertPassedOn,
  ): Result | Promise<Result> {
    const outcome = isolate(parse, { data, path: [] }, { async, frame: rootFrame(convert), recording });
    return andThen(
      outcome,
      ({ status, value, issues }) => status === "valid" ? { value } : { issues: withKeyedPaths(issues, data) },
    );
  }

  return (data, convert) => {
    const recording: Recording = { calls: [], hasMetPromise: false };
    try {
      return run(data, recording, isAsync, convert);
    } catch (error) {
      if (!recording.hasMetPromise) throw error;
      isAsync = true;
      return run(data, { ...recording }, true, convert);
    }
  };
}
