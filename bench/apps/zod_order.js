// Apart from the other schemas, so that the apps of the size and cold-start figures do not load zod.
import * as z from "zod";

const Name = z.string().min(1);

export const ZodOrder = z.object({
  customer: Name,
  currency: z.enum(["EUR", "USD"]),
  note: z.string().optional(),
  lines: z.array(z.object({ sku: Name, quantity: z.number().int().min(1), price: z.number().min(0) })),
});
