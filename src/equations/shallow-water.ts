import type { Ring } from "../grid/grid.js";
import type { DampingTable } from "../timestep/leapfrog.js";
import type { Variable } from "../timestep/state.js";
import type { Channel } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral.js";
import { DOUBLE } from "../wasm/arena.js";
import type { Core, EquationSet, MassVariable, Terrain } from "./equation-set.js";
import { Flow } from "./flow.js";
import { isFlat } from "./ground.js";
import type * as Kernels from "./implicit.kernel.js";
import type * as Products from "./products.kernel.js";
import type { Positive } from "./vitals.js";

/**
 * The shallow-water equations (BOB guide, 2.1) on uncoupled layers. The variable is g times the free surface,
 * so that diffusion leaves a lake at rest; Φ′ is g times the depth, less Φ̄, by default its initial mean.
 */
export class ShallowWater implements EquationSet {
  readonly flow: Flow;
  readonly mass: MassVariable;
  readonly positives: readonly Positive[];
  /** Φ′ */
  readonly depthAnomaly: Channel;
  tracerSource?: EquationSet["tracerSource"];
  private readonly height: Variable;
  private readonly flux: Channel;
  private source?: Channel;
  private groundChannel?: Channel;
  private readonly kernels: typeof Kernels;
  private readonly means: Float64Array;
  private damping = 0;
  private halfSpan = 0;

  constructor(private readonly core: Core) {
    const { state, pipeline, levels, sphere } = core;
    this.flow = new Flow(core);
    this.height = state.add("gh", levels.count, "scalar");
    this.depthAnomaly = pipeline.toGrid(levels.count);
    this.flux = pipeline.fromGrid(2 * levels.count);
    this.kernels = sphere.arena.kernels();
    this.means = sphere.arena.newDoubles(levels.count);
    this.positives = [
      {
        name: "depth",
        units: "m",
        cure: "The layer has run dry. Deepen it, or weaken the forcing or the mountains",
        channel: this.depthAnomaly,
        value: (anomaly, k) => (anomaly + this.meanGeopotential[k]) / core.planet.gravity,
      },
    ];
    this.mass = {
      variable: this.height,
      field: "h",
      scale: levels.map(() => core.planet.gravity),
      source: () => (this.source ??= this.addSource()),
      coupled: this.height,
      geopotentialMatrix: levels.map((row) => levels.map((column) => (row === column ? 1 : 0))),
    };
  }

  /** Fluid that a forcing adds or takes has the mixing ratio of the fluid that is there. */
  private addSource(): Channel {
    const { pipeline, levels, sphere } = this.core;
    const source = pipeline.fromGrid(levels.count);
    const products = sphere.arena.kernels<typeof Products>();
    this.tracerSource = (out, tracer) => {
      for (let k = 0, at = 0; k < levels.count; k++, at += sphere.rowStride) {
        products.proportionalSource(
          out + at,
          tracer + at,
          source.rows + at,
          this.depthAnomaly.rows + at,
          sphere.rowBytes,
          this.meanGeopotential[k],
        );
      }
    };
    return source;
  }

  /** Φ̄ of each layer. */
  get meanGeopotential(): readonly number[] {
    return this.core.constants.mean_geopotential;
  }

  get referenceDepth(): number {
    return Math.min(...this.meanGeopotential) / this.core.planet.gravity;
  }

  begin(): void {
    const { constants, planet, referenceDepth } = this.core;
    if (referenceDepth) constants.mean_geopotential.fill(planet.gravity * referenceDepth);
  }

  terrain(): Terrain | undefined {
    const { pipeline, planet, sphere } = this.core;
    if (isFlat(this.core)) return undefined;
    const ground = pipeline.toGrid(1);
    this.groundChannel = ground;
    const perMetre = 1 / planet.gravity;
    return {
      channels: [this.depthAnomaly, ground],
      density: (k) => [this.depthAnomaly.rows + k * sphere.rowStride, this.meanGeopotential[k] * perMetre, perMetre],
      shortfall: () => [ground.rows, 0, perMetre],
    };
  }

  constrain(wave: Wavenumber): void {
    const { constants, levels, ground } = this.core;
    if (wave.m === 0)
      constants.mean_geopotential = levels.map((k) => this.height.now.mean(wave, k) - ground.mean(wave, 0));
  }

  synthesise(wave: Wavenumber): void {
    const { sphere, levels, ground } = this.core;
    this.flow.synthesise(wave);
    sphere.operators.copy(wave, this.depthAnomaly, this.height.now);
    sphere.operators.add(wave, this.depthAnomaly, ground, -1);
    if (this.groundChannel) sphere.operators.copy(wave, this.groundChannel, ground);
    for (let k = 0; k < levels.count; k++) this.depthAnomaly.addConstant(wave, k, -this.meanGeopotential[k]);
  }

  multiply(ring: Ring): void {
    const { sphere, levels } = this.core;
    for (let k = 0; k < levels.count; k++) {
      this.flow.multiply(ring, k);
      this.flow.carry(ring, k, this.flux, this.depthAnomaly);
    }
    if (this.source) sphere.arena.clear(this.source.rows, levels.count * sphere.rowStride);
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    this.flow.tendencies(wave);
    operators.convergence(wave, this.height.next, this.flux);
    if (this.source) operators.add(wave, this.height.next, this.source, 1);
  }

  prepareSolve(tau: number, damping: DampingTable): void {
    this.halfSpan = tau / 2;
    this.damping = damping.values.byteOffset + this.flow.divergence.now.column * DOUBLE;
    this.means.set(this.meanGeopotential);
  }

  solve(wave: Wavenumber): void {
    const { old, next } = this.flow.divergence;
    const { width } = old.table;
    this.kernels.solveLayers(
      next.at(wave),
      old.at(wave),
      this.damping + wave.m * width * DOUBLE,
      width,
      old.count,
      wave.degrees,
      this.core.sphere.operators.negativeLaplacian + wave.m * DOUBLE,
      this.means.byteOffset,
      this.halfSpan,
    );
  }
}
