// Only type-checked.
import * as v from "valibot";
import { get } from "handspring";
import { flash, session, sessionAttribute, wizard } from "handspring/session";

const { progress } = wizard({ draft: v.object({ name: v.string() }) });

get("/", {
  args: {
    session: session<{ count: number }>(),
    user: sessionAttribute(),
    since: sessionAttribute(v.optional(v.date())),
    note: flash(),
    progress,
  },
}, ({ session, user, since, note, progress }) => {
  [user, note] satisfies string[];
  session.get("count") satisfies number | undefined;
  progress.keep({ draft: { name: user } });
  // @ts-expect-error: it is optional
  since.getTime();
  // @ts-expect-error: the wrong type
  session.set("count", "1");
  // @ts-expect-error: no such attribute
  session.delete("other");
  // @ts-expect-error: not the schema's shape
  progress.keep({ draft: { name: 1 } });
});
