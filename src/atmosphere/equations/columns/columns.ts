import type { StepSpan } from "../../../timestep/leapfrog.js";
import type { TimeLevels, Variable } from "../../../timestep/state.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Vector } from "../../../transforms/operators.js";
import type { Wavenumber } from "../../../transforms/spectral-field.js";
import type { VerticalRows } from "../../fluid/advection.kernel.js";
import type { Core } from "../../fluid/core.js";
import { Flow, vectorRows } from "../../fluid/flow.js";
import type { MassVariable } from "../../fluid/prognostics.js";
import type { GravityWaves } from "./gravity-waves.js";
import type { ThermalRows } from "./rows.js";
import { TEMPERATURE } from "./shared.js";

/** What the primitive equations share in any vertical coordinate: a thermal variable, carried as an anomaly. */
export abstract class Columns {
  readonly flow: Flow;
  readonly massWeights: readonly number[];
  readonly thermal: Variable;
  /** The thermal variable less `reference`. */
  readonly anomaly: Channel;
  readonly divergence: Channel;
  protected readonly flux: Vector<Channel>;
  protected readonly source: Channel;
  readonly verticalFlux: readonly VerticalRows[];
  private readonly rows: ThermalRows[] = [];
  protected abstract readonly gravityWaves: GravityWaves;

  constructor(
    protected readonly core: Core,
    name: string,
    private readonly referenceTemperature: number,
    /** The thermal variable of the isothermal reference atmosphere, by level. */
    readonly reference: readonly number[],
  ) {
    const { state, pipeline, sphere } = core;
    const { count } = core.levels;
    this.flow = new Flow(core);
    this.massWeights = core.levels.map((k) => core.levels.thickness(k) / core.planet.gravity);
    this.thermal = state.add(name, count, "scalar");
    this.anomaly = pipeline.toGrid();
    this.divergence = pipeline.toGrid();
    this.flux = pipeline.vectorFromGrid();
    this.source = pipeline.fromGrid();
    const [lid, ...turns] = sphere.newRows(3);
    this.verticalFlux = core.levels.map((k) => ({ top: k > 0 ? turns[(k - 1) % 2] : lid, bottom: turns[k % 2] }));
  }

  /** `toTemperature` is by level; `coupled` and `g` are X and G of the gravity waves. */
  protected massVariable(toTemperature: readonly number[], coupled: TimeLevels, g: number[][]): MassVariable {
    return {
      variable: this.thermal,
      field: TEMPERATURE,
      scale: toTemperature.map((factor) => 1 / factor),
      source: () => this.source,
      pressureForce: { coupled, geopotentialMatrix: g, reference: () => this.referenceTemperature },
      positive: {
        name: "temperature",
        units: "K",
        cure: "Weaken the cooling, or make the temperature smoother",
        channel: this.anomaly,
        value: (anomaly, k) => (anomaly + this.reference[k]) * toTemperature[k],
      },
    };
  }

  synthesise(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    this.flow.synthesise(wave);
    operators.copy(wave, this.divergence, this.flow.divergence.now);
    operators.copy(wave, this.anomaly, this.thermal.now);
    for (let k = 0; wave.m === 0 && k < this.reference.length; k++)
      this.anomaly.addConstant(wave, k, -this.reference[k]);
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    this.flow.tendencies(wave);
    operators.convergence(wave, this.thermal.next, this.flux);
    operators.add(wave, this.thermal.next, this.source, 1);
  }

  prepareSolve(span: StepSpan): void {
    this.gravityWaves.prepare(span);
  }

  solve(wave: Wavenumber): void {
    this.gravityWaves.solve(wave);
  }

  protected thermalRows(k: number): ThermalRows {
    this.rows[k] ??= {
      anomaly: this.anomaly.around[k],
      divergence: this.divergence.rows[k],
      flux: vectorRows(this.flux, k),
      source: this.source.rows[k],
    };
    return this.rows[k];
  }
}
