import * as v from "valibot";

export const Profile = v.object({
  username: v.string(),
  bio: v.nullable(v.string()),
  image: v.nullable(v.string()),
  following: v.boolean(),
});
