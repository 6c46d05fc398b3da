// Elysia with the same Standard Schemas as the other apps, in place of its own.
import { total } from "../data.js";
import { build, listenOnBun } from "./elysia.js";
import { membersSchema, Order, rowsSchema } from "../schemas.js";
import * as text from "../text_schemas.js";
import { ZodOrder } from "../zod_order.js";

function create(options) {
  return build({ ...text, Order, Rows: rowsSchema(), Members: membersSchema() }, options)
    .post("/zod/orders", ({ body }) => total(body), { body: ZodOrder });
}

export const createFull = () => create().compile().fetch;
export const servers = { bun: () => listenOnBun(create()) };
