// What the components of the primitive equations share, in any vertical coordinate.

import { tabulate } from "../../../base/arrays.js";
import { pow } from "../../../base/math.js";
import type { Kinds } from "../../../settings/kinds.js";
import {
  FIXED_BY_STATE,
  idleWhen,
  PHYSICS,
  SCALES_WITH_PRESSURE,
  type ValuesOf,
  voiding,
} from "../../../settings/traits.js";
import type { MassField } from "../../fluid/prognostics.js";
import type { CommonSettings } from "../../settings/common.js";

export const TEMPERATURE: MassField = {
  name: "temp",
  noun: "temperature",
  units: "K",
  positive: "temp",
  standsOnGround: false,
  inFiles: "temperature (temp, t, ta, air)",
  // Mountains and inversions bring the limit well under 2.
  safeRatio: 4 / 3,
};

const REPLACES_LIST = voiding(/^(levels|hybrid\.[ab])$/);

export const columnSettings = ({ list, nonNegative, positive, section, oneOf }: Kinds) => ({
  levels: list(nonNegative)
    .optional()
    .describe("half-level pressures in hPa, top first, as 0,100,400,1000; by default equal layers")
    .meta(FIXED_BY_STATE)
    .meta(SCALES_WITH_PRESSURE)
    .meta(voiding(/^spacing\b/)),
  spacing: section({
    rule: oneOf(["power", "log"])
      .optional()
      .describe("half levels even in a power of σ, by default, or in log pressure")
      .meta(REPLACES_LIST),
    power: positive
      .max(20)
      .optional()
      .describe("σ is an even sequence to this power; by default 1")
      .meta(idleWhen(({ beside }) => beside("rule") === "log" && "the rule log has no power. Leave it out."))
      .meta(REPLACES_LIST),
    top: positive
      .optional()
      .describe("the pressure under the top layer, hPa; the rule log needs it")
      .meta(SCALES_WITH_PRESSURE)
      .meta(REPLACES_LIST),
  })
    .optional()
    .meta(FIXED_BY_STATE),
  reference_temperature: positive
    .default(300)
    .describe("of the isothermal atmosphere in the semi-implicit step, K; raised for a fluid over 400 K")
    .meta(PHYSICS),
});

/** σ on the half levels, by the settings' rule. The top is at zero pressure. */
export function ruledSigma({ plev, planet, spacing }: CommonSettings & ValuesOf<typeof columnSettings>): number[] {
  const { rule, power = 1, top } = spacing ?? {};
  if (top === undefined) return tabulate(plev + 1, (k) => (power === 1 ? k / plev : pow(k / plev, power)));
  const highest = (100 * top) / planet.pressure;
  const at = (rise: number): number =>
    rule === "log" ? pow(highest, rise) : pow(1 - rise * (1 - pow(highest, 1 / power)), power);
  return [0, ...tabulate(plev - 1, (k) => at(1 - k / (plev - 1))), 1];
}
