// The peers give valibot text, so their users convert it in the schema.
import * as v from "valibot";
import { Count, Name } from "./schemas.js";

const TextCount = v.pipe(v.string(), v.transform(Number), Count);
const TextBoolean = v.pipe(v.picklist(["true", "false", "on"]), v.transform((text) => text !== "false"));

export const Params = v.object({ id: TextCount });
export const Query = v.object({
  page: v.optional(TextCount, "1"),
  size: v.optional(TextCount, "20"),
  tags: v.union([v.array(v.string()), v.pipe(v.string(), v.transform((tag) => [tag]))]),
  active: TextBoolean,
});
export const Tenant = v.object({ "x-tenant": v.string() });
export const Signup = v.object({ name: Name, city: Name, age: TextCount, news: TextBoolean });
export const Basket = v.object({
  customer: v.object({ name: Name, city: Name }),
  lines: v.array(v.object({ sku: Name, quantity: TextCount })),
});
export const Upload = v.object({ title: Name, file: v.file() });
