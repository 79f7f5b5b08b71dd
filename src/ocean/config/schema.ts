import type * as z from "zod";
import type { Kinds } from "../../settings/kinds.js";
import { FIXED_BY_STATE, SHAPES_STATE } from "../../settings/traits.js";
import { BLANK, CASES } from "../cases/catalog.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import { commonSettings } from "../settings/common.js";

export const allSettings = (kinds: Kinds) => ({
  icn: kinds
    .oneOf([BLANK, ...Object.keys(CASES)] as [string])
    .optional()
    .meta({ ...SHAPES_STATE, choiceAliases: CASES }),
  equations: kinds
    .oneOf(Object.keys(EQUATION_SETS) as [EquationsName])
    .optional()
    .meta({ ...FIXED_BY_STATE, choiceAliases: EQUATION_SETS }),
  ...commonSettings(kinds),
});

/** The settings as an experiment file has them. */
export type SettingsInput = z.input<z.ZodObject<ReturnType<typeof allSettings>>>;
