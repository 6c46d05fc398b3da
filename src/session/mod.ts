/**
 * Sessions, wizards and flash.
 *
 * @module
 */
export { flash, type NameOptions, type RequireOptions, session, sessionAttribute } from "./args.ts";
export type { TrustedOrigins } from "./cross_site.ts";
export { memoryStore, type MemoryStoreOptions } from "./memory.ts";
export { redisStore, type RedisStoreOptions } from "./redis.ts";
export type { RedisClient } from "./connection.ts";
export type { Session } from "./session.ts";
export { type SessionOptions, sessions } from "./config.ts";
export type { SessionStore } from "./store.ts";
export { type Progress, type Wizard, wizard } from "./wizard.ts";
