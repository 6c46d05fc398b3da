// This folder tells which rule an issue is about, in the same words for every library. The core never imports it.
import { ARKTYPE_RULES } from "../libraries/arktype/rules.ts";
import { EFFECT_RULES } from "../libraries/effect/rules.ts";
import type { LibraryName } from "../libraries/interface.ts";
import { libraryOf } from "../libraries/registry.ts";
import { VALIBOT_RULES } from "../libraries/valibot/rules.ts";
import { ZOD3_RULES } from "../libraries/zod3/rules.ts";
import { ZOD4_RULES } from "../libraries/zod4/rules.ts";
import type { Schema } from "../shape.ts";
import type { RuleReader } from "./rule.ts";

const RULE_READERS: Readonly<Record<LibraryName, RuleReader | undefined>> = {
  valibot: VALIBOT_RULES,
  zod4: ZOD4_RULES,
  zod3: ZOD3_RULES,
  arktype: ARKTYPE_RULES,
  effect: EFFECT_RULES,
  // A standard issue has only a message and a path.
  standard: undefined,
};

export function ruleReaderOf(schema: Schema): RuleReader | undefined {
  return RULE_READERS[libraryOf(schema).name];
}
