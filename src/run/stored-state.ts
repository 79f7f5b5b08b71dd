// Moves the state between the ranks and a file, one level of one variable at a time.

import { createHash } from "node:crypto";
import { badInput } from "../base/errors.js";
import type { Settings } from "../config/settings.js";
import { broadcastValue } from "../decomp/collectives.js";
import type { Model } from "../equations/model.js";
import { retruncate } from "../grid/grid.js";
import { isNetcdf } from "../io/netcdf/reader.js";
import { openStateFile, type StateHeader, writeStateFile } from "../io/state-file.js";
import type { SpectralField } from "../transforms/spectral.js";
import type { WholeSpectrum } from "../transforms/spectrum.js";
import { openFortranState } from "./fortran-state.js";

interface Columns {
  readonly name: string;
  /** The current time level, then the old one. */
  readonly timeLevels: readonly SpectralField[];
}

function columnsOf({ core }: Model, timeLevels: number): Columns[] {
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
  model: Model,
  path: string,
  settings: Settings,
  stepLength: number,
  whole: WholeSpectrum,
): Loaded {
  const { communicator, grid } = model.core.sphere;
  const file =
    communicator.rank > 0 ? undefined : isNetcdf(path) ? openStateFile(path) : openFortranState(path, settings);
  try {
    const names = columnsOf(model, 1)
      .map(({ name }) => name)
      .filter((name) => file?.levelsOf(name));
    const header = broadcastValue<Loaded>(communicator, file && { ...file, meanSums: undefined, names });
    const timeLevels = Math.abs(header.stepLength - stepLength) < 1e-9 * stepLength ? header.timeLevels : 1;
    for (const { name, timeLevels: fields } of columnsOf(model, timeLevels).filter(({ name }) =>
      header.names.includes(name),
    )) {
      fields.forEach((field, timeLevel) => {
        for (let k = 0; k < field.count; k++) {
          const spectrum = file?.spectrum(name, timeLevel, k);
          if (spectrum && !spectrum.every(Number.isFinite))
            badInput(`${path}: ${name} on level ${k + 1} has a NaN or an infinity.`);
          whole.scatter(field, k, spectrum && retruncate(spectrum, header.truncation, grid.truncation));
        }
      });
    }
    Object.assign(model.core.constants, header.constants);
    return { ...header, timeLevels, meanSums: file?.meanSums() };
  } finally {
    file?.close();
  }
}

/** All ranks must save together. Returns, on rank 0, the SHA-256 of the current time level. */
export function saveState(
  model: Model,
  path: string,
  header: StateHeader,
  whole: WholeSpectrum,
  meanSums?: Float64Array,
): string {
  const columns = columnsOf(model, header.timeLevels);
  const isRoot = model.core.sphere.communicator.rank === 0;
  const hash = createHash("sha256");
  function* spectra(): Generator<Float64Array> {
    for (const field of columns.flatMap(({ timeLevels }) => timeLevels)) {
      for (let k = 0; k < field.count; k++) {
        const spectrum = whole.gather(field, k);
        if (isRoot && field.table === model.core.state.now) hash.update(spectrum);
        yield spectrum;
      }
    }
  }
  const fields = columns.map(({ name, timeLevels }) => ({
    name,
    levels: timeLevels[0].count,
    constant: name === "ground",
  }));
  if (isRoot) writeStateFile(path, header, fields, spectra(), meanSums);
  else Array.from(spectra());
  return hash.digest("hex");
}
