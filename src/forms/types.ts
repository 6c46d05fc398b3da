import type { Schema } from "../schema/shape.ts";

/** What a form sends for a schema: the type of its input. */
export type InputOf<S extends Schema> = NonNullable<S["~standard"]["types"]>["input"];

type Leaf = string | number | bigint | boolean | Date | Blob | ArrayBuffer | ArrayBufferView | null | undefined;
type AnyPath = readonly (string | number)[];

type Member<T, Key> = unknown extends T ? unknown
  : T extends Leaf ? never
  : T extends ReadonlyMap<unknown, infer Value> ? Value
  : T extends ReadonlySet<infer Item> ? Item
  : Key extends keyof T ? T[Key]
  : never;

type Keys<T> = T extends Leaf ? never
  : T extends ReadonlyMap<infer Key, unknown> ? Key & (string | number)
  : T extends ReadonlySet<unknown> | readonly unknown[] ? number
  : keyof T & (string | number);

type PathsBy<T, Key, Depth extends readonly unknown[]> = Key extends string | number
  ? readonly [Key, ...FieldPath<Member<T, Key>, [...Depth, Key]>]
  : never;

/** The keys that lead to a field of a `T`, such as `["players", 0, "born"]`. The first six are checked. */
export type FieldPath<T, Depth extends readonly unknown[] = []> = unknown extends T ? AnyPath
  : Depth["length"] extends 6 ? AnyPath
  : readonly [] | PathsBy<T, Keys<T>, Depth>;

/** The type at the end of a path. */
export type ValueAt<T, Path> = Path extends readonly [infer Key, ...infer Rest] ? ValueAt<Member<T, Key>, Rest> : T;

/** An element's attributes. One that does not apply is absent, and never `false`. */
export type Attributes = {
  readonly name?: string;
  readonly id?: string;
  readonly type?: string;
  readonly value?: string;
  readonly checked?: true;
  readonly multiple?: true;
  readonly accept?: string;
  readonly required?: true;
  readonly min?: number | string;
  readonly max?: number | string;
  readonly step?: number | "any";
  readonly minlength?: number;
  readonly maxlength?: number;
  readonly "aria-invalid"?: "true";
  readonly "aria-describedby"?: string;
  readonly formnovalidate?: true;
  readonly disabled?: true;
};

/** One of the values that a select, or a group of radios or checkboxes, offers. */
export interface Choice {
  readonly value: string;
  readonly selected: boolean;
  /** For its radio button, or in a list for its checkbox. */
  readonly attributes: Attributes;
}

/** What any field has, whatever its type. */
export interface Control {
  /** As the binder reads it, such as `players[0].born`. */
  readonly name: string;
  readonly id: string;
  /** Its text, or for a list the text of each item. */
  readonly value: string | readonly string[];
  /** The messages of its issues. */
  readonly errors: readonly string[];
  /** The id for the element that shows `errors`. */
  readonly errorId: string;
  /** For an `<input>`, a `<select>`, or the `<fieldset>` of an object or of rows. */
  readonly attributes: Attributes;
  /** For a `<textarea>`, whose content is `value`. */
  readonly textarea: Attributes;
  /** For a hidden input. It tells the binder that a box or a list was shown, and that optional text may be left empty. */
  readonly marker: Attributes;
  /** The values that the schema lists. */
  readonly choices: readonly Choice[];
  /** A choice of any value, for those that the schema does not list. */
  readonly choice: (value: string | number | bigint | boolean) => Choice;
  /** For a list: the button that adds a row. */
  readonly add: Attributes;
}

type TextOf<T> = unknown extends T ? string | readonly string[]
  : NonNullable<T> extends infer Value
    ? Value extends readonly unknown[] | ReadonlySet<unknown> ? readonly string[] : string
  : never;

/** The place of a `T` in a form. */
export interface Field<T = unknown> extends Control {
  readonly value: TextOf<T>;
  /** The field at a path below this one. */
  readonly at: <const Path extends FieldPath<T>>(...path: Path) => Field<ValueAt<T, Path>>;
  /** For a list: its items. */
  readonly rows: readonly Row<Member<T, number>>[];
}

/** An item of a list, with the attributes of its buttons. */
export interface Row<T = unknown> extends Field<T> {
  readonly index: number;
  readonly remove: Attributes;
  readonly moveUp: Attributes;
  readonly moveDown: Attributes;
}

/** An issue, for a list of them at the top of the page. */
export interface SummaryItem {
  /** That of its field, or of the form, for a link. */
  readonly id: string;
  /** Empty for an issue of the whole form. */
  readonly name: string;
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** What `fields` gives. Its own `errors` are those that belong to no field. */
export interface Form<T = unknown> extends Field<T> {
  /** Every issue. */
  readonly summary: readonly SummaryItem[];
}
