// Between the model's state and the Fortran program's, which has absolute vorticity and Φ less a mean depth.

import { badInput } from "../../../base/errors.js";
import { short } from "../../../base/format.js";
import { coefficientIndex, retruncate } from "../../../grid/grid.js";
import { replaceFile } from "../../../io/files.js";
import { iniRecords, iniTruncation, openIniFile } from "../../../io/fortran/ini.js";
import type { StoredState } from "../../../io/state.js";
import { UNIT_MEAN } from "../../../transforms/spectral-field.js";
import type { WholeCoefficients } from "../../../transforms/whole-coefficients.js";
import { configurationOf, equationsOf, type Settings } from "../../config/settings.js";
import { setsWhere } from "../../equations/catalog.js";
import { coriolisCoefficient } from "../../fluid/flow.js";
import type { Fluid } from "../../fluid/fluid.js";

/** Adds what the Fortran's field has more than the model's (sign 1), or takes it away (−1). */
function shift(
  coefficients: Float64Array,
  field: number,
  sign: number,
  truncation: number,
  settings: Settings,
  meanGeopotential: number,
): Float64Array {
  for (const m of field === 0 ? [0, 1] : [])
    coefficients[2 * coefficientIndex(truncation, m, 1)] += sign * coriolisCoefficient(configurationOf(settings), m);
  if (field === 2) coefficients[0] -= sign * UNIT_MEAN * meanGeopotential;
  return coefficients;
}

export function openFortranState(path: string, settings: Settings): StoredState {
  const { variable, lacksMean, needs } = equationsOf(settings).fortran;
  if (needs) {
    const others = setsWhere(
      ({ fortran, has }) => fortran.variable && has.pressure === equationsOf(settings).has.pressure,
    );
    badInput(`${path} has no ${needs}, which --equations ${settings.equations} needs. Use ${others}.`);
  }
  const file = openIniFile(path);
  const names = ["vor", "div", variable];
  const mean = lacksMean ? settings.planet.gravity * settings.case.depth : 0;
  return {
    path,
    format: 1,
    grid: { truncation: file.truncation },
    origin: file.time,
    steps: 0,
    stepLength: file.stepLength,
    dimensions: { time_level: file.stepLength > 0 ? 2 : 1 },
    constants: mean ? { mean_geopotential: Array(file.levels).fill(mean) } : {},
    shapeOf: (name) => (names.includes(name) && (name !== "div" || names[2]) ? [2, file.levels] : undefined),
    read(name, timeLevel, level) {
      const field = names.indexOf(name);
      return shift(file.coefficients(timeLevel, field, level), field, -1, file.truncation, settings, mean);
    },
    close: () => file.close(),
  };
}

/** Whether an .ini file can hold a state with these settings. */
export function checkFortranState(settings: Settings, hasOrography: boolean): void {
  const extra = hasOrography ? "orography" : Object.keys(settings.tracers).length > 0 ? "tracers" : undefined;
  const tilt = configurationOf(settings).tilt === 0 ? undefined : "a tilted axis";
  const obstacle = equationsOf(settings).fortran.variable ? (extra ?? tilt) : `the ${settings.equations} equations`;
  if (obstacle) badInput(`the Fortran program's .ini file has no place for ${obstacle}. Leave out --format bob.`);
}

/** All ranks must call this together. Returns lines for the log. */
export function saveFortranState(path: string, fluid: Fluid, settings: Settings, whole: WholeCoefficients): string[] {
  const { sphere, levels, state, constants } = fluid.core;
  const truncation = iniTruncation(settings.res);
  const coefficients = (field: number, level: number): Float64Array => {
    const own = retruncate(whole.gather(state.variables[field].now, level).slice(), settings.res, truncation);
    return shift(own, field, 1, truncation, settings, constants.mean_geopotential?.[0] ?? 0);
  };
  const fill = (append: (bytes: Uint8Array) => void): void => {
    for (const bytes of iniRecords(sphere.grid.nlon, levels.count, coefficients)) append(bytes);
  };
  if (sphere.communicator.rank === 0) replaceFile(path, fill);
  else fill(() => {});
  const depth = (constants.mean_geopotential?.[0] ?? 0) / settings.planet.gravity;
  return depth ? [`An .ini file holds no mean depth: run it with --case.depth=${short(depth, 14)}`] : [];
}
