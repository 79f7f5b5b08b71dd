// The transform as the textbook has it, in plain JavaScript. It shares only the grid with the fast one, which
// the tests check against it; the benchmark uses it as a baseline.

import FFT from "fft.js";
import { coefficientCount, coefficientIndex, type Grid } from "../grid/grid.js";

/** P(m, n) at one latitude, in the order of a spectrum. */
function polynomials(truncation: number, mu: number): Float64Array {
  const values = new Float64Array(coefficientCount(truncation));
  const epsilon = (m: number, n: number): number => Math.sqrt((n * n - m * m) / (4 * n * n - 1));
  let sectoral = Math.SQRT1_2;
  for (let m = 0, at = 0; m <= truncation; m++) {
    if (m > 0) sectoral *= Math.sqrt(((2 * m + 1) / (2 * m)) * (1 - mu * mu));
    values[at++] = sectoral;
    for (let n = m + 1; n <= truncation; n++, at++) {
      values[at] = (mu * values[at - 1] - (n > m + 1 ? epsilon(m, n - 1) * values[at - 2] : 0)) / epsilon(m, n);
    }
  }
  return values;
}

/** Σ x(j) exp(−2πi jk/N) of interleaved complex numbers; fft.js takes only powers of two, so others are summed. */
function discreteFourier(length: number): (x: Float64Array) => Float64Array {
  const fft = Number.isInteger(Math.log2(length)) ? new FFT(length) : undefined;
  return (x) => {
    const out = new Float64Array(2 * length);
    fft?.transform(out, x);
    for (let k = 0; !fft && k < length; k++) {
      for (let j = 0; j < length; j++) {
        const angle = (-2 * Math.PI * ((j * k) % length)) / length;
        out[2 * k] += x[2 * j] * Math.cos(angle) - x[2 * j + 1] * Math.sin(angle);
        out[2 * k + 1] += x[2 * j] * Math.sin(angle) + x[2 * j + 1] * Math.cos(angle);
      }
    }
    return out;
  };
}

export class ReferenceTransform {
  private readonly polynomials: Float64Array[];
  private readonly fourier: (x: Float64Array) => Float64Array;

  constructor(private readonly grid: Grid) {
    this.polynomials = grid.latitudes.map((latitude) => polynomials(grid.truncation, Math.sin(latitude)));
    this.fourier = discreteFourier(grid.nlon);
  }

  toGrid(spectrum: Float64Array): Float64Array {
    const { truncation, nlon, nlat } = this.grid;
    const field = new Float64Array(nlat * nlon);
    this.polynomials.forEach((p, j) => {
      // The real part of the forward transform of the conjugates, doubled for m > 0, is the row.
      const waves = new Float64Array(2 * nlon);
      for (let m = 0; m <= truncation; m++) {
        const weight = m === 0 ? 1 : 2;
        for (let n = m, at = coefficientIndex(truncation, m, m); n <= truncation; n++, at++) {
          waves[2 * m] += weight * p[at] * spectrum[2 * at];
          waves[2 * m + 1] -= weight * p[at] * spectrum[2 * at + 1];
        }
      }
      const row = this.fourier(waves);
      for (let i = 0; i < nlon; i++) field[j * nlon + i] = row[2 * i];
    });
    return field;
  }

  toSpectral(field: Float64Array): Float64Array {
    const { truncation, nlon, areas } = this.grid;
    const spectrum = new Float64Array(2 * coefficientCount(truncation));
    this.polynomials.forEach((p, j) => {
      const row = new Float64Array(2 * nlon);
      for (let i = 0; i < nlon; i++) row[2 * i] = (2 * areas[j] * field[j * nlon + i]) / nlon;
      const waves = this.fourier(row);
      for (let m = 0, at = 0; m <= truncation; m++) {
        for (let n = m; n <= truncation; n++, at++) {
          spectrum[2 * at] += p[at] * waves[2 * m];
          spectrum[2 * at + 1] += p[at] * waves[2 * m + 1];
        }
      }
    });
    return spectrum;
  }
}
