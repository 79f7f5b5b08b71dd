// Every setting, gathered from the components. The checks, the flags, --help and docs/settings.md all come from here.

import type * as z from "zod";
import { forcingSection } from "../../engine/shared-settings.js";
import { jobOutputSettings, jobSettings } from "../../settings/job.js";
import type { Kinds } from "../../settings/kinds.js";
import { particleSettings } from "../../settings/particles.js";
import type { ValuesOf } from "../../settings/traits.js";
import { FIXED_BY_STATE, PHYSICS, SHAPES_STATE, type Shape } from "../../settings/traits.js";
import { CASES } from "../cases/catalog.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import { FORCINGS } from "../forcing/catalog.js";
import { OUTPUTS } from "../outputs/catalog.js";
import { commonSections, commonSettings } from "../settings/common.js";
import { startSettings } from "../settings/start.js";

type Declaring<Part extends string> = { readonly [Name in Part]?: (kinds: Kinds) => Shape };
type DeclaredBy<Component, Part extends string> = Component extends { [Name in Part]?: (kinds: Kinds) => infer Own }
  ? Own
  : never;
type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The settings that the components of a list declare in one of their parts. Two may share a setting. */
function gathered<Part extends string, List extends Record<string, Declaring<Part>>>(
  list: List,
  part: Part,
  kinds: Kinds,
): Intersection<DeclaredBy<List[keyof List], Part>> {
  return Object.assign({}, ...Object.values(list).map((component) => component[part]?.(kinds)));
}

type ForcingSections = {
  [Name in keyof typeof FORCINGS]: z.ZodOptional<
    z.ZodObject<
      { enabled: z.ZodDefault<z.ZodBoolean> } & ReturnType<(typeof FORCINGS)[Name]["settings"]>,
      z.core.$strict
    >
  >;
};

function forcingSections(kinds: Kinds): ForcingSections {
  const sections = Object.entries(FORCINGS).map(([name, { settings, aliases }]) => [
    name,
    forcingSection(kinds, name, settings(kinds), aliases),
  ]);
  return Object.fromEntries(sections);
}

export const allSettings = (kinds: Kinds) => ({
  icn: kinds
    .oneOf(Object.keys(CASES) as [string])
    .optional()
    .describe("the case; bob cases lists them")
    .meta({ ...SHAPES_STATE, aliases: "case testcase test", choiceAliases: CASES }),
  equations: kinds
    .oneOf(Object.keys(EQUATION_SETS) as [EquationsName])
    .optional()
    .describe("the equation set; by default the case's")
    .meta({ ...FIXED_BY_STATE, aliases: "model eq eqs eqn eqns core", choiceAliases: EQUATION_SETS }),
  ...commonSettings(kinds),
  ...jobSettings(kinds),
  ...commonSections(kinds),
  ...gathered(EQUATION_SETS, "settings", kinds),
  ...startSettings(kinds),
  ...particleSettings(kinds),
  forcing: kinds.section(forcingSections(kinds)).prefault({}).meta(PHYSICS),
  output: kinds.section({ ...gathered(OUTPUTS, "outputSettings", kinds), ...jobOutputSettings(kinds) }).prefault({}),
  ...gathered(OUTPUTS, "settings", kinds),
});

/** The settings as an experiment file has them. */
export type SettingsInput = z.input<z.ZodObject<ReturnType<typeof allSettings>>>;
export type CheckedSettings = ValuesOf<typeof allSettings>;
