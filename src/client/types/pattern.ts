// A pattern's variables, as `fillPattern` finds them at run time.

type IsNameChar<Char extends string> = Uppercase<Char> extends Lowercase<Char>
  ? Char extends `${number}` | "_" | "$" ? true : false
  : true;

type SplitName<Text, Name extends string = ""> = Text extends `${infer Char}${infer Rest}`
  ? IsNameChar<Char> extends true ? SplitName<Rest, `${Name}${Char}`> : [Name, Text]
  : [Name, ""];

/** What follows a regular expression, which is `Open` parentheses deep. */
type AfterExpression<Text, Open extends 0[] = []> = Text extends `${infer Char}${infer Rest}`
  ? Char extends "\\" ? AfterExpression<Rest extends `${string}${infer After}` ? After : "", Open>
  : Char extends "(" ? AfterExpression<Rest, [0, ...Open]>
  : Open extends [0, ...infer Outer extends 0[]] ? AfterExpression<Rest, Char extends ")" ? Outer : Open>
  : Text
  : "";

type Modified<Name, Text, Count extends 0[]> = Text extends `${infer Modifier extends "?" | "*" | "+"}${infer Rest}`
  ? { name: Name; modifier: Modifier } | VariablesIn<Rest, Count>
  : { name: Name; modifier: "" } | VariablesIn<Text, Count>;

type Named<Text, Count extends 0[]> = SplitName<Text> extends [infer Name, infer Rest]
  ? Modified<Name, Rest extends `(${string}` ? AfterExpression<Rest> : Rest, Count>
  : never;

type Optional<Variable> = Variable extends { name: infer Name } ? { name: Name; modifier: "?" } : never;

/** `Count` has an item for each unnamed variable so far. */
type VariablesIn<Text, Count extends 0[] = []> = Text extends `${infer Char}${infer Rest}`
  ? Char extends ":" ? Named<Rest, Count>
  : Char extends "*" ? Modified<`${Count["length"]}`, Rest, [0, ...Count]>
  : Char extends "(" ? Modified<`${Count["length"]}`, AfterExpression<Text>, [0, ...Count]>
  : Char extends "\\" ? VariablesIn<Rest extends `${string}${infer After}` ? After : "", Count>
  : [Char, Rest] extends ["{", `${infer Group}}${"?" | "*"}${infer After}`]
    ? Optional<VariablesIn<Group, Count>> | VariablesIn<After, Count>
  : VariablesIn<Rest, Count>
  : never;

type ValueOf<Name, Modifier, Declared> = Name extends keyof Declared ? NonNullable<Declared[Name]>
  : Modifier extends "*" | "+" ? string | string[]
  : string | number;

type Variable = { name: string; modifier: string };

type Values<All extends Variable, Declared> =
  & { [V in All as V["modifier"] extends "" | "+" ? V["name"] : never]: ValueOf<V["name"], V["modifier"], Declared> }
  & { [V in All as V["modifier"] extends "?" | "*" ? V["name"] : never]?: ValueOf<V["name"], V["modifier"], Declared> };

/** The text before the first variable does not matter, so patterns that end alike share the checker's work. */
type Tail<Pattern> = Pattern extends `${string}${"*" | "(" | "{" | "\\"}${string}` ? Pattern
  : Pattern extends `${string}:${infer Rest}` ? `:${Rest}`
  : "";

type ValuesFor<Text, Declared> = Values<Extract<VariablesIn<Text>, Variable>, Declared> extends infer All
  ? { [K in keyof All]: All[K] }
  : never;

/** A value for each variable of a pattern. Those that no argument has `Declared` take text or a number. */
export type PathInput<Pattern, Declared> = ValuesFor<Tail<Pattern>, Declared>;
