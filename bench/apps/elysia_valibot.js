import { build } from "./elysia.js";
import { Order, rowsSchema } from "./schemas.js";
import * as text from "./text_schemas.js";

export function createFull() {
  return build({ ...text, Order, Rows: rowsSchema() });
}
