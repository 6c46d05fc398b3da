// Runs a regular expression without backtracking. All ways through it advance together, in the order in which `RegExp`
// would try them, so the captures are the same and the time is linear in the text. This is known as a Pike VM.
import { type Expression, flagsFor, isRegular, parseRegExp, type Repeat } from "./regexp.ts";

/** What each group captured, or `undefined` where the text does not match. */
export type Exec = (text: string) => (string | undefined)[] | undefined;

type State =
  | { readonly type: "character" | "assertion"; readonly regexp: RegExp; readonly next: State }
  | { readonly type: "mark"; readonly slot: number; readonly next: State }
  | { readonly type: "enter" | "leave"; readonly next: State }
  | { readonly type: "fork"; ways: readonly State[] }
  | { readonly type: "accept" };

/** Where a capture starts or ends. Threads share the marks that they have in common. */
interface Mark {
  readonly slot: number;
  readonly position: number;
  readonly earlier: Mark | undefined;
}

interface Thread {
  readonly state: State;
  readonly marks: Mark | undefined;
}

function compileRepeat({ body, min, max, lazy }: Repeat, next: State): State {
  const waysInto = (afterRound: State): State[] => {
    const round: State = { type: "enter", next: compile(body, { type: "leave", next: afterRound }) };
    return lazy ? [next, round] : [round, next];
  };
  let first = next;
  if (max === Infinity) {
    first = { type: "fork", ways: [] };
    first.ways = waysInto(first);
  } else {
    for (let count = min; count < max; count++) first = { type: "fork", ways: waysInto(first) };
  }
  for (let count = 0; count < min; count++) first = compile(body, first);
  return first;
}

/** The first state of an expression, after which `next` follows. */
function compile(expression: Expression, next: State): State {
  switch (expression.type) {
    case "sequence":
      return expression.items.reduceRight((later: State, item) => compile(item, later), next);
    case "choice":
      return { type: "fork", ways: expression.items.map((item) => compile(item, next)) };
    case "capture": {
      const slot = 2 * expression.index;
      return { type: "mark", slot, next: compile(expression.body, { type: "mark", slot: slot + 1, next }) };
    }
    case "repeat":
      return compileRepeat(expression, next);
    default:
      return { ...expression, next };
  }
}

function holdsAt(regexp: RegExp, text: string, position: number): boolean {
  regexp.lastIndex = position;
  return regexp.test(text);
}

function capturesOf(marks: Mark | undefined, text: string): (string | undefined)[] {
  const positions: number[] = [];
  for (let mark = marks; mark; mark = mark.earlier) positions[mark.slot] = mark.position;
  return Array.from({ length: positions.length / 2 }, (_, index) => {
    const start = positions[2 * index];
    return start === undefined ? undefined : text.slice(start, positions[2 * index + 1]);
  });
}

function run(start: State, text: string): ReturnType<Exec> {
  // The last position at which a thread was in each state. A later thread there could do no better.
  const visits = new Map<State, number>();
  const idleVisits = new Map<State, number>();
  let position = 0;
  let survivors: Thread[] = [];

  /** A thread is `idle` while its round of a repeat has taken no character. `RegExp` refuses a round that ends so. */
  function follow(state: State, marks: Mark | undefined, idle: boolean): void {
    const visited = idle ? idleVisits : visits;
    if (visited.get(state) === position) return;
    visited.set(state, position);
    switch (state.type) {
      case "fork":
        for (const way of state.ways) follow(way, marks, idle);
        return;
      case "mark":
        return follow(state.next, { slot: state.slot, position, earlier: marks }, idle);
      case "enter":
        return follow(state.next, marks, true);
      case "leave":
        if (!idle) follow(state.next, marks, idle);
        return;
      case "assertion":
        if (holdsAt(state.regexp, text, position)) follow(state.next, marks, idle);
        return;
      case "character":
        if (holdsAt(state.regexp, text, position)) survivors.push({ state: state.next, marks });
        return;
      case "accept":
        if (position === text.length) survivors.push({ state, marks });
    }
  }

  let threads: Thread[] = [{ state: start, marks: undefined }];
  for (; position <= text.length && threads.length; position++) {
    survivors = [];
    for (const { state, marks } of threads) follow(state, marks, false);
    threads = survivors;
  }
  return threads[0] && capturesOf(threads[0].marks, text);
}

/** Matches the whole of an ASCII text. Throws a `SyntaxError` where `source` is no regular expression. */
export function compileRegExp(source: string): Exec {
  const flags = flagsFor(source);
  const native = new RegExp(`^(?:${source})$`, flags);
  if (!isRegular(source)) return (text) => native.exec(text)?.slice(1);
  const start = compile(parseRegExp(source, flags), { type: "accept" });
  return (text) => run(start, text);
}
