// Deals a stored state to the ranks, one slice at a time.

import { badInput } from "../base/errors.js";
import { broadcastValue } from "../decomp/collectives.js";
import type { Fluid } from "../fluid/fluid.js";
import { createGrid, retruncate } from "../grid/grid.js";
import { regridded } from "../grid/regrid.js";
import type { StateHeader, StoredField, StoredState } from "../io/state-file.js";
import type { SpectralField } from "../transforms/spectral-field.js";
import type { WholeCoefficients } from "../transforms/whole-coefficients.js";

interface SpectralPart extends Omit<StoredField, "levels"> {
  /** The current time level, then the old one. */
  readonly timeLevels: readonly SpectralField[];
}

export function spectralParts({ core }: Fluid, timeLevels: number): SpectralPart[] {
  return [
    ...core.state.variables.map(
      ({ name, now, old }): SpectralPart => ({ name, kind: "prognostic", timeLevels: [now, old].slice(0, timeLevels) }),
    ),
    { name: "ground", kind: "ground", timeLevels: [core.ground] },
    ...Object.entries(core.kept).map(([name, field]): SpectralPart => ({ name, kind: "kept", timeLevels: [field] })),
  ];
}

export interface Loaded extends StateHeader {
  /** The fields that the file has. */
  readonly names: readonly string[];
  /** On rank 0. */
  readonly meanSums?: Float64Array;
}

/** Only rank 0 reads. The old time level is taken if it lies `stepLength` behind, and `timeLevels` says so. */
export function loadState(fluid: Fluid, open: () => StoredState, stepLength: number, whole: WholeCoefficients): Loaded {
  const { sphere, keptOnGrid, constants } = fluid.core;
  const file = sphere.communicator.rank > 0 ? undefined : open();
  const finite = (values: Float64Array | undefined, what: string): Float64Array | undefined =>
    !values || values.every(Number.isFinite) ? values : badInput(`${file?.path}: ${what} has a NaN or an infinity.`);
  try {
    const wanted = [...spectralParts(fluid, 1).map(({ name }) => name), ...Object.keys(keptOnGrid)];
    const present = wanted.filter((name) => file?.levelsOf(name));
    const header = broadcastValue<Loaded>(
      sphere.communicator,
      file && { ...file, meanSums: undefined, names: present },
    );
    const timeLevels = Math.abs(header.stepLength - stepLength) < 1e-9 * stepLength ? header.timeLevels : 1;
    for (const part of spectralParts(fluid, timeLevels).filter(({ name }) => header.names.includes(name))) {
      part.timeLevels.forEach((field, timeLevel) => {
        for (let k = 0; k < field.count; k++) {
          const coefficients = finite(file?.coefficients(part.name, timeLevel, k), `${part.name} on level ${k + 1}`);
          whole.scatter(field, k, coefficients && retruncate(coefficients, header.truncation, sphere.grid.truncation));
        }
      });
    }
    for (const name of header.names.filter((name) => name in keptOnGrid)) {
      const values = finite(file?.gridValues(name), name);
      keptOnGrid[name].scatter(values && regridded(values, createGrid(header.truncation), sphere.grid));
    }
    Object.assign(constants, header.constants);
    return { ...header, timeLevels, meanSums: file?.meanSums() };
  } finally {
    file?.close();
  }
}
