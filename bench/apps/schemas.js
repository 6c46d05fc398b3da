import * as v from "valibot";

export const Count = v.pipe(v.number(), v.integer(), v.minValue(1));
export const Name = v.pipe(v.string(), v.minLength(1));

export const Order = v.object({
  customer: Name,
  currency: v.picklist(["EUR", "USD"]),
  note: v.optional(v.string()),
  lines: v.array(v.object({ sku: Name, quantity: Count, price: v.pipe(v.number(), v.minValue(0)) })),
});

export function rowsSchema() {
  return v.array(v.object({ id: v.number(), name: v.string(), active: v.boolean() }));
}

export function membersSchema() {
  return v.array(v.object({ id: v.number(), name: v.string(), active: v.boolean(), joined: v.date() }));
}
