/**
 * The round trip of an HTML form: its controls come from the schema, and show a stored value or what was typed.
 *
 * @module
 */
export { fields, type FieldsOptions } from "./fields.ts";
export { methodOverride } from "./method_override.ts";
export { reject, type RejectOptions } from "./reject.ts";
export { editRows } from "./rows.ts";
export type {
  Attributes,
  Choice,
  Control,
  Field,
  FieldPath,
  Form,
  InputOf,
  Row,
  SummaryItem,
  ValueAt,
} from "./types.ts";
