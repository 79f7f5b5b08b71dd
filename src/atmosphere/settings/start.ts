// The settings of what a job starts from.

import type { Kinds } from "../../settings/kinds.js";
import {
  ADDED_TO_STATE,
  alsoCalled,
  FIXED_BY_STATE,
  idleWhen,
  MAY_MOVE,
  SHAPES_STATE,
  voiding,
} from "../../settings/traits.js";
import { caseSection } from "./case-options.js";
import { dataSection } from "./data.js";
import { orographySection } from "./orography.js";
import { tracerSection } from "./tracer.js";
import { idleInTrial } from "./trial.js";

const noise = ({ section, nonNegative, seed }: Kinds) =>
  section({
    size: nonNegative.describe("rms speed of a smooth random wind that is added to the start, m/s; required"),
    seed: seed
      .default(1)
      .describe("its seed")
      .meta(idleWhen(({ beside }) => beside("size") === 0 && "noise.size is 0. Raise that, or leave it out.")),
  });

const mode = ({ section, path, whole, number }: Kinds) =>
  section({
    from: path
      .describe("a directory of bob modes: start from its basic state, or that of ini, plus a mode; required")
      .meta(MAY_MOVE),
    wavenumber: whole.min(1).optional().describe("the mode's zonal wavenumber; by default that which grows fastest"),
    number: whole.min(1).default(1).describe("its number within that wavenumber, in a list of bob modes --all"),
    size: number.default(1).describe("its largest wind speed, m/s"),
  });

const UNREAD_PARAMETER = idleInTrial(({ key, value, moduleReads }) =>
  value("module")
    ? !moduleReads(key) && "the module does not read it. Check its spelling, or leave it out."
    : "only a module reads parameters. Give --module, or leave it out.",
);
const ALWAYS_BALANCED = idleInTrial(
  ({ equations, value }) =>
    equations.isBalanced &&
    !value("from") &&
    `the ${value("equations")} equations are always in balance. Leave it out.`,
);

export const startSettings = (kinds: Kinds) => ({
  ini: kinds.path
    .optional()
    .describe("start from this initial state, restart, or Fortran .ini file")
    .meta(alsoCalled("init initial inifile restart"))
    .meta(MAY_MOVE)
    .meta(voiding(/^ini_day$/)),
  ini_day: kinds.day
    .optional()
    .describe("the model day that the ini file must be at, since a restart moves on")
    .meta(idleWhen(({ value }) => !value("ini") && "it checks the file of --ini, and there is none. Leave it out.")),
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
  module: kinds.path
    .optional()
    .describe("your own .js or .ts module, with an initial state, a forcing or physics")
    .meta(SHAPES_STATE)
    .meta(MAY_MOVE),
  case: caseSection(kinds).prefault({}).meta(FIXED_BY_STATE),
  orography: orographySection(kinds)
    .optional()
    .meta(FIXED_BY_STATE)
    .meta(alsoCalled("topography topo terrain mountain zs")),
  noise: noise(kinds).optional().meta(ADDED_TO_STATE),
  mode: mode(kinds).optional().meta(ADDED_TO_STATE),
  data: dataSection(kinds).prefault({}).meta(FIXED_BY_STATE),
  tracers: kinds.byName(tracerSection(kinds)).default({}).meta(FIXED_BY_STATE),
  parameters: kinds
    .byName(kinds.number.describe("a number for your module, as context.parameters.NAME"))
    .default({})
    .meta(SHAPES_STATE)
    .meta(UNREAD_PARAMETER),
});
