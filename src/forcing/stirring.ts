import { cos, sin } from "../base/math.js";
import { hashedUniform } from "../base/random.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import type { Kinds } from "../settings/kinds.js";
import type { ValuesOf } from "../settings/traits.js";
import type { Wavenumber } from "../transforms/spectral-field.js";
import { defineForcing } from "./component.js";

const settings = ({ nonNegative, whole, seed }: Kinds) => ({
  energy: nonNegative.describe("kinetic energy input of random vorticity forcing, m²/s³; required"),
  from: whole.min(2).describe("lowest total wavenumber forced; required"),
  to: whole.min(2).describe("highest total wavenumber forced; required"),
  seed: seed.default(1).describe("seed of the forcing"),
});

/**
 * Random vorticity forcing, white in time, of the modes with m > 0 in a band. Each kick is made orthogonal to the
 * flow it meets, so the energy input is the stated one at every step and not only on average (after Alvelius
 * 1999, Phys. Fluids 11, 1880). It goes to both time levels, which leaves the computational mode alone.
 */
class Stirring implements Term {
  /** Kinetic energy for each mode in one step. */
  private readonly share: number;
  /** The kick at one wavenumber, (real, imaginary) by degree, in units whose squares sum to energy. */
  private readonly kick: Float64Array;
  private readonly flow: Float64Array;

  constructor(
    private readonly fluid: Fluid,
    private readonly options: ValuesOf<typeof settings>,
    private readonly step: number,
  ) {
    const degrees = options.to - options.from + 1;
    this.share = (options.energy * step) / ((degrees * (options.from + options.to)) / 2);
    this.kick = new Float64Array(2 * degrees);
    this.flow = new Float64Array(2 * degrees);
  }

  adjust(wave: Wavenumber, time: number): void {
    const { kick, flow, options } = this;
    if (wave.m === 0 || wave.m > options.to) return;
    const { old, now } = this.fluid.equations.flow.vorticity;
    const first = Math.max(options.from, wave.m);
    const size = 2 * (options.to - first + 1);
    const count = Math.round(time / this.step);
    for (let k = 0; k < now.count; k++) {
      for (let i = 0; i < size; i++) {
        const n = first + (i >> 1);
        flow[i] = now.table.values[now.indexOf(wave, n, k) + (i & 1) * wave.length] * this.rootEnergy(n);
        const phase = 2 * Math.PI * hashedUniform(options.seed, count, wave.m, n);
        kick[i] = i & 1 ? sin(phase) : cos(phase);
      }
      const along = dot(kick, flow, size) / (dot(flow, flow, size) || 1);
      for (let i = 0; i < size; i++) kick[i] -= along * flow[i];
      const amplitude = Math.sqrt((this.share * (size / 2)) / (dot(kick, kick, size) || 1));
      for (let i = 0; i < size; i++) {
        const n = first + (i >> 1);
        const index = now.indexOf(wave, n, k) + (i & 1) * wave.length;
        const change = (amplitude * kick[i]) / this.rootEnergy(n);
        now.table.values[index] += change;
        old.table.values[index] += change;
      }
    }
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
  idle: ({ energy }) => [
    {
      keys: /^forcing\.random\.seed$/,
      reason: energy === 0 && "forcing.random.energy is 0. Raise that, or leave it out.",
    },
  ],
  build: (options) => ({ attach: (fluid) => fluid.terms.push(new Stirring(fluid, options, fluid.core.step)) }),
});
