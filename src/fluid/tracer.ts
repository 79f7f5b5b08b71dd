import type { Variable } from "../timestep/state.js";
import type { Band } from "../transforms/band.js";
import type { Channel } from "../transforms/channel.js";
import type { Vector } from "../transforms/operators.js";
import type { Wavenumber } from "../transforms/spectral-field.js";
import type { Core, EquationSet, Term } from "./equation-set.js";
import { vectorRows } from "./flow.js";
import type * as Kernels from "./tracer.kernel.js";
import type { Recipe, Recipes } from "./view.js";

/**
 * A passive tracer q, carried in flux form as ρ (q − q₀): ρ is the layer's mass and q₀ the least initial value.
 * The flux form conserves its mass, and a constant tracer is zero here, so it stays constant exactly.
 */
export class Tracer implements Term {
  readonly variable: Variable;
  readonly content: Channel;
  private readonly flux: Vector<Channel>;
  private source?: Channel;

  constructor(
    private readonly core: Core,
    private readonly equations: EquationSet,
    readonly name: string,
  ) {
    const { count } = core.levels;
    this.variable = core.state.add(`tracer_${name}`, count, "scalar");
    this.content = core.pipeline.toGrid();
    this.flux = core.pipeline.vectorFromGrid();
  }

  /** Declares what depends on the forcings, once they are all attached. */
  complete(): void {
    if (this.equations.tracerSource) this.source = this.core.pipeline.fromGrid();
  }

  get fields(): Recipes {
    const build: Recipe["build"] = (view) => {
      const [content, density] = [view.channel(this.content), view.field("density")];
      return view.levelled((out, k) => view.kernels.divideRows(out, content()[k], density()[k], this.background));
    };
    return { [this.name]: { units: "1", description: `passive tracer ${this.name}`, inZonalMeans: true, build } };
  }

  /** q₀ */
  get background(): number {
    return this.core.constants[`background_${this.name}`]?.[0] ?? 0;
  }

  set background(value: number) {
    this.core.constants[`background_${this.name}`] = [value];
  }

  synthesise(wave: Wavenumber): void {
    this.core.sphere.operators.copy(wave, this.content, this.variable.now);
  }

  multiply(band: Band, k: number): void {
    const kernels = this.core.sphere.arena.kernels<typeof Kernels>();
    kernels.tracerFlux(vectorRows(this.flux, k), this.equations.flow.onLevel(k), this.content.rows[k], band);
    if (this.source) this.equations.tracerSource?.(this.source.rows[k], this.content, k);
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    operators.convergence(wave, this.variable.next, this.flux);
    if (this.source) operators.add(wave, this.variable.next, this.source, 1);
  }
}
