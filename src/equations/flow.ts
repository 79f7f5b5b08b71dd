import { cos, sin } from "../base/math.js";
import type { Ring } from "../grid/grid.js";
import { joined, type TimeLevels, type Variable } from "../timestep/state.js";
import type { Channel } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral.js";
import type { Core, Physics } from "./equation-set.js";
import type * as Kernels from "./products.kernel.js";

/** f = 2Ω (μ cos α − cos λ cos φ sin α) has only degree 1, with P(0,1) = √(3/2) μ and P(1,1) = (√3/2) cos φ. */
export function coriolisCoefficient({ planet, tilt }: Physics, m: number): number {
  return 2 * planet.rotation * (m === 0 ? cos(tilt) / Math.sqrt(1.5) : -sin(tilt) / Math.sqrt(3));
}

/**
 * What all equation sets share: dη/dt = curl F and dδ/dt = div F − ∇²E, with F = (Vη, −Uη) and whatever else a
 * set adds to F and E (BOB guide, 2.1). The state holds relative vorticity; f joins it on the way to the grid.
 */
export class Flow {
  readonly vorticity: Variable;
  readonly divergence: Variable;
  readonly vorticityAndDivergence: TimeLevels;
  /** (U, V) = (u, v) cos φ */
  readonly wind: Channel;
  readonly absoluteVorticity: Channel;
  /** F / cos² φ */
  readonly force: Channel;
  readonly energy: Channel;
  /** The largest kinetic energy met on this rank since it was last cleared. */
  peakEnergy = 0;
  private readonly kernels: typeof Kernels;
  /** Bytes from an eastward row to its northward one. */
  private readonly northward: number;

  constructor(private readonly core: Core) {
    const { state, pipeline, sphere } = core;
    const { count } = core.levels;
    this.vorticity = state.add("vor", count, "wind");
    this.divergence = state.add("div", count, "wind");
    this.vorticityAndDivergence = joined(this.vorticity, this.divergence);
    this.wind = pipeline.toGrid(2 * count);
    this.absoluteVorticity = pipeline.toGrid(count);
    this.force = pipeline.fromGrid(2 * count);
    this.energy = pipeline.fromGrid(count);
    this.kernels = sphere.arena.kernels();
    this.northward = count * sphere.rowStride;
  }

  synthesise(wave: Wavenumber): void {
    const { sphere, levels } = this.core;
    const eta = this.absoluteVorticity;
    sphere.operators.wind(wave, this.wind, this.vorticityAndDivergence.now);
    sphere.operators.copy(wave, eta, this.vorticity.now);
    if (wave.m > 1) return;
    const coriolis = coriolisCoefficient(this.core, wave.m);
    for (let k = 0; k < levels.count; k++) eta.table.values[eta.indexOf(wave, 1, k)] += coriolis;
  }

  /** Sets F and E on one level. */
  multiply(ring: Ring, level: number): void {
    const { rowStride, rowBytes } = this.core.sphere;
    const offset = level * rowStride;
    const force = this.force.rows + offset;
    const wind = this.wind.rows + offset;
    const peak = this.kernels.vorticityFlux(
      force,
      force + this.northward,
      this.energy.rows + offset,
      wind,
      wind + this.northward,
      this.absoluteVorticity.rows + offset,
      rowBytes,
      1 / (ring.cosLat * ring.cosLat),
    );
    if (peak > this.peakEnergy) this.peakEnergy = peak;
  }

  /** Sets one level of a flux to the wind times a scalar. */
  carry(ring: Ring, level: number, flux: Channel, scalar: Channel): void {
    const { rowStride, rowBytes } = this.core.sphere;
    const offset = level * rowStride;
    const out = flux.rows + offset;
    const wind = this.wind.rows + offset;
    const secant2 = 1 / (ring.cosLat * ring.cosLat);
    this.kernels.scalarFlux(
      out,
      out + this.northward,
      wind,
      wind + this.northward,
      scalar.rows + offset,
      rowBytes,
      secant2,
    );
  }

  /** Adds vertical advection to F on one level; see `verticalAdvection` for the arguments. */
  advectVertically(ring: Ring, level: number, top: number, bottom: number, scale: number): void {
    const { sphere, levels } = this.core;
    const up = level > 0 ? sphere.rowStride : 0;
    const down = level < levels.count - 1 ? sphere.rowStride : 0;
    const factor = scale / (ring.cosLat * ring.cosLat);
    for (let offset = level * sphere.rowStride; offset < 2 * this.northward; offset += this.northward) {
      const wind = this.wind.rows + offset;
      this.kernels.verticalAdvection(this.force.rows + offset, wind, up, down, top, bottom, sphere.rowBytes, factor);
    }
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    operators.curlAndDivergence(wave, this.vorticityAndDivergence.next, this.force);
    operators.add(wave, this.divergence.next, this.energy, 1, operators.negativeLaplacian);
  }
}
