import { service } from "handspring";
import { errors, jwtVerify, SignJWT } from "jose";

const ALGORITHM = "HS256";
const LIFETIME = "7 days";
const MIN_SECRET_LENGTH = 32;

export interface Tokens {
  issue(userId: number): Promise<string>;
  /** Gives the user's id, unless the token is forged or has expired. */
  verify(token: string): Promise<number | undefined>;
}

export const tokens = service<Tokens>("tokens");

/** With no secret, it makes one up, and tokens last only as long as the process. */
export function createTokens(secret: string = crypto.randomUUID()): Tokens {
  if (secret.length < MIN_SECRET_LENGTH) {
    throw new RangeError(`The secret for tokens needs at least ${MIN_SECRET_LENGTH} characters`);
  }
  const key = new TextEncoder().encode(secret);

  return {
    issue: (userId) =>
      new SignJWT()
        .setProtectedHeader({ alg: ALGORITHM })
        .setSubject(String(userId))
        .setExpirationTime(LIFETIME)
        .sign(key),

    async verify(token) {
      try {
        const { payload } = await jwtVerify(token, key, { algorithms: [ALGORITHM] });
        return Number(payload.sub);
      } catch (error) {
        if (error instanceof errors.JOSEError) return undefined;
        throw error;
      }
    },
  };
}
