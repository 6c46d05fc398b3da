import { type Conversion, conversionFor } from "../binding/conversions.ts";
import { valuesOf } from "../binding/node.ts";
import type { Key } from "../schema/keys.ts";
import { isKeyed, isList, members } from "../schema/shape.ts";
import { type Content, fieldsIn, type Item, itemsIn, settle } from "./content.ts";
import { describeChild, type Description } from "./description.ts";
import { childName, idOf, isNamed } from "./names.ts";
import { isFile, print } from "./print.ts";
import { applyEdit } from "./rows.ts";
import type { RowEdit } from "./submission.ts";

/** What holds for a whole form. */
export interface FormSettings {
  readonly id?: string;
  readonly secret?: readonly string[];
  readonly withTime?: readonly string[];
  readonly conversions: readonly Conversion[];
  /** A function, as an answer varies with the language only once someone has asked for it. */
  readonly locale: () => string | undefined;
  readonly edit?: RowEdit;
}

interface Position {
  readonly name: string;
  readonly path: readonly Key[];
  /** Its name without indices, by which options and conversions know it. */
  readonly dotted: string;
  readonly isSecret?: boolean;
}

/** One place in a form. The places within it are made when they are asked for, as a schema may be recursive. */
export class Slot {
  readonly name: string;
  readonly path: readonly Key[];
  readonly isSecret: boolean;
  readonly description: Description;
  readonly content: Item;
  readonly errors = new Set<string>();
  readonly #dotted: string;
  readonly #settings: FormSettings;
  readonly #children = new Map<Key, Slot | undefined>();
  #fields?: (key: Key) => Content;
  #items?: readonly Item[];
  #places?: Map<number | undefined, number>;

  constructor(position: Position, description: Description, content: Item, settings: FormSettings) {
    const { name, dotted } = position;
    const isListed = isNamed(settings.secret, dotted) || !!settings.secret?.includes(name);
    this.name = name;
    this.path = position.path;
    this.isSecret = !!position.isSecret || isListed || /password/i.test(name);
    this.description = description;
    this.content = settle(content, description);
    this.#dotted = dotted;
    this.#settings = settings;
  }

  get id(): string {
    return idOf(this.name, this.#settings.id);
  }

  get isList(): boolean {
    return members(this.description.shape).some(isList);
  }

  get withTime(): boolean {
    return isNamed(this.#settings.withTime, this.#dotted);
  }

  get conversion(): Conversion | undefined {
    return this.isList ? undefined : conversionFor(this.#settings.conversions, this.description.shape, this.#dotted);
  }

  /** Its text as it was typed, or else its value printed. A secret has it too, so that messages can be searched. */
  get texts(): string[] {
    const { node, value } = this.content;
    const sent = node ? valuesOf(node) : [];
    if (sent.length) return sent.map((field) => field.value).filter((text) => typeof text === "string");
    if (value == null || isFile(value)) return [];
    const hasParts = this.isList || members(this.description.shape).some(isKeyed);
    const isShownByParts = hasParts && typeof value === "object" && !this.conversion;
    return isShownByParts ? [] : [this.print(value)];
  }

  get items(): readonly Item[] {
    this.#items ??= this.#readItems();
    return this.#items;
  }

  get rows(): Slot[] {
    return this.items.flatMap((_, index) => this.child(index) ?? []);
  }

  /** The row that had this index on the page before. */
  rowSentAs(index: number): Slot | undefined {
    this.#places ??= new Map(this.items.map(({ sentAs }, place) => [sentAs, place]));
    const place = this.#places.get(index);
    return place === undefined ? undefined : this.child(place);
  }

  print(value: unknown): string {
    const own = this.conversion?.print?.(value as never, { locale: this.#settings.locale() });
    return own ?? print(value, this.description, this.withTime);
  }

  /** Gives `undefined` where the schema has nothing by that key. */
  child(key: Key): Slot | undefined {
    if (!this.#children.has(key)) this.#children.set(key, this.#createChild(key));
    return this.#children.get(key);
  }

  #readItems(): readonly Item[] {
    const mayHaveItems = this.isList || this.description.shape.type === "unknown";
    // One of many values would otherwise be its own item, without end.
    if (!mayHaveItems || this.content.isRepeated) return [];
    const items = itemsIn(this.content, this.description);
    const { edit } = this.#settings;
    return edit?.list === this.name ? applyEdit(edit, items, this.description) : items;
  }

  #createChild(key: Key): Slot | undefined {
    const description = describeChild(this.description, key);
    if (!description) return;
    const isIndex = typeof key === "number" && !isKeyed(this.description.shape);
    const isLeaf = !members(description.shape).some((it) => "rest" in it);
    const position = {
      name: childName(this.name, isIndex ? key : `${key}`, isLeaf),
      path: [...this.path, key],
      dotted: isIndex ? this.#dotted : [this.#dotted, key].filter((it) => it !== "").join("."),
      isSecret: this.isSecret,
    };
    if (isIndex) return new Slot(position, description, this.items[key] ?? {}, this.#settings);
    this.#fields ??= fieldsIn(this.content, this.description);
    return new Slot(position, description, this.#fields(key), this.#settings);
  }
}
