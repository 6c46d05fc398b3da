import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { Database } from "../database/open.ts";
import { follows, type UserRow, users } from "../database/tables.ts";
import { NotFound } from "../errors.ts";

/** Whether the viewer follows the row of `users`. */
export function isFollowedBy(db: Database, viewer: UserRow | undefined): SQL {
  if (!viewer) return sql`false`;
  return inArray(
    users.id,
    db.select({ id: follows.followedId }).from(follows).where(eq(follows.followerId, viewer.id)),
  );
}

/** A row of `users` as the viewer sees it. */
export function profileColumns(db: Database, viewer: UserRow | undefined) {
  const { id, username, bio, image } = users;
  return { id, username, bio, image, following: isFollowedBy(db, viewer).mapWith(Boolean) };
}

export async function findProfile(db: Database, username: string, viewer: UserRow | undefined) {
  const [profile] = await db.select(profileColumns(db, viewer)).from(users).where(eq(users.username, username));
  if (!profile) throw new NotFound({ subject: "profile" });
  return profile;
}

export async function follow(db: Database, followerId: number, followedId: number): Promise<void> {
  await db.insert(follows).values({ followerId, followedId }).onConflictDoNothing();
}

export async function unfollow(db: Database, followerId: number, followedId: number): Promise<void> {
  await db.delete(follows).where(and(eq(follows.followerId, followerId), eq(follows.followedId, followedId)));
}
