// zod's own `~standard.validate` runs synchronously first. At a promise it drops that, and runs everything again.
// This runs a supervised copy of the schema, once, and stays synchronous until a promise really appears.
import { isObject, type Schema } from "../../shape.ts";
import { inBatches, needsBatches } from "../../supervision/collections.ts";
import { andThen, rejecting } from "../../supervision/promises.ts";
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
  UNION,
} from "../zod_common/tree.ts";

interface Payload {
  value: unknown;
  issues: { path?: unknown[]; readonly code: string; readonly message?: string }[];
}

interface ParseContext {
  /** At `false` zod takes its fastest way and refuses a promise. Left out, it awaits those that appear. */
  readonly async?: false;
  readonly frame: Frame;
}

type Parser = (payload: Payload, context: ParseContext) => Payload | Promise<Payload>;
type Check = (payload: Payload) => unknown;
type Transform = (value: unknown, payload: Payload) => unknown;

interface Zod extends Schema {
  readonly _zod: {
    readonly def: Definition & {
      readonly type: string;
      readonly check?: string;
      readonly checks?: readonly Zod[];
      readonly shape?: Record<string, Zod>;
      readonly keyType?: Zod;
      readonly transform?: Transform;
    };
    readonly constr: new (definition: object) => Zod;
    readonly innerType: Zod;
    readonly values?: unknown;
    parent?: Zod;
    run: Parser;
    parse: Parser;
    check?: Check;
  };
}

/** A record tries such a key again as a number, so its first failure is no mistake. */
const NUMERIC_KEY = /^-?\d+(\.\d+)?$/;

const isCustom = ({ _zod }: Zod): boolean => /^(custom|propert)/.test(_zod.def.check ?? "custom");

const TREE: TreeReader<Zod> = {
  definitionOf: ({ _zod }) => _zod.def,
  fieldsOf: ({ _zod }) => _zod.def.shape,
  targetOf: ({ _zod }) => _zod.def.type === "lazy" ? () => _zod.innerType : undefined,
  callsUser: ({ _zod: { def } }) =>
    /^(custom|promise)$/.test(def.type) || !!(def.transform || def.checks?.some(isCustom)),
};

const RESULT_FORMAT: ResultFormat<Payload> = {
  countIssues: ({ issues }) => issues.length,
  copy: (payload) => ({ ...payload, issues: payload.issues.map((issue) => ({ ...issue, path: issue.path?.slice() })) }),
  skip: (value, isFirst) => ({ value, issues: isFirst ? [{ code: "custom", message: SKIPPED }] : [] }),
};

/** The same schema or check, but for some of its internals. */
function withInternals(node: Zod, internals: Partial<Zod["_zod"]>): Zod {
  return Object.create(node, {
    _zod: { value: Object.create(node._zod, Object.getOwnPropertyDescriptors(internals)) },
  });
}

/** Copies by descriptors, since a default value is a getter. */
function rebuild(node: Zod, changes: object): Zod {
  const { def, constr } = node._zod;
  const descriptors = { ...Object.getOwnPropertyDescriptors(def), ...Object.getOwnPropertyDescriptors(changes) };
  const copy = new constr(Object.defineProperties({}, descriptors));
  copy._zod.parent = node;
  return copy;
}

function callUser<T>(payload: Payload, call: () => T): T | Promise<never> {
  if (isObject(payload.value)) limitIssues(payload.issues);
  return rejecting(call)();
}

function batching(type: string, parse: Parser): Parser {
  return (payload, context) => {
    if (!needsBatches(type, payload.value)) return parse(payload, context);
    const output = inBatches(
      payload.value,
      (batch, offset) =>
        andThen(parse({ value: batch, issues: [] }, context), ({ value, issues }) => {
          for (const issue of issues) {
            if (type === "array") issue.path![0] = Number(issue.path![0]) + offset;
            payload.issues.push(issue);
          }
          return value;
        }),
    );
    return andThen(output, (value) => Object.assign(payload, { value }));
  };
}

/** zod/mini takes a transform's promise only where all are made promises, so it is carried past zod in a box. */
function transforming(node: Zod, transform: Transform): Parser {
  const { run } =
    rebuild(node, { checks: [], transform: (...args: Parameters<Transform>) => [transform(...args)] })._zod;
  return (payload, context) => {
    const [output] = (run(payload, context) as Payload).value as [unknown];
    return andThen(output, (value) => Object.assign(payload, { value }));
  };
}

