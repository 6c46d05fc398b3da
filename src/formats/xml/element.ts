// A parsed document, in as little memory as binding needs.

/** There is one for each URI, so that to compare two costs nothing, however long their URIs are. */
export interface Namespace {
  /** Empty for no namespace. A prefix that was never declared stands for itself. */
  readonly uri: string;
}

/** An element or an attribute. */
export interface Element {
  /** As it was written, with its prefix. */
  readonly name: string;
  readonly namespace: Namespace;
  /** Its own text, without that of its children. */
  value: string;
  /** Without the declarations of namespaces. */
  readonly attributes: readonly Element[];
  children: readonly Element[];
}

const NONE: readonly Element[] = [];

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(":")));
}

function isDeclaration(name: string): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

/** The namespaces that are in scope, as elements open and close. */
export class Namespaces {
  readonly #byUri = new Map<string, Namespace>();
  readonly #byPrefix = new Map<string, Namespace | undefined>();
  /** For each open element, what its declarations have hidden. */
  readonly #hidden: [prefix: string, namespace: Namespace | undefined][][] = [];

  open(name: string, written: Iterable<[name: string, value: string]> = []): Element {
    const hidden: [string, Namespace | undefined][] = [];
    const others: [string, string][] = [];
    for (const [key, value] of written) {
      if (isDeclaration(key)) {
        const prefix = key.slice("xmlns:".length);
        hidden.push([prefix, this.#byPrefix.get(prefix)]);
        this.#byPrefix.set(prefix, this.#intern(value));
      } else others.push([key, value]);
    }
    this.#hidden.push(hidden);
    const attributes = others.map(([key, value]) => this.#create(key, value, NONE));
    return this.#create(name, "", attributes.length ? attributes : NONE);
  }

  close(): void {
    for (const [prefix, namespace] of this.#hidden.pop()!) this.#byPrefix.set(prefix, namespace);
  }

  #intern(uri: string): Namespace {
    if (!this.#byUri.has(uri)) this.#byUri.set(uri, { uri });
    return this.#byUri.get(uri)!;
  }

  #create(name: string, value: string, attributes: readonly Element[]): Element {
    const prefix = prefixOf(name);
    const namespace = this.#byPrefix.get(prefix) ?? this.#intern(prefix);
    return { name, namespace, value, attributes, children: NONE };
  }
}
