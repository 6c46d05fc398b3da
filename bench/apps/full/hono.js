import { sValidator } from "@hono/standard-validator";
import { vValidator } from "@hono/valibot-validator";
import { bearerAuth } from "hono/bearer-auth";
import qs from "qs";
import * as v from "valibot";
import { database, storedRows, total } from "../data.js";
import { build, user } from "../hono.js";
import { membersSchema, rowsSchema } from "../schemas.js";
import { Basket, Upload } from "../text_schemas.js";
import { ZodOrder } from "../zod_order.js";

export function signedIn() {
  return bearerAuth({
    async verifyToken(token, c) {
      const user = await database.userFor(token);
      c.set("user", user);
      return user !== undefined;
    },
  });
}

export function createFull() {
  const rows = storedRows();
  const Rows = rowsSchema();
  const Members = membersSchema();
  const middleware = ["a", "b", "c"].map((name) => (c, next) => (c.set(name, true), next()));
  return build()
    .post("/zod/orders", sValidator("json", ZodOrder), (c) => c.json(total(c.req.valid("json"))))
    .get("/members", signedIn(), async (c) => c.json(v.parse(Members, await database.membersOf(c.get("user")))))
    .post("/basket", async (c) => c.json(v.parse(Basket, qs.parse(await c.req.text(), { allowDots: true }))))
    .post("/upload", vValidator("form", Upload), (c) => {
      const { title, file } = c.req.valid("form");
      return c.json({ title, size: file.size });
    })
    .get("/rows", (c) => c.json(v.parse(Rows, rows)))
    .get("/guarded/:id", ...middleware, ...user)
    .fetch;
}
