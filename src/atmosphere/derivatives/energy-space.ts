import { hashedUniform } from "../../base/random.js";
import { GlobalSum } from "../../decomp/collectives.js";
import type { Variable } from "../../timestep/state.js";
import type { EnergyWeights } from "../diagnostics/energy-norm.js";
import type { Fluid } from "../fluid/fluid.js";

/**
 * Disturbances as vectors whose squares sum to their energy. A rank has the coefficients of its own wavenumbers.
 * The mean height and the mean of ln p_s are fixed.
 */
export class EnergySpace {
  readonly dimension: number;
  /** For each element: its place in the state, and the factors from it to that coefficient and from a gradient to it. */
  private readonly elements: { place: number; m: number; toState: number; fromGradient: number }[] = [];
  /** By wavenumber: the first element after it. */
  private readonly ends: number[] = [];
  private readonly total: GlobalSum;

  constructor(
    private readonly fluid: Fluid,
    weights: EnergyWeights,
  ) {
    const { sphere, state } = fluid.core;
    const { flow, mass } = fluid.equations;
    const weightOf = (variable: Variable, k: number, n: number): number => {
      if (variable === flow.divergence && !mass) return 0;
      if (variable === flow.vorticity || variable === flow.divergence)
        return weights.wind[k] * sphere.operators.inverseNegativeLaplacian[n];
      if (variable !== mass?.variable) return n > 0 ? weights.surface[0] : 0;
      return n > 0 || !mass.field.standsOnGround ? weights.mass[k] / mass.scale[k] ** 2 : 0;
    };
    for (const wave of sphere.wavenumbers) {
      // A coefficient's share in a global mean.
      const [{ m }, share] = [wave, wave.m === 0 ? 0.5 : 1];
      for (const variable of state.variables) {
        for (let k = 0; k < variable.now.count; k++) {
          for (let n = m; n <= sphere.grid.truncation; n++) {
            const root = Math.sqrt(share * weightOf(variable, k, n));
            for (let part = 0; root > 0 && part < (m === 0 ? 1 : 2); part++)
              this.elements.push({
                place: variable.now.indexOf(wave, n, k) + part * wave.length,
                m,
                toState: 1 / root,
                fromGradient: share / root,
              });
          }
        }
      }
      this.ends.push(this.elements.length);
    }
    this.total = new GlobalSum(sphere.communicator, sphere.grid.highestWavenumber + 1);
    const ones = new Float64Array(this.elements.length).fill(1);
    this.dimension = this.dot(ones, ones);
  }

  /** All ranks must ask together. */
  dot(a: Float64Array, b: Float64Array): number {
    let i = 0;
    for (const { m, index } of this.fluid.core.sphere.wavenumbers) {
      let part = 0;
      for (const end = this.ends[index]; i < end; i++) part += a[i] * b[i];
      this.total.set(m, part);
    }
    return this.total.agree();
  }

  random(seed: number): Float64Array {
    const x = new Float64Array(this.elements.length);
    for (const [index, end] of this.ends.entries()) {
      const start = this.ends[index - 1] ?? 0;
      for (let i = start; i < end; i++) x[i] = hashedUniform(seed, this.elements[i].m, i - start, 0) - 0.5;
    }
    return x;
  }

  /** `coefficients` have the layout of the state. */
  store(x: Float64Array, coefficients: Float64Array): void {
    for (const [i, { place, toState }] of this.elements.entries()) coefficients[place] = toState * x[i];
  }

  gradientIn(coefficients: Float64Array): Float64Array {
    return Float64Array.from(this.elements, ({ place, fromGradient }) => fromGradient * coefficients[place]);
  }
}
