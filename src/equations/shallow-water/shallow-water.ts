import type * as Arithmetic from "../../fluid/arithmetic.kernel.js";
import type { Core, EquationSet, MassVariable, Terrain } from "../../fluid/equation-set.js";
import { Flow, vectorRows } from "../../fluid/flow.js";
import { isFlat } from "../../fluid/ground.js";
import type { Recipes, Rows } from "../../fluid/view.js";
import type { Positive } from "../../fluid/vitals.js";
import type { Doubles, Row } from "../../kernels/language.js";
import type * as RowKernels from "../../kernels/rows.kernel.js";
import type { Span } from "../../timestep/leapfrog.js";
import type { Variable } from "../../timestep/state.js";
import type { Band } from "../../transforms/band.js";
import type { Channel } from "../../transforms/channel.js";
import type { Vector } from "../../transforms/operators.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import { equalShares, HEIGHT } from "../layers/layers.js";
import type * as Kernels from "../layers/layers.kernel.js";
import { shallowWaterFields } from "./fields.js";

/**
 * The shallow-water equations (BOB guide, 2.1) on uncoupled layers. The variable is g times the free surface,
 * so that diffusion leaves a lake at rest; Φ′ is g times the depth, less Φ̄, by default its initial mean.
 */
export class ShallowWater implements EquationSet {
  readonly flow: Flow;
  readonly fields: Recipes;
  readonly massWeights: readonly number[];
  readonly mass: MassVariable;
  readonly positives: readonly Positive[];
  /** Φ′ */
  readonly depthAnomaly: Channel;
  tracerSource?: EquationSet["tracerSource"];
  private readonly height: Variable;
  private readonly flux: Vector<Channel>;
  private source?: Channel;
  private groundChannel?: Channel;
  private readonly kernels: typeof Kernels & typeof RowKernels & typeof Arithmetic;
  private readonly means: Doubles;
  private span!: Span;

  constructor(
    private readonly core: Core,
    /** m, if Φ̄ is not to be the initial mean. */
    private readonly referenceDepth?: number,
  ) {
    const { state, pipeline, levels, sphere } = core;
    this.flow = new Flow(core);
    this.fields = shallowWaterFields(this, core);
    this.massWeights = equalShares(levels);
    this.height = state.add("gh", levels.count, "scalar");
    this.depthAnomaly = pipeline.toGrid();
    this.flux = pipeline.vectorFromGrid();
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
      field: HEIGHT,
      scale: levels.map(() => core.planet.gravity),
      source: () => (this.source ??= this.addSource()),
      coupled: this.height,
      geopotentialMatrix: levels.map((row) => levels.map((column) => (row === column ? 1 : 0))),
    };
  }

  /** Fluid that a forcing adds or takes has the mixing ratio of the fluid that is there. */
  private addSource(): Channel {
    const source = this.core.pipeline.fromGrid();
    this.tracerSource = (out, content, k) =>
      this.kernels.proportionalSource(
        out,
        content.rows[k],
        source.rows[k],
        this.depthAnomaly.rows[k],
        this.meanGeopotential[k],
      );
    return source;
  }

  /** Φ̄ of each layer. */
  get meanGeopotential(): readonly number[] {
    return this.core.constants.mean_geopotential;
  }

  get implicitReference(): number {
    return Math.min(...this.meanGeopotential) / this.core.planet.gravity;
  }

  begin(): void {
    const { constants, planet } = this.core;
    const { referenceDepth } = this;
    if (referenceDepth) constants.mean_geopotential.fill(planet.gravity * referenceDepth);
  }

  terrain(): Terrain | undefined {
    const { pipeline, planet } = this.core;
    if (isFlat(this.core)) return undefined;
    const ground = pipeline.toGrid("surface");
    this.groundChannel = ground;
    const perMetre = 1 / planet.gravity;
    return {
      channels: [this.depthAnomaly, ground],
      density: (k) => ({
        row: this.depthAnomaly.rows[k],
        offset: this.meanGeopotential[k] * perMetre,
        scale: perMetre,
      }),
      shortfall: () => ({ row: ground.rows[0], offset: 0, scale: perMetre }),
    };
  }

  densityOf(out: Row, k: number, { mass, ground }: Record<"mass" | "ground", Rows>): void {
    this.kernels.subtractRows(out, mass()[k], ground()[0]);
  }

  /** Both time levels stand on the ground of the moment, so that their depths stay as they are. */
  followGround(wave: Wavenumber, change: SpectralField): void {
    for (const surface of [this.height.old, this.height.now]) this.core.sphere.operators.add(wave, surface, change, 1);
  }

  constrain(wave: Wavenumber): void {
    const { constants, levels, ground } = this.core;
    if (wave.m === 0)
      constants.mean_geopotential = levels.map((k) => this.height.now.mean(wave, k) - ground.mean(wave, 0));
  }

  synthesise(wave: Wavenumber): void {
    const { sphere, levels, ground } = this.core;
    this.flow.synthesise(wave);
    this.kernels.depthOf(this.depthAnomaly, this.height.now, ground, wave);
    if (this.groundChannel) sphere.operators.copy(wave, this.groundChannel, ground);
    for (let k = 0; wave.m === 0 && k < levels.count; k++)
      this.depthAnomaly.addConstant(wave, k, -this.meanGeopotential[k]);
  }

  multiply(band: Band, k: number): void {
    this.kernels.shallowWaterProducts(this.flow.onLevel(k), vectorRows(this.flux, k), this.depthAnomaly.rows[k], band);
    if (this.source) this.kernels.fillRow(this.source.rows[k], 0);
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    this.flow.tendencies(wave);
    operators.convergence(wave, this.height.next, this.flux);
    if (this.source) operators.add(wave, this.height.next, this.source, 1);
  }

  prepareSolve(span: Span): void {
    this.span = span;
    this.means.set(this.meanGeopotential);
  }

  solve(wave: Wavenumber): void {
    const { negativeLaplacian } = this.core.sphere.operators;
    this.kernels.solveLayers(this.flow.divergence, this.height, this.means, negativeLaplacian, this.span, wave);
  }
}
