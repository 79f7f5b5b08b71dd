// Deals a stored state to the ranks, one level of one variable at a time.

import { badInput } from "../base/errors.js";
import { broadcastValue } from "../decomp/collectives.js";
import type { Fluid } from "../fluid/fluid.js";
import { retruncate } from "../grid/grid.js";
import type { StateHeader, StoredState } from "../io/state-file.js";
import type { SpectralField } from "../transforms/spectral-field.js";
import type { WholeCoefficients } from "../transforms/whole-coefficients.js";

interface StateField {
  readonly name: string;
  /** The current time level, then the old one. */
  readonly timeLevels: readonly SpectralField[];
}

export function fieldsOf({ core }: Fluid, timeLevels: number): StateField[] {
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
export function loadState(fluid: Fluid, open: () => StoredState, stepLength: number, whole: WholeCoefficients): Loaded {
  const { communicator, grid } = fluid.core.sphere;
  const file = communicator.rank > 0 ? undefined : open();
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
            badInput(`${file?.path}: ${name} on level ${k + 1} has a NaN or an infinity.`);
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
