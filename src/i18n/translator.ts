// What `languages` gives the core. It keeps nothing of a request, so no two can mix and no cache can grow.
import type { IssueCause, Translation, Translator } from "../binding/translation.ts";
import { chain } from "../common/maybe.ts";
import type { Context } from "../http/context.ts";
import { Failure, type Issue } from "../http/errors.ts";
import type { ProblemInit } from "../http/problem.ts";
import { ruleByCode } from "./classify.ts";
import { translateIssue } from "./issues.ts";
import { render } from "./messages.ts";
import type { Language } from "./offered.ts";
import { translateMembers } from "./problems.ts";

/** The languages of one scope. */
export interface Offering {
  /** The first that is offered. */
  readonly fallback: Language;
  readonly choose: (context: Context) => Language;
}

/** A flood of mistakes must not cost more in a language. An answer lists far fewer, and nobody reads so many. */
const MAX_TRANSLATED = 1_000;

/** Every argument of a scope makes one, so it does nothing until it is asked. */
export class RequestTranslation implements Translation {
  readonly #context: Context;
  readonly #offering: Offering;
  readonly #translated: WeakSet<object>;
  #chosen: Language | undefined;
  #count = 0;

  /** `translated` holds the `params` of the issues that are done, as those outlast a copy of the issue. */
  constructor(context: Context, offering: Offering, translated: WeakSet<object>) {
    this.#context = context;
    this.#offering = offering;
    this.#translated = translated;
  }

  get #language(): Language {
    this.#chosen ??= this.#offering.choose(this.#context);
    return this.#chosen;
  }

  get locale(): string {
    return this.#language.tag;
  }

  issue(issue: Issue, cause?: IssueCause): Issue {
    if (issue.params && this.#translated.has(issue.params)) return issue;
    this.#count++;
    const translated = this.#count > MAX_TRANSLATED
      ? { rule: ruleByCode(issue.code).rule, ...issue, params: { ...issue.params } }
      : translateIssue(issue, cause, this.#language);
    this.#translated.add(translated.params!);
    return translated;
  }

  problem(init: ProblemInit): ProblemInit {
    const { status, detail, headers } = init;
    const issues = init.issues?.map((issue) => this.issue(issue));
    return { status, detail, headers, issues, problem: translateMembers(init, this.#language), listsRules: true };
  }

  text(key: string, params: Readonly<Record<string, unknown>> = {}): string {
    const { messages, formatter } = this.#language;
    const { fallback } = this.#offering;
    const own = messages.get(key);
    if (own !== undefined) return render(own, params, formatter);
    // Plurals follow the language that the words are in.
    return render(fallback.messages.get(key) ?? key, params, fallback.formatter);
  }
}

export function createTranslator(offering: Offering): Translator {
  const translated = new WeakSet<object>();

  function translationFor(context: Context): Translation {
    return new RequestTranslation(context, offering, translated);
  }

  function translateFailure(value: unknown, context: Context): unknown {
    if (!(value instanceof Failure)) return value;
    const translation = translationFor(context);
    const issues = value.issues.map((issue) => translation.issue(issue));
    const isUnchanged = issues.every((issue, index) => issue === value.issues[index]);
    return isUnchanged ? value : new Failure(issues, value.input);
  }

  return {
    for: translationFor,
    wrap: (resolve) => (context) => chain(resolve(context), (value) => translateFailure(value, context)),
  };
}
