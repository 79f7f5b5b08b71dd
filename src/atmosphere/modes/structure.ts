// What a mode looks like: its coefficients and its fields, for a largest wind speed of 1 m/s.

import { tabulate } from "../../base/arrays.js";
import { cos, sin } from "../../base/math.js";
import type { Complex } from "../../kernels/complex.kernel.js";
import { readField } from "../diagnostics/read-field.js";
import type { Simulation } from "../model/simulation.js";
import type { Mode } from "./find.js";
import type { Linearised } from "./linearised.js";
import { type ComplexVector, entry, modulus, multiple } from "./vectors.js";

/** m/s. The quadratic terms fall on other wavenumbers, so they do no harm. */
const AMPLITUDE = 1e-3;

export interface Structure {
  /** The A of Re(A exp(imλ)), by level and latitude. */
  readonly fields: Readonly<Record<string, ComplexVector>>;
  /** Of each variable of the state, by level and degree from 0. */
  readonly coefficients: Readonly<Record<string, ComplexVector>>;
}

/** For m = 0, twice the zonal mean. */
export function harmonic({ fluid, leapfrog }: Simulation, name: string, m: number): ComplexVector {
  const { nlon, longitudes } = fluid.core.sphere.grid;
  const field = readField(fluid, name, leapfrog.time);
  const [cosines, sines] = [cos, sin].map((wave) => longitudes.map((lon) => (2 * wave(m * lon)) / nlon));
  const result = new Float64Array((2 * field.length) / nlon);
  for (let i = 0; i < field.length; i++) {
    const line = Math.floor(i / nlon);
    result[2 * line] += field[i] * cosines[i % nlon];
    result[2 * line + 1] -= field[i] * sines[i % nlon];
  }
  return result;
}

/** The factor that makes the largest wind speed 1, and puts the crest of the largest vorticity at longitude 0. */
function normalising({ u, v, vor }: Structure["fields"]): Complex {
  const points = tabulate(u.length / 2, (i) => i);
  // The wind at a point traces an ellipse as the longitude goes round.
  const majorAxis = (i: number): number => {
    const [east, north] = [entry(u, i), entry(v, i)];
    const turning = (sign: number): number => modulus({ re: east.re - sign * north.im, im: east.im + sign * north.re });
    return (turning(1) + turning(-1)) / 2;
  };
  const speed = points.reduce((most, i) => Math.max(most, majorAxis(i)), 0);
  // Of two equal crests, as a symmetric mode has, the northern.
  const crest = points.map((i) => entry(vor, i)).reduce((a, b) => (modulus(b) > 1.001 * modulus(a) ? b : a));
  const size = modulus(crest);
  return size > 0 ? { re: crest.re / (size * speed), im: -crest.im / (size * speed) } : { re: 1 / (speed || 1), im: 0 };
}

export function structureOf(
  simulation: Simulation,
  linear: Linearised,
  mode: Mode,
  names: readonly string[],
): Structure {
  const { wave } = linear.unknowns[linear.wavenumbers.indexOf(mode.m)];
  const degrees = simulation.settings.res + 1;
  linear.load(
    linear.wavenumbers.map((m) => (m === mode.m ? mode.vector : new Float64Array())),
    linear.wavenumbers.map(() => AMPLITUDE),
  );
  const fields = names.map((name): [string, ComplexVector] => [name, harmonic(simulation, name, mode.m)]);
  const coefficients = linear.variables.map(({ name, now }): [string, ComplexVector] => [
    name,
    Float64Array.from({ length: 2 * now.count * degrees }, (_, i) => {
      const [k, n] = [Math.floor(i / (2 * degrees)), (i >> 1) % degrees];
      return n < wave.m ? 0 : now.table.values[now.indexOf(wave, n, k) + (i & 1) * wave.length];
    }),
  ]);
  const factor = normalising(Object.fromEntries(fields));
  const scaled = (parts: [string, ComplexVector][]): Record<string, ComplexVector> =>
    Object.fromEntries(parts.map(([name, values]) => [name, multiple(factor, values)]));
  return { fields: scaled(fields), coefficients: scaled(coefficients) };
}
