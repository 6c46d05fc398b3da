import { eq } from "drizzle-orm";
import * as v from "valibot";
import { hashPassword } from "../auth/passwords.ts";
import type { Database } from "../database/open.ts";
import { type UserRow, users } from "../database/tables.ts";
import { NotFound, Taken } from "../errors.ts";
import type { NewUser, UserChanges } from "./schemas.ts";

const ConstraintViolation = v.object({ cause: v.object({ constraint: v.string() }) });

/** The constraints decide who was first, which no earlier look-up could. */
async function save(write: Promise<UserRow[]>): Promise<UserRow> {
  try {
    const [user] = await write;
    if (!user) throw new NotFound({ subject: "user" });
    return user;
  } catch (error) {
    if (!v.is(ConstraintViolation, error)) throw error;
    const column = [users.username, users.email].find(({ uniqueName }) => uniqueName === error.cause.constraint);
    throw column ? new Taken({ subject: column.name }) : error;
  }
}

export async function userById(db: Database, id: number): Promise<UserRow | undefined> {
  const [user] = await db.select().from(users).where(eq(users.id, id));
  return user;
}

export async function userByEmail(db: Database, email: string): Promise<UserRow | undefined> {
  const [user] = await db.select().from(users).where(eq(users.email, email));
  return user;
}

export async function addUser(db: Database, { password, ...user }: NewUser): Promise<UserRow> {
  const passwordHash = await hashPassword(password);
  return save(db.insert(users).values({ ...user, passwordHash }).returning());
}

export async function updateUser(db: Database, user: UserRow, { password, ...changes }: UserChanges): Promise<UserRow> {
  const passwordHash = password === undefined ? users.passwordHash : await hashPassword(password);
  return save(db.update(users).set({ ...changes, passwordHash }).where(eq(users.id, user.id)).returning());
}
