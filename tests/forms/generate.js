// Random forms. Each has `build(s)` for its schema, `value` for its values, and `controls(field)` for its page.
import fc from "fast-check";
import { ruled } from "./rules.js";

const input = (field) => [{ tag: "input", attributes: field.attributes }];
const marker = (field) => ({ tag: "input", attributes: field.marker });
const boxes = (field) => field.choices.map(({ attributes }) => ({ tag: "input", attributes }));
const select = (field) => [{ tag: "select", attributes: field.attributes, choices: field.choices }];
const textarea = (field) => [{ tag: "textarea", attributes: field.textarea, text: field.value }];

const characters = fc.constantFrom(..."ab Z9<>&\"'+%=ü中😀");
const line = fc.array(characters, { maxLength: 8 }).map((all) => all.join(""));
// A browser sends every line break as CRLF.
const lines = fc.array(line, { maxLength: 3 }).map((all) => all.join("\r\n"));
const instant = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
const roundedTo = (ms) => instant.map((date) => new Date(Math.floor(date / ms) * ms));

const leaf = (name, value, controls = input) => ({ build: (s) => s[name], value, controls });

const VALUES = ["red", "dark blue", 7, "a,b"];
const oneOf = (controls) => ({ build: (s) => s.oneOf(...VALUES), value: fc.constantFrom(...VALUES), controls });

/** A blank control stands for no value, where it holds no text. */
const blankable = fc.constantFrom(
  leaf("number", fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))),
  leaf("bigint", fc.bigInt()),
  leaf("date", fc.oneof(instant, roundedTo(1000), roundedTo(60_000), roundedTo(86_400_000))),
  oneOf(select),
);

const withoutValue = (wrap, nothing) => (inner) => ({
  ...inner,
  build: (s) => s[wrap](inner.build(s)),
  value: fc.option(inner.value, { nil: nothing }),
});

const defaulted = (inner, fallback) => ({ ...inner, build: (s) => s.optional(inner.build(s), fallback) });

const markedText = leaf("string", line, (field) => [marker(field), ...input(field)]);
const checkbox = leaf("boolean", fc.boolean(), (field) => [marker(field), ...input(field)]);
const several = (controls) => ({
  build: (s) => s.list(s.oneOf("a", "b", "c")),
  value: fc.subarray(["a", "b", "c"]),
  controls: (field) => [marker(field), ...controls(field)],
});

const rowsOf = (item) => ({
  build: (s) => s.list(item.build(s)),
  value: fc.array(item.value, { maxLength: 3 }),
  controls: (field) => [marker(field), ...field.rows.flatMap(item.controls)],
});

const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, it]) => [k, change(it)]));
const defined = (object) => Object.fromEntries(Object.entries(object).filter(([, it]) => it !== undefined));

const objectOf = (members) => ({
  build: (s) => s.object(mapValues(members, (member) => member.build(s))),
  value: fc.record(mapValues(members, (member) => member.value)).map(defined),
  controls: (field) => Object.entries(members).flatMap(([key, member]) => member.controls(field.at(key))),
});

const keys = fc.constantFrom("a", "b", "method", "first name", "x.y", "größe");

export const { object: forms } = fc.letrec((tie) => ({
  object: fc.dictionary(keys, tie("member"), { minKeys: 1, maxKeys: 4 }).map(objectOf),
  member: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(
      fc.constantFrom(leaf("string", line), leaf("string", lines, textarea), oneOf(boxes), checkbox),
      fc.constantFrom(several(boxes), several(select), defaulted(checkbox, true), defaulted(several(boxes), ["a"])),
      fc.constantFrom(withoutValue("optional", undefined)(markedText), withoutValue("nullable", null)(markedText)),
      blankable,
      blankable.map(withoutValue("optional", undefined)),
      blankable.map(withoutValue("nullable", null)),
      fc.oneof(blankable, fc.constant(leaf("string", line))).map(rowsOf),
    ),
    tie("object"),
    tie("object").map(rowsOf),
  ),
}));

/** A form and a value for it. */
export const stored = forms.chain((form) => fc.tuple(fc.constant(form), form.value));

const rulesAmong = (rules) => fc.record(rules, { requiredKeys: [] });
const DAY = 86_400_000;
const dateIn = (...days) => fc.constantFrom(...days.map((day) => new Date(Date.UTC(2027, 1, 1) + day * DAY)));

const KINDS = {
  string: {
    rules: rulesAmong({ trim: fc.constant(true), minLength: fc.nat(3), maxLength: fc.integer({ min: 3, max: 5 }) }),
    texts: ["", " ", "a", "ab", "abc", "abcde", "abcdef", "  abc   ", "😀", "😀😀", "😀😀😀", "😀😀😀😀😀"],
    fallback: "abc",
  },
  number: {
    rules: fc.tuple(
      fc.constantFrom({}, { integer: true }, { step: 5 }, { step: 0.25 }, { step: 0.01 }, { integer: true, step: 3 }),
      fc.constantFrom({}, { min: 1 }, { min: -2.5 }, { min: 0.07 }, { above: 0 }, { above: -5.5 }),
      fc.constantFrom({}, { max: 10 }, { max: 12.5 }, { below: 15 }, { below: 9.99 }),
    ).map((parts) => Object.assign({}, ...parts)),
    texts: ["", ..."-6 -5 -2.5 -2 0 0.01 0.07 0.25 0.3 1 1.5 3 5 9 9.98 10 1e1 12 12.5 14 15 99".split(" ")],
    fallback: 5,
  },
  bigint: {
    rules: rulesAmong({ min: fc.constantFrom(-1n, 2n), max: fc.constantFrom(9n, 2n ** 70n + 1n) }),
    texts: ["", "-2", "-1", "0", "1.5", "2", "9", "10", `${2n ** 70n}`, `${2n ** 70n + 1n}`],
    fallback: 5n,
  },
  date: {
    rules: rulesAmong({ min: dateIn(0, 0.5), max: dateIn(2, 2.5) }),
    texts: ["", "2027-01-31", "2027-02-01", "2027-02-02", "2027-02-03", "2027-02-04"].concat(
      ["01T00:00", "01T12:00", "02T10:15:30", "02T10:15:30.25", "03T12:00", "03T12:01"].map((it) => `2027-02-${it}`),
    ),
    fallback: new Date(Date.UTC(2027, 1, 2)),
  },
};

/** One field with rules, the texts to try in it, and the one that the page comes back with. */
export const ruledFields = fc.oneof(
  ...Object.entries(KINDS).map(([kind, { rules, texts, fallback }]) =>
    fc.tuple(rules, fc.constantFrom("plain", "plain", "optional", "nullable", "fallback"), fc.constantFrom(...texts))
      .map(([given, wrapper, before]) => ({
        label: `${kind} ${wrapper} ${fc.stringify(given)} after "${before}"`,
        texts,
        before,
        build(s) {
          const schema = ruled(s, kind, wrapper === "fallback" ? { ...given, fallback } : given);
          return s.object({ a: s[wrapper]?.(schema) ?? schema });
        },
      }))
  ),
);
