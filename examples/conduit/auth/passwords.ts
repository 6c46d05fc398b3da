import { Buffer } from "node:buffer";
import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";

const SALT_BYTES = 16;
const KEY_BYTES = 32;
/** One of the settings that OWASP recommends. It needs 16 MiB. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

function keyOf(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, KEY_BYTES, COST, (error, key) => error ? reject(error) : resolve(key));
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES).toString("hex");
  const key = await keyOf(password, salt);
  return `${salt}:${key.toString("hex")}`;
}

/** With no hash it takes as long to fail, so that the time does not tell who has an account. */
export async function verifyPassword(password: string, hash = ""): Promise<boolean> {
  const [salt = "", expected] = hash.split(":");
  const key = await keyOf(password, salt);
  return expected !== undefined && timingSafeEqual(key, Buffer.from(expected, "hex"));
}
