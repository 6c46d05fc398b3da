// The one path of every argument that binds text: pick its fields from the source, convert them, and validate.
import { blank } from "../binding/absent.ts";
import { createBinder } from "../binding/binder.ts";
import { takesKeysLiterally } from "../binding/children.ts";
import { copyOf } from "../binding/existing.ts";
import { checkKeyDepth } from "../binding/keys.ts";
import type { Node } from "../binding/node.ts";
import { createPassedOn, passedOnConverter, type RootContext } from "../binding/passed_on.ts";
import { type BindPlain, compilePlain, compilePlainObject, NEEDS_BINDER } from "../binding/plain.ts";
import { flatRoot, namedNode, nestedRoot, type Selection } from "../binding/sources.ts";
import type { Translation } from "../binding/translation.ts";
import { createValidator } from "../binding/validator.ts";
import { chain, isPromise, type MaybePromise } from "../common/maybe.ts";
import { Failure } from "../http/errors.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Field } from "../http/urlencoded.ts";
import { fieldNames } from "../schema/shape.ts";
import { compileConforms } from "../schema/validate.ts";
import type { Declaration, ValueArg } from "./declaration.ts";
import { namedUnlessObject, type Take, wholeUnlessNamed } from "./either_way.ts";
import { compileNestedKeyTest, declareNames } from "./field_names.ts";
import { dependOn, type Resolve, type Scope, type Site } from "./site.ts";

/** Where an argument's text comes from. */
export interface Source {
  readonly in: string;
  /** `undefined` where the source itself is absent. */
  readonly fields: (exchange: Exchange) => MaybePromise<readonly Field[] | undefined>;
  /** Its names follow the key grammar. */
  readonly grammar?: boolean;
  readonly secret?: boolean;
  readonly split?: string;
}

function selectionOf({ shape, name, keyed }: Declaration, source: Source, scope: Scope): Selection {
  if (source.grammar) return { takesNested: compileNestedKeyTest(scope, name, shape), takesMarkers: keyed };
  return keyed ? { takesMarkers: true } : { takesNested: () => false };
}

/** Gives a function that picks an argument's fields from all those of its source. */
function compileSelect(declaration: Declaration, source: Source, scope: Scope): (fields: readonly Field[]) => Node {
  const { shape, name, whole } = declaration;
  if (whole && !source.grammar) return flatRoot;
  if (whole) declareNames(scope, fieldNames(shape));
  const selection = whole ? undefined : selectionOf(declaration, source, scope);
  const hasLiteralKeys = shape.type === "object" && !shape.fields.size && takesKeysLiterally(shape);
  const levelsAbove = whole ? 0 : 1;
  return (fields) => {
    const node = selection ? namedNode(fields, name, selection) : nestedRoot(fields);
    if (node.below && !hasLiteralKeys) checkKeyDepth(node.below, scope.settings.limits, levelsAbove);
    return node;
  };
}

function plainBinderOf({ shape, name, whole }: Declaration, split: string | undefined): BindPlain | undefined {
  const maySplit = whole || shape.type === "list";
  if (split && maySplit) return;
  return whole ? compilePlainObject(shape) : compilePlain(shape, name);
}

function compileTake(arg: ValueArg, site: Site, declaration: Declaration, source: Source): Take {
  const { schema, shape, whole } = declaration;
  const { limits, conversions } = site.scope.settings;
  const { split = source.split, into } = arg.options ?? {};
  const name = whole ? "" : declaration.name;
  const passedOn = createPassedOn();
  const select = compileSelect(declaration, source, site.scope);
  const bind = createBinder({ limits, conversions, split, form: arg.kind === "form" }, passedOn).compile(shape, name);
  const validate = createValidator(schema, { in: source.in, name, secret: source.secret });
  const conforms = compileConforms(schema);

  function conclude(input: unknown, context: RootContext): unknown {
    const isClean = !context.errors && !context.kept;
    if (isClean && conforms?.(input)) return input;
    context.passedOn = passedOnConverter(passedOn, context);
    return validate(input, context);
  }

  function take(fields: readonly Field[] | undefined, translation?: Translation, existing?: unknown): unknown {
    const context: RootContext = { path: [], translation };
    const node = fields && select(fields);
    const input = node && bind(node, context, existing);
    const isUnsent = input === undefined && !node?.values.length;
    const hasExisting = existing === null ? shape.nullable : existing !== undefined;
    if (isUnsent && hasExisting) return copyOf(existing);
    return conclude(input === "" && shape.defaulted ? blank(shape) : input, context);
  }

  const bindPlain = into === undefined && !conversions.length && plainBinderOf(declaration, split);
  if (!bindPlain) return take;
  return (fields, translation) => {
    const context: RootContext = { path: [], translation };
    const input = fields ? bindPlain(fields, context) : NEEDS_BINDER;
    return input === NEEDS_BINDER ? take(fields, translation) : conclude(input, context);
  };
}

function compileEitherWay(arg: ValueArg, site: Site, declaration: Declaration, source: Source): Take {
  const ways = {
    name: declaration.name,
    named: compileTake(arg, site, { ...declaration, whole: false }, source),
    whole: compileTake(arg, site, { ...declaration, whole: true }, source),
  };
  return declaration.whole ? wholeUnlessNamed(declaration.shape, ways) : namedUnlessObject(declaration.schema, ways);
}

export function compileValue(arg: ValueArg, site: Site, declaration: Declaration, source: Source): Resolve {
  const compile = declaration.eitherWay ? compileEitherWay : compileTake;
  const take = compile(arg, site, declaration, source);
  const { fields } = source;
  const { translator } = site.scope.settings;
  const into = arg.options?.into;
  if (into === undefined) {
    return (exchange) => {
      const sent = fields(exchange);
      const translation = translator?.for(exchange);
      return isPromise(sent) ? sent.then((late) => take(late, translation)) : take(sent, translation);
    };
  }
  const resolveExisting = dependOn(site, site.sibling(into));
  return (exchange) =>
    chain(resolveExisting(exchange), (existing) => {
      if (existing instanceof Failure) return existing;
      return chain(fields(exchange), (sent) => take(sent, translator?.for(exchange), existing));
    });
}
