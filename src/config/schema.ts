// Every setting, gathered from the components. The checks, the flags, --help and docs/settings.md all come from here.

import * as z from "zod";
import { CASES } from "../cases/catalog.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import { FORCINGS } from "../forcing/catalog.js";
import { OUTPUTS } from "../outputs/catalog.js";
import { sharedOutputSettings } from "../outputs/component.js";
import { COMMON } from "../settings/common.js";
import { KINDS, type Kinds } from "../settings/kinds.js";
import { START } from "../settings/start.js";
import { FIXED_BY_STATE, FREE_ON_RESUME, PHYSICS, SHAPES_STATE, type Shape } from "../settings/traits.js";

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
): Intersection<DeclaredBy<List[keyof List], Part>> {
  return Object.assign({}, ...Object.values(list).map((component) => component[part]?.(KINDS)));
}

const enabled = z.boolean().default(true).describe("false turns off a forcing that the case has");

const forcingSections = Object.fromEntries(
  Object.entries(FORCINGS).map(([name, { settings }]) => [
    name,
    z.strictObject({ enabled, ...settings(KINDS) }).optional(),
  ]),
) as {
  [Name in keyof typeof FORCINGS]: z.ZodOptional<
    z.ZodObject<{ enabled: typeof enabled } & ReturnType<(typeof FORCINGS)[Name]["settings"]>, z.core.$strict>
  >;
};

const output = z.strictObject({
  ...gathered(OUTPUTS, "outputSettings"),
  restart_every: KINDS.interval
    .default("1000steps")
    .describe("interval of restart.nc, which is also written at the end")
    .meta(FREE_ON_RESUME),
});

export const SCHEMA = z.strictObject({
  icn: z
    .enum(Object.keys(CASES) as [string])
    .optional()
    .describe("the case; bob cases lists them")
    .meta(SHAPES_STATE),
  equations: z
    .enum(Object.keys(EQUATION_SETS) as [EquationsName])
    .optional()
    .describe("the equation set; by default the case's")
    .meta(FIXED_BY_STATE),
  ...COMMON,
  ...gathered(EQUATION_SETS, "settings"),
  ...START,
  forcing: z.strictObject(forcingSections).prefault({}).meta(PHYSICS),
  ...sharedOutputSettings(KINDS),
  output: output.prefault({}),
  ...gathered(OUTPUTS, "settings"),
});

/** The settings as an experiment file has them. */
export type SettingsInput = z.input<typeof SCHEMA>;
export type CheckedSettings = z.output<typeof SCHEMA>;
