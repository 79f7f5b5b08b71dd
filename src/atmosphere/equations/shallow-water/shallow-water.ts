import { badInput } from "../../../base/errors.js";
import type { Doubles, Row } from "../../../kernels/language.js";
import type * as RowKernels from "../../../kernels/rows.kernel.js";
import type { Span } from "../../../timestep/leapfrog.js";
import type { Variable } from "../../../timestep/state.js";
import type { Band } from "../../../transforms/band.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Vector } from "../../../transforms/operators.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type * as Arithmetic from "../../fluid/arithmetic.kernel.js";
import type { Core, EquationSet, MassVariable, Terrain } from "../../fluid/equation-set.js";
import type { Field } from "../../fluid/experiment.js";
import { Flow, vectorRows } from "../../fluid/flow.js";
import { isFlat } from "../../fluid/ground.js";
import type { Recipes, Rows } from "../../fluid/view.js";
import type { Positive } from "../../fluid/vitals.js";
import { GravityWaves } from "../columns/gravity-waves.js";
import { equalShares, HEIGHT } from "../layers/layers.js";
import type * as Kernels from "../layers/layers.kernel.js";
import { invertLayer } from "../layers/pv-inversion.js";
import { deformationRadii } from "../layers/vertical-modes.js";
import { shallowWaterFields } from "./fields.js";

/**
 * The shallow-water equations (BOB guide, 2.1) on uncoupled layers, or on a stack. The variable is g times the top of a layer,
 * so that diffusion leaves a lake at rest; Φ′ is g times the depth, less Φ̄, by default its initial mean.
 */
export class ShallowWater implements EquationSet {
  readonly flow: Flow;
  readonly fields: Recipes;
  readonly massWeights: readonly number[];
  mass: MassVariable;
  readonly positives: readonly Positive[];
  /** Φ′ */
  readonly depthAnomaly: Channel;
  tracerSource?: EquationSet["tracerSource"];
  tracerSourceAbove?: EquationSet["tracerSourceAbove"];
  readonly height: Variable;
  private readonly flux: Vector<Channel>;
  private source?: Channel;
  private groundChannel?: Channel;
  private readonly kernels: typeof Kernels & typeof RowKernels & typeof Arithmetic;
  private readonly means: Doubles;
  private readonly stackedWaves?: GravityWaves;
  private span!: Span;

  constructor(
    protected readonly core: Core,
    /** m, if Φ̄ is not to be the initial mean. */
    private readonly referenceDepth?: number,
    /** The reduced gravities, if the layers are stacked. */
    readonly gravities?: readonly number[],
  ) {
    const { state, pipeline, levels, sphere, planet } = core;
    this.flow = new Flow(core);
    this.fields = shallowWaterFields(this, core);
    this.massWeights = gravities?.map(() => 1) ?? equalShares(levels);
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
    const potential = levels.map((k) =>
      levels.map((j) => (gravities ? (j <= k ? gravities[j] / planet.gravity : 0) : Number(j === k))),
    );
    if (gravities)
      this.stackedWaves = new GravityWaves(sphere, this.flow.divergence, this.height, potential, potential);
    this.mass = {
      variable: this.height,
      field: HEIGHT,
      scale: levels.map(() => core.planet.gravity),
      source: () => (this.source ??= this.addSource()),
      pressureForce: { coupled: this.height, geopotentialMatrix: potential },
      isStacked: !!gravities,
    };
  }

  /** Fluid that a forcing adds or takes has the mixing ratio of the fluid that is there. */
  private addSource(): Channel {
    const source = this.core.pipeline.fromGrid();
    const share = (out: Row, content: Channel, k: number, gain: Row): void =>
      this.kernels.proportionalSource(out, content.rows[k], gain, this.depthAnomaly.rows[k], this.meanGeopotential[k]);
    this.tracerSource = (out, content, k) => share(out, content, k, source.rows[k]);
    if (this.gravities)
      this.tracerSourceAbove = (out, content, k) => {
        this.kernels.scaleRow(out, source.rows[k], -1, 0);
        if (k > 0) share(out, content, k - 1, out);
      };
    return source;
  }

