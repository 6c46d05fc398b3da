// This folder reads, runs and describes the schemas of zod 3.
import type { LibraryIssue, SchemaLibrary } from "../interface.ts";
import { zod3Shape } from "./shape.ts";
import { compileZod3 } from "./validate.ts";

const TYPE_CODE = /^invalid_(type|literal|enum_value|union|union_discriminator)$/;
const DEFAULT_MESSAGE = /^(Required$|Expected \w+, received |Invalid (input\b|(literal|enum|discriminator) value))/;

/** `z.instanceof` is a custom check, so only its message tells that it is about the type. */
function wantsInstance({ code, message }: LibraryIssue): boolean {
  return code === "custom" && message.startsWith("Input not instance of ");
}

/** zod 3.24 and later, and the copy of it that zod 4 has as `zod/v3`. */
export const ZOD3: SchemaLibrary = {
  name: "zod3",
  vendor: "zod",
  marker: "_def",
  readShape: zod3Shape,
  compileValidate: compileZod3,
  isTypeMismatch: (issue) => TYPE_CODE.test(issue.code ?? "") || wantsInstance(issue),
  hasDefaultMessage: (issue) => (!!issue.code && DEFAULT_MESSAGE.test(issue.message)) || wantsInstance(issue),
  takesLooseInput: () => true,
};
