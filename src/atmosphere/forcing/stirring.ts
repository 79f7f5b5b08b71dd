import { tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { cos, exp, sin } from "../../base/math.js";
import { hashedUniform } from "../../base/random.js";
import type { Kinds } from "../../settings/kinds.js";
import { idleWhen, type ValuesOf } from "../../settings/traits.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import { defineForcing } from "./component.js";

const settings = ({ nonNegative, whole, seed, days }: Kinds) => ({
  energy: nonNegative.describe("kinetic energy input of random vorticity forcing, m²/s³; required"),
  from: whole.min(2).describe("lowest total wavenumber forced; required"),
  to: whole.min(2).describe("highest total wavenumber forced; required"),
  seed: seed
    .default(1)
    .describe("seed of the forcing")
    .meta(
      idleWhen(({ beside }) => beside("energy") === 0 && "forcing.random.energy is 0. Raise that, or leave it out."),
    ),
  decorrelation_days: days.optional().describe("the time over which the forcing forgets itself; without it, white"),
});

/**
 * Random vorticity forcing of the modes with m > 0 in a band. Each increment is adjusted to the current flow, so the energy
 * input is the stated one at every step and not only on average. It goes to both time levels, which leaves the
 * computational mode alone.
 */
class Stirring implements Term {
  /** Kinetic energy for each mode in one step. */
  private readonly share: number;
  /** At one wavenumber, (real, imaginary) by degree, in units whose squares sum to energy. */
  private readonly kick: Float64Array;
  private readonly flow: Float64Array;
  private readonly pattern: Float64Array;
  /** The Markov process, of unit variance, and its correlation r from one step to the next. */
  private readonly memory?: SpectralField;
  private readonly correlation: number = 0;

  constructor(
    private readonly fluid: Fluid,
    private readonly options: ValuesOf<typeof settings>,
  ) {
    const { step, sphere, kept } = fluid.core;
    const degrees = options.to - options.from + 1;
    this.share = (options.energy * step) / ((degrees * (options.from + options.to)) / 2);
    [this.kick, this.flow, this.pattern] = tabulate(3, () => new Float64Array(2 * degrees));
    if (!options.decorrelation_days) return;
    this.correlation = exp(-step / (options.decorrelation_days * DAY));
    this.memory = sphere.newField(1);
    kept.stirring = this.memory;
  }

  adjust(wave: Wavenumber, time: number): void {
    const { kick, flow, options } = this;
    if (wave.m === 0 || wave.m > options.to) return;
    const { old, now } = this.fluid.equations.flow.vorticity;
    const first = Math.max(options.from, wave.m);
    const size = 2 * (options.to - first + 1);
    this.drawPattern(wave, first, Math.round(time / this.fluid.core.step));
    for (let k = 0; k < now.count; k++) {
      for (let i = 0; i < size; i++) {
        const n = first + (i >> 1);
        flow[i] = now.table.values[now.indexOf(wave, n, k) + (i & 1) * wave.length] * this.rootEnergy(n);
      }
      if (this.memory) this.fitByScaling(size);
      else this.fitByTurning(size);
      for (let i = 0; i < size; i++) {
        const n = first + (i >> 1);
        const index = now.indexOf(wave, n, k) + (i & 1) * wave.length;
        const change = kick[i] / this.rootEnergy(n);
        now.table.values[index] += change;
        old.table.values[index] += change;
      }
    }
  }

  /** F ← r F + √(1 − r²) exp(iθ), with a random θ (Scott and Polvani 2007, J. Atmos. Sci. 64, 3158). */
  private drawPattern(wave: Wavenumber, first: number, count: number): void {
    const { pattern, memory, options, correlation } = this;
    for (let n = first, i = 0; n <= options.to; n++, i += 2) {
      const phase = 2 * Math.PI * hashedUniform(options.seed, count, wave.m, n);
      pattern[i] = cos(phase);
      pattern[i + 1] = sin(phase);
      if (!memory) continue;
      const [{ values }, real] = [memory.table, memory.indexOf(wave, n, 0)];
      // A mode that has not been forced yet starts at full size.
      const r = values[real] === 0 && values[real + wave.length] === 0 ? 0 : correlation;
      for (let part = 0, at = real; part < 2; part++, at += wave.length) {
        values[at] = r * values[at] + Math.sqrt(1 - r * r) * pattern[i + part];
        pattern[i + part] = values[at];
      }
    }
  }

  /** A white kick is made orthogonal to the flow (after Alvelius 1999, Phys. Fluids 11, 1880). */
  private fitByTurning(size: number): void {
    const { kick, flow, pattern } = this;
    const along = dot(pattern, flow, size) / (dot(flow, flow, size) || 1);
    for (let i = 0; i < size; i++) kick[i] = pattern[i] - along * flow[i];
    const amplitude = Math.sqrt((this.share * (size / 2)) / (dot(kick, kick, size) || 1));
    for (let i = 0; i < size; i++) kick[i] *= amplitude;
  }

  /** Correlated kicks add up to (1 + r)/(1 − r) times their own energy on average. The sum is then scaled to that. */
  private fitByScaling(size: number): void {
    const { kick, flow, pattern, correlation, share } = this;
    const amplitude = Math.sqrt((share * (1 - correlation)) / (1 + correlation));
    for (let i = 0; i < size; i++) kick[i] = flow[i] + amplitude * pattern[i];
    const scale = Math.sqrt((dot(flow, flow, size) + share * (size / 2)) / (dot(kick, kick, size) || 1));
    for (let i = 0; i < size; i++) kick[i] = scale * kick[i] - flow[i];
  }

  /** A vorticity coefficient c with m > 0 holds the kinetic energy a² |c|² / (2 n (n+1)). */
  private rootEnergy(n: number): number {
    return this.fluid.core.planet.radius / Math.sqrt(2 * n * (n + 1));
  }
}

function dot(a: Float64Array, b: Float64Array, size: number): number {
  let total = 0;
  for (let i = 0; i < size; i++) total += a[i] * b[i];
  return total;
}

export const stirring = defineForcing({
  settings,
  objections: ({ from, to }, { settings: { res } }) => [
    {
      key: "forcing.random.to",
      cause: (from > to || to > res) && `the band ${from} to ${to} must rise, and end by the truncation, ${res}.`,
    },
  ],
  build: (options) => ({ attach: (fluid) => fluid.terms.push(new Stirring(fluid, options)) }),
});
