/**
 * Sessions, wizards and flash.
 *
 * @module
 */
export { flash, session, sessionAttribute } from "./args.ts";
export { memoryStore, type MemoryStoreOptions } from "./memory.ts";
export { type RedisClient, redisStore, type RedisStoreOptions } from "./redis.ts";
export type { Session } from "./session.ts";
export { type SessionOptions, sessions } from "./sessions.ts";
export type { SessionStore } from "./store.ts";
export { type Progress, type Wizard, wizard } from "./wizard.ts";