  /** Φ̄ of each layer. */
  get meanGeopotential(): readonly number[] {
    return this.core.constants.mean_geopotential;
  }

  /** Whether a layer lies on the ground. */
  isOnGround(k: number): boolean {
    return !this.gravities || k === this.gravities.length - 1;
  }

  /** No one depth is that of a stack. */
  get implicitReference(): number | undefined {
    if (!this.isOnGround(0)) return undefined;
    return Math.min(...this.meanGeopotential) / this.core.planet.gravity;
  }

  begin(): void {
    const { constants, planet } = this.core;
    const { referenceDepth } = this;
    if (referenceDepth) constants.mean_geopotential.fill(planet.gravity * referenceDepth);
  }

  describe(): string | undefined {
    const { planet, sphere } = this.core;
    const gravities = this.gravities ?? [planet.gravity];
    const depths = gravities.map((_, k) => this.meanDepth(sphere.wavenumbers[0], k) / planet.gravity);
    return deformationRadii({ depths, gravities: [...gravities] }, planet);
  }

  /** Times g. */
  private meanDepth(zonal: Wavenumber, k: number): number {
    const { now } = this.height;
    return now.mean(zonal, k) - (this.isOnGround(k) ? this.core.ground.mean(zonal, 0) : now.mean(zonal, k + 1));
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
      shortfall: (k) => ({ row: ground.rows[0], offset: 0, scale: this.isOnGround(k) ? perMetre : 0 }),
    };
  }

  densityOf(out: Row, k: number, { mass, ground }: Record<"mass" | "ground", Rows>): void {
    this.kernels.subtractRows(out, mass()[k], this.isOnGround(k) ? ground()[0] : mass()[k + 1]);
  }

  /** Both time levels stand on the ground of the moment, so that their depths stay as they are. */
  followGround(wave: Wavenumber, change: SpectralField): void {
    for (const surface of [this.height.old, this.height.now]) this.core.sphere.operators.add(wave, surface, change, 1);
  }

  constrain(wave: Wavenumber): void {
    const { constants, levels } = this.core;
    if (wave.m === 0) constants.mean_geopotential = levels.map((k) => this.meanDepth(wave, k));
  }

  invertPv(pv: Field): number {
    const { core, flow, height } = this;
    const { arena, wavenumbers, operators } = core.sphere;
    if (core.levels.count > 1)
      badInput("shallow water inverts initial.pv for one layer only. Give u and v, or use --equations qg.");
    let offset = 0;
    arena.temporarily(() => {
      offset = invertLayer(core, this.gravities?.[0] ?? core.planet.gravity, flow.vorticity.now, height.now, pv);
    });
    for (const wave of wavenumbers) operators.clear(wave, flow.divergence.now);
    return offset;
  }

  synthesise(wave: Wavenumber): void {
    const { sphere, levels, ground } = this.core;
    this.flow.synthesise(wave);
    this.kernels.depthOf(this.depthAnomaly, this.height.now, ground, (this.gravities?.length ?? 1) - 1, wave);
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
    if (this.gravities) operators.addFromBelow(wave, this.height.next, this.height.next);
    if (this.source) operators.add(wave, this.height.next, this.source, 1);
  }

  prepareSolve(span: Span): void {
    this.span = span;
    const means = this.meanGeopotential;
    this.means.set(means);
    this.stackedWaves?.prepare(
      span,
      means.map((_, k) => means.map((mean, j) => (j >= k ? mean : 0))),
    );
  }

  solve(wave: Wavenumber): void {
    const { negativeLaplacian } = this.core.sphere.operators;
    if (this.stackedWaves) this.stackedWaves.solve(wave);
    else this.kernels.solveLayers(this.flow.divergence, this.height, this.means, negativeLaplacian, this.span, wave);
  }
}