/** The second half of a pipe, which converts what a user's preprocessing passes on. */
function converting(pipe: Zod, target: Zod): Zod {
  const run: Parser = (payload, context) => {
    const converted = convertPassedOn(context.frame, pipe, payload.value);
    if (converted instanceof Refusal) {
      payload.issues.push({ code: "invalid_type", message: converted.message });
      return payload;
    }
    payload.value = converted;
    return target._zod.run(payload, context);
  };
  return withInternals(target, { run });
}

/** Runs a schema's checks, after `parse` in place of its own. */
function withChecks(node: Zod, parse: Parser): Parser {
  const { def, check: own } = node._zod;
  if (!def.checks?.length && !own) return parse;
  const guard = (check: Check): Check => (payload) => callUser(payload, () => check(payload));
  const checks = def.checks?.map((it) => isCustom(it) ? withInternals(it, { check: guard(it._zod.check!) }) : it);
  const host = rebuild(node, { checks })._zod;
  host.parse = parse;
  if (def.type === "custom") host.check = guard(own!);
  return host.run;
}

export function compileZod4(schema: Schema): Validate {
  const root = schema as Zod;
  if (isFlat(TREE, root)) return (value) => root["~standard"].validate(value);
  const copies = createCopies(TREE, compile, (node, run) => withInternals(node, { run }));
  const { supervised, nested } = copies;

  /** A key that a record refuses is an issue of its own, unless the record is loose or lists its keys. */
  function keyOf(record: Zod, key: Zod): Zod {
    if (record._zod.def.mode === "loose" || key._zod.values) return key;
    const run: Parser = (payload, context) => {
      const isRetried = typeof payload.value === "string" && NUMERIC_KEY.test(payload.value);
      return (isRetried ? key : supervised(key))._zod.run(payload, context);
    };
    return withInternals(key, { run });
  }

  function compileParse(node: Zod, isAsync: boolean): Parser {
    const { def } = node._zod;
    if (def.type === "lazy") return nested(node._zod.innerType)._zod.run;
    const transform = def.transform &&
      ((value: unknown, payload: Payload) => callUser(payload, () => def.transform!(value, payload)));
    if (def.type === "transform") return transforming(node, transform!);
    const children = mapSchemas<Zod>(def, (child, key) => {
      if (key === "keyType" && def.type === "record") return keyOf(node, child);
      if (key === "out") return converting(node, nested(child));
      return copies.child(child, key);
    });
    if (!def.shape && !Object.keys(children).length) return node._zod.parse;
    const fields = def.shape && { shape: mapFields(def.shape, nested) };
    const copy = rebuild(node, { ...children, ...fields, transform, checks: [] });
    const parse: Parser = (payload, context) => copy._zod.run(payload, context);
    // A record that lists its keys wants them all at once.
    return isAsync && !def.keyType?._zod.values ? batching(def.type, parse) : parse;
  }

  function compile(node: Zod): Parser {
    const { type } = node._zod.def;
    const isAsync = mayBeAsync(TREE, node);
    const async = isAsync ? undefined : false;
    const run = isFlat(TREE, node) ? node._zod.run : withChecks(node, compileParse(node, isAsync));
    // An object's getter makes recursion with no lazy schema.
    const role = roleOf(type, UNION);
    return (payload, context) => {
      // A pipe hands on the issues of its first half, which no other result may replace.
      if (payload.issues.length) {
        return run(payload, { ...context, async, frame: rootFrame(context.frame.usage.convert) });
      }
      return supervise(
        RESULT_FORMAT,
        role,
        context.frame,
        payload.value,
        (frame) => run(payload, { ...context, async, frame }),
      );
    };
  }

  // Only zod can word an issue by the user's settings. This schema has it do that for a finished payload.
  const reporter = rebuild(root, {});
  reporter._zod.run = ({ value }) => value as Payload;
  const { run } = supervised(root)._zod;
  return (value, convert) =>
    andThen(run({ value, issues: [] }, { frame: rootFrame(convert) }), reporter["~standard"].validate) as Result;
}
