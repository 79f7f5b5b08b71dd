// What the components of the primitive equations share, in any vertical coordinate.

import type { MassField } from "../../fluid/equation-set.js";
import type { Kinds } from "../../settings/kinds.js";
import { FIXED_BY_STATE, PHYSICS } from "../../settings/traits.js";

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

export const columnSettings = ({ list, nonNegative, positive }: Kinds) => ({
  levels: list(nonNegative)
    .optional()
    .describe("half-level pressures in hPa, top first, as 0,100,400,1000; by default equal layers")
    .meta(FIXED_BY_STATE),
  reference_temperature: positive
    .default(300)
    .describe("of the isothermal atmosphere in the semi-implicit step, K; raised for a fluid over 400 K")
    .meta(PHYSICS),
});
