import * as v from "valibot";
import { del, derive, get, group, path, post } from "handspring";
import { me, viewer } from "../auth/current_user.ts";
import { db } from "../database/transaction.ts";
import { NotFound } from "../errors.ts";
import { Text } from "../text.ts";
import { findProfile, follow, unfollow } from "./queries.ts";
import { Profile } from "./schemas.ts";

const OneProfile = v.object({ profile: Profile });

/** The profile that the path names. */
const profile = derive(
  { viewer, db, username: path(Text) },
  ({ viewer, db, username }) => findProfile(db, username, viewer),
  { throws: [NotFound] },
);

export const profileRoutes = group("/profiles", { tags: ["Profiles"] }, [
  get("/:username", {
    summary: "Get a profile",
    args: { profile },
    returns: OneProfile,
  }, ({ profile }) => ({ profile })),

  post("/:username/follow", {
    summary: "Follow a user",
    args: { me, db, profile },
    status: 200,
    returns: OneProfile,
  }, async ({ me, db, profile }) => {
    await follow(db, me.id, profile.id);
    return { profile: { ...profile, following: true } };
  }),

  del("/:username/follow", {
    summary: "Stop following a user",
    args: { me, db, profile },
    status: 200,
    returns: OneProfile,
  }, async ({ me, db, profile }) => {
    await unfollow(db, me.id, profile.id);
    return { profile: { ...profile, following: false } };
  }),
]);
