import { misdeclared } from "../common/messages.ts";
import type { SecurityScheme, SecuritySchemeInput } from "./types.ts";

/** Tools ignore a parameter named Authorization, and send that header only for a security scheme. */
const AUTHORIZATION = { type: "apiKey", in: "header", name: "Authorization" } as const;

/** By type, the fields that a scheme must have. */
const REQUIRED_FIELDS = new Map([
  ["http", ["scheme"]],
  ["apiKey", ["in", "name"]],
  ["oauth2", ["flows"]],
  ["openIdConnect", ["openIdConnectUrl"]],
  ["mutualTLS", []],
]);

const KEY_LOCATIONS = ["header", "query", "cookie"];

function mistakeIn(scheme: SecuritySchemeInput): string | undefined {
  const required = REQUIRED_FIELDS.get(scheme.type);
  if (!required) return `has the type "${scheme.type}". Use one of ${[...REQUIRED_FIELDS.keys()].join(", ")}`;
  const missing = required.find((field) => !(field in scheme));
  if (missing) return `needs the field "${missing}"`;
  if (scheme.type === "apiKey" && !KEY_LOCATIONS.includes(scheme.in!)) {
    return `is in "${scheme.in}". Use one of ${KEY_LOCATIONS.join(", ")}`;
  }
}

/** Warns of the mistakes that the compiler cannot see in a widened type. */
export function checkSchemes(
  declared: Readonly<Record<string, SecuritySchemeInput>>,
  warn: (message: string) => void,
): Readonly<Record<string, SecurityScheme>> {
  for (const [name, scheme] of Object.entries(declared)) {
    const mistake = mistakeIn(scheme);
    if (mistake) warn(`"${name}" in securitySchemes ${mistake}`);
  }
  return declared as Readonly<Record<string, SecurityScheme>>;
}

/** The user's schemes, and those that arguments bring. */
export class SecuritySchemes {
  readonly #schemes: Map<string, SecurityScheme>;
  /** For each name that a `security` has, the first route with it. */
  readonly #users = new Map<string, string>();

  constructor(declared: Readonly<Record<string, SecurityScheme>>) {
    this.#schemes = new Map(Object.entries(declared));
  }

  /** A scheme of that name that the user declared stays. */
  #bring(name: string, scheme: SecurityScheme): string {
    if (!this.#schemes.has(name)) this.#schemes.set(name, scheme);
    return name;
  }

  /** The name of the scheme for `bearer`. Tools know only the registered HTTP schemes, so another is a whole header. */
  forToken(word: string): string {
    const name = word.toLowerCase();
    for (const [declared, scheme] of this.#schemes) {
      if (scheme.type === "http" && scheme.scheme.toLowerCase() === name) return declared;
    }
    if (name === "bearer") return this.#bring(name, { type: "http", scheme: name });
    return this.#bring(name, { ...AUTHORIZATION, description: `The word ${word}, a space, and the token` });
  }

  forHeader(): string {
    return this.#bring("authorization", { ...AUTHORIZATION, description: "The whole value of the header" });
  }

  /** A name that is not known yet can only be one that some `bearer` brings. */
  usesAuthorization(name: string): boolean {
    const scheme = this.#schemes.get(name);
    if (scheme?.type === "apiKey") return scheme.in === "header" && scheme.name.toLowerCase() === "authorization";
    return scheme?.type !== "mutualTLS";
  }

  use(name: string, route: string): void {
    if (!this.#users.has(name)) this.#users.set(name, route);
  }

  /** Gives them all, once every route is described. */
  finish(): Record<string, SecurityScheme> {
    for (const [name, route] of this.#users) {
      if (!this.#schemes.has(name)) misdeclared(route, `its security names "${name}". Add that to securitySchemes`);
    }
    return Object.fromEntries(this.#schemes);
  }
}
