// Moves the state between the ranks and a file, one level of one variable at a time.

import { createHash } from "node:crypto";
import { badInput } from "../base/errors.js";
import type { Settings } from "../config/settings.js";
import { broadcastValue } from "../decomp/collectives.js";
import type { Fluid } from "../fluid/fluid.js";
import { retruncate } from "../grid/grid.js";
import { isNetcdf } from "../io/netcdf/reader.js";
import { openStateFile, type StateHeader, writeStateFile } from "../io/state-file.js";
import { openFortranState } from "../job/fortran-state.js";
import type { SpectralField } from "../transforms/spectral-field.js";
import type { WholeCoefficients } from "../transforms/whole-coefficients.js";

interface StateField {
  readonly name: string;
  /** The current time level, then the old one. */
  readonly timeLevels: readonly SpectralField[];
}

function fieldsOf({ core }: Fluid, timeLevels: number): StateField[] {
  const variables = core.state.variables.map(({ name, now, old }) => ({
    name,
    timeLevels: [now, old].slice(0, timeLevels),
  }));
  return [...variables, { name: "ground", timeLevels: [core.ground] }];
}

export interface Loaded extends StateHeader {
  /** The variables that the file has. */
  readonly names: readonly string[];
  /** On rank 0. */
  readonly meanSums?: Float64Array;
}

/** Only rank 0 reads. The old time level is taken if it lies `stepLength` behind, and `timeLevels` says so. */
export function loadState(
  fluid: Fluid,
  path: string,
  settings: Settings,
  stepLength: number,
  whole: WholeCoefficients,
): Loaded {
  const { communicator, grid } = fluid.core.sphere;
  const file =
    communicator.rank > 0 ? undefined : isNetcdf(path) ? openStateFile(path) : openFortranState(path, settings);
  try {
    const names = fieldsOf(fluid, 1)
      .map(({ name }) => name)
      .filter((name) => file?.levelsOf(name));
    const header = broadcastValue<Loaded>(communicator, file && { ...file, meanSums: undefined, names });
    const timeLevels = Math.abs(header.stepLength - stepLength) < 1e-9 * stepLength ? header.timeLevels : 1;
    for (const { name, timeLevels: fields } of fieldsOf(fluid, timeLevels).filter(({ name }) =>
      header.names.includes(name),
    )) {
      fields.forEach((field, timeLevel) => {
        for (let k = 0; k < field.count; k++) {
          const coefficients = file?.coefficients(name, timeLevel, k);
          if (coefficients && !coefficients.every(Number.isFinite))
            badInput(`${path}: ${name} on level ${k + 1} has a NaN or an infinity.`);
          whole.scatter(field, k, coefficients && retruncate(coefficients, header.truncation, grid.truncation));
        }
      });
    }
    Object.assign(fluid.core.constants, header.constants);
    return { ...header, timeLevels, meanSums: file?.meanSums() };
  } finally {
    file?.close();
  }
}

/** All ranks must save together. Returns, on rank 0, the SHA-256 of the current time level. */
export function saveState(
  fluid: Fluid,
  path: string,
  header: StateHeader,
  whole: WholeCoefficients,
  meanSums?: Float64Array,
): string {
  const kept = fieldsOf(fluid, header.timeLevels);
  const isRoot = fluid.core.sphere.communicator.rank === 0;
  const hash = createHash("sha256");
  function* slices(): Generator<Float64Array> {
    for (const field of kept.flatMap(({ timeLevels }) => timeLevels)) {
      for (let k = 0; k < field.count; k++) {
        const coefficients = whole.gather(field, k);
        if (isRoot && field.table === fluid.core.state.now) hash.update(coefficients);
        yield coefficients;
      }
    }
  }
  const fields = kept.map(({ name, timeLevels }) => ({
    name,
    levels: timeLevels[0].count,
    constant: name === "ground",
  }));
  if (isRoot) writeStateFile(path, header, fields, slices(), meanSums);
  else Array.from(slices());
  return hash.digest("hex");
}
