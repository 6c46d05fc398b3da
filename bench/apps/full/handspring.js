import * as v from "valibot";
import { bearer, body, derive, form, get, HttpError, post } from "../../../dist/mod.js";
import { database, storedRows, total } from "../data.js";
import { args, create } from "../handspring.js";
import { Count, membersSchema, Name, rowsSchema } from "../schemas.js";
import { ZodOrder } from "../zod_order.js";

export function createFull() {
  const rows = storedRows();
  const Basket = v.object({
    customer: v.object({ name: Name, city: Name }),
    lines: v.array(v.object({ sku: Name, quantity: Count })),
  });
  const Upload = v.object({ title: Name, file: v.file() });
  const interceptors = ["a", "b", "c"].map((name) => ({ before: ({ attributes }) => void attributes.set(name, true) }));
  const me = derive({ token: bearer() }, async ({ token }) => {
    const user = await database.userFor(token);
    if (!user) throw new HttpError(401);
    return user;
  });
  return create(undefined, [
    post("/zod/orders", { args: { order: body(ZodOrder) } }, ({ order }) => total(order)),
    get("/members", { args: { me }, returns: membersSchema() }, async ({ me }) => await database.membersOf(me)),
    post("/basket", { args: { basket: form(Basket) } }, ({ basket }) => basket),
    post("/upload", { args: { sent: form(Upload) } }, ({ sent }) => ({ title: sent.title, size: sent.file.size })),
    get("/rows", { returns: rowsSchema() }, () => rows),
    get("/guarded/:id", { args, interceptors }, (values) => values),
  ]);
}
