// The model's state as arrays, which rank 0 gathers and deals one slice at a time. A spectral one is
// [time level][level][coefficient][real, imaginary], with the current time level first, and m outer and n inner.

import type { Clock } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import { broadcastValue } from "../../decomp/collectives.js";
import { coefficientCount, createGrid, retruncate } from "../../grid/grid.js";
import { regridded } from "../../grid/regrid.js";
import type { Slice, Snapshot, StateHeader, StoredState } from "../../io/state.js";
import { MEAN_SUMS } from "../../io/state.js";
import type { Variable } from "../../timestep/state.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import type { WholeCoefficients } from "../../transforms/whole-coefficients.js";
import type { Fluid } from "../fluid/fluid.js";

const DISTURBANCE = "disturbance_";

/** The state of a linear response is its basic state, with the disturbance among the kept fields. */
export function disturbanceName({ name }: Variable, level: "now" | "old"): string {
  return DISTURBANCE + name + (level === "old" ? "_old" : "");
}

/** By name, the time levels of each spectral field. */
function spectralParts({ core }: Fluid, timeLevels: number): [string, SpectralField[]][] {
  return Object.entries({
    ...Object.fromEntries(core.state.variables.map(({ name, now, old }) => [name, [now, old].slice(0, timeLevels)])),
    ...Object.fromEntries(
      Object.entries({ ground: core.ground, ...core.kept }).map(([name, field]) => [name, [field]]),
    ),
  });
}

/** All ranks must go through the slices together. */
export function streamState(
  fluid: Fluid,
  whole: WholeCoefficients,
  timeLevels: number,
  job: Pick<StateHeader, keyof Clock | "warnings">,
): Snapshot<Iterable<Slice>> {
  const { state, constants, kept, keptOnGrid, sphere, levels } = fluid.core;
  const { truncation, nlat, nlon } = sphere.grid;
  const [parts, onGrid] = [
    spectralParts(fluid, timeLevels),
    Object.entries({ ...keptOnGrid, ...(!fluid.hold.isDue && fluid.hold.stored) }),
  ];
  function* slices(): Generator<Slice> {
    for (const [name, fields] of parts) {
      for (const [timeLevel, field] of fields.entries()) {
        for (let level = 0; level < field.count; level++)
          yield {
            name,
            place: [timeLevel, level],
            values: whole.gather(field, level),
            isHashed: field.table === state.now || name.startsWith(DISTURBANCE),
          };
      }
    }
    for (const [name, field] of onGrid) yield { name, place: [], values: field.gather(), isHashed: true };
  }
  const dimensions = {
    time_level: timeLevels,
    lev: levels.count,
    single: 1,
    coefficient: coefficientCount(truncation),
    part: 2,
  };
  const dimensionsOf = ({ table, count }: SpectralField): string[] => [
    table === state.now ? "time_level" : "single",
    count > 1 ? "lev" : "single",
    "coefficient",
    "part",
  ];
  return {
    header: {
      ...job,
      format: Object.keys(kept).some((name) => name.startsWith(DISTURBANCE))
        ? 8
        : onGrid.length + Object.keys(kept).length > 0
          ? 2
          : 1,
      dimensions: { ...dimensions, ...(onGrid.length > 0 && { lat: nlat, lon: nlon }) },
      grid: { truncation },
      constants,
    },
    arrays: Object.fromEntries([
      ...parts.map(([name, [field]]) => [name, dimensionsOf(field)]),
      ...onGrid.map(([name]) => [name, ["lat", "lon"]]),
    ]),
    slices: slices(),
  };
}

export interface Loaded extends StateHeader {
  readonly timeLevels: number;
  /** The fields that the file has. */
  readonly names: readonly string[];
  /** On rank 0. */
  readonly meanSums?: Float64Array;
}

/** Only rank 0 reads. The old time level is taken if it lies `stepLength` behind, and `timeLevels` says so. */
export function loadState(fluid: Fluid, open: () => StoredState, stepLength: number, whole: WholeCoefficients): Loaded {
  const { sphere, constants } = fluid.core;
  const keptOnGrid = { ...fluid.core.keptOnGrid, ...fluid.hold.stored };
  const file = sphere.communicator.rank > 0 ? undefined : open();
  const finite = (values: Float64Array | undefined, what: string): Float64Array | undefined =>
    !values || values.every(Number.isFinite) ? values : badInput(`${file?.path}: ${what} has a NaN or an infinity.`);
  try {
    const wanted = [...spectralParts(fluid, 1).map(([name]) => name), ...Object.keys(keptOnGrid)];
    const present = wanted.filter((name) => file?.shapeOf(name));
    const header = broadcastValue<Omit<Loaded, "timeLevels">>(sphere.communicator, file && { ...file, names: present });
    const { truncation } = header.grid;
    const timeLevels = Math.abs(header.stepLength - stepLength) < 1e-9 * stepLength ? header.dimensions.time_level : 1;
    for (const [name, fields] of spectralParts(fluid, timeLevels).filter(([name]) => header.names.includes(name))) {
      fields.forEach((field, timeLevel) => {
        for (let k = 0; k < field.count; k++) {
          const coefficients = finite(file?.read(name, timeLevel, k), `${name} on level ${k + 1}`);
          whole.scatter(field, k, coefficients && retruncate(coefficients, truncation, sphere.grid.truncation));
        }
      });
    }
    for (const name of header.names.filter((name) => name in keptOnGrid)) {
      const values = finite(file?.read(name), name);
      keptOnGrid[name].scatter(values && Float64Array.from(regridded(values, createGrid(truncation), sphere.grid)));
    }
    // Particles are the host's.
    const { particles: _, ...own } = header.constants;
    Object.assign(constants, own);
    return { ...header, timeLevels, meanSums: file?.shapeOf(MEAN_SUMS) && file.read(MEAN_SUMS) };
  } finally {
    file?.close();
  }
}
