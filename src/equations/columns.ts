import type { Ring } from "../grid/grid.js";
import type { DampingTable } from "../timestep/leapfrog.js";
import type { Variable } from "../timestep/state.js";
import type { Channel } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral.js";
import type { Core } from "./equation-set.js";
import { Flow } from "./flow.js";
import type { GravityWaves } from "./gravity-waves.js";
import type * as Kernels from "./products.kernel.js";
import type { Positive } from "./vitals.js";

/** What the primitive equations share in any vertical coordinate: a thermal variable, carried as an anomaly. */
export abstract class Columns {
  readonly flow: Flow;
  readonly thermal: Variable;
  /** The thermal variable less `reference`. */
  readonly anomaly: Channel;
  readonly divergence: Channel;
  protected readonly flux: Channel;
  protected readonly source: Channel;
  /** Rows of the vertical mass flux, in Pa/s, at the half levels. The first and the last stay zero. */
  protected readonly verticalFlux: number;
  protected readonly products: typeof Kernels;
  protected abstract readonly gravityWaves: GravityWaves;

  constructor(
    protected readonly core: Core,
    name: string,
    /** The thermal variable of the isothermal reference atmosphere, by level. */
    readonly reference: readonly number[],
  ) {
    const { state, pipeline, sphere } = core;
    const { count } = core.levels;
    this.flow = new Flow(core);
    this.thermal = state.add(name, count, "scalar");
    this.anomaly = pipeline.toGrid(count);
    this.divergence = pipeline.toGrid(count);
    this.flux = pipeline.fromGrid(2 * count);
    this.source = pipeline.fromGrid(count);
    this.verticalFlux = sphere.newRows(count + 1);
    this.products = sphere.arena.kernels();
  }

  /** `toTemperature` is by level. */
  protected temperature(toTemperature: readonly number[]): Positive {
    return {
      name: "temperature",
      units: "K",
      cure: "Weaken the cooling, or make the temperature smoother",
      channel: this.anomaly,
      value: (anomaly, k) => (anomaly + this.reference[k]) * toTemperature[k],
    };
  }

  abstract multiply(ring: Ring): void;

  synthesise(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    this.flow.synthesise(wave);
    operators.copy(wave, this.divergence, this.flow.divergence.now);
    operators.copy(wave, this.anomaly, this.thermal.now);
    for (let k = 0; k < this.reference.length; k++) this.anomaly.addConstant(wave, k, -this.reference[k]);
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    this.flow.tendencies(wave);
    operators.convergence(wave, this.thermal.next, this.flux);
    operators.add(wave, this.thermal.next, this.source, 1);
  }

  prepareSolve(tau: number, damping: DampingTable): void {
    this.gravityWaves.prepare(tau, damping);
  }

  solve(wave: Wavenumber): void {
    this.gravityWaves.solve(wave);
  }

  /** Sets level k of `out` to −∂(ωx)/∂p, with the layer's thickness at the reference surface pressure. */
  protected convergeVertically(out: number, x: number, k: number): void {
    const { levels } = this.core;
    const { rowStride, rowBytes } = this.core.sphere;
    const offset = k * rowStride;
    const top = this.verticalFlux + offset;
    const up = k > 0 ? rowStride : 0;
    const down = k < levels.count - 1 ? rowStride : 0;
    this.products.verticalConvergence(
      out + offset,
      x + offset,
      up,
      down,
      top,
      top + rowStride,
      rowBytes,
      0.5 / levels.thickness(k),
    );
  }
}
