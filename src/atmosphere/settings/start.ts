// The settings of what a job starts from.

import { iniSettings, moduleSetting, noiseSection, parametersSection } from "../../engine/shared-settings.js";
import type { Kinds } from "../../settings/kinds.js";
import { ADDED_TO_STATE, alsoCalled, FIXED_BY_STATE, MAY_MOVE, PHYSICS } from "../../settings/traits.js";
import { caseSection } from "./case-options.js";
import { dataSection } from "./data.js";
import { orographySection } from "./orography.js";
import { tracerSection } from "./tracer.js";
import { idleInTrial } from "./trial.js";

const mode = ({ section, path, whole, number }: Kinds) =>
  section({
    from: path
      .describe(
        "a directory of bob modes or bob singular-vectors: start from its basic state, or that of ini, plus a mode; required",
      )
      .meta(MAY_MOVE),
    wavenumber: whole.min(1).optional().describe("the mode's zonal wavenumber; by default that which grows fastest"),
    number: whole
      .min(1)
      .default(1)
      .describe("its number among the singular vectors, or within its wavenumber in a list of bob modes --all"),
    size: number.default(1).describe("its largest wind speed, m/s"),
  });

const ALWAYS_BALANCED = idleInTrial(
  ({ equations, value }) =>
    equations.isBalanced &&
    !value("from") &&
    `the ${value("equations")} equations are always in balance. Leave it out.`,
);

export const startSettings = (kinds: Kinds) => ({
  ...iniSettings(kinds),
  from: kinds.paths
    .optional()
    .describe("start from the gridded fields of this NetCDF file, or of several: repeat the flag, or give a list")
    .meta(FIXED_BY_STATE)
    .meta(MAY_MOVE),
  balance: kinds.boolean
    .default(false)
    .describe("derive the initial height or temperature from the wind")
    .meta(ALWAYS_BALANCED)
    .meta(FIXED_BY_STATE),
  response: kinds.boolean
    .optional()
    .describe("hold the start as a basic state, and give the linear disturbance that the job's sources drive")
    .meta(alsoCalled("linear lbm linearised linearized teleconnection"))
    .meta(PHYSICS),
  module: moduleSetting(kinds),
  case: caseSection(kinds).prefault({}).meta(FIXED_BY_STATE),
  orography: orographySection(kinds)
    .optional()
    .meta(FIXED_BY_STATE)
    .meta(alsoCalled("topography topo terrain mountain zs")),
  noise: noiseSection(kinds),
  mode: mode(kinds).optional().meta(ADDED_TO_STATE),
  data: dataSection(kinds).prefault({}).meta(FIXED_BY_STATE),
  tracers: kinds.byName(tracerSection(kinds)).default({}).meta(FIXED_BY_STATE),
  parameters: parametersSection(kinds),
});
