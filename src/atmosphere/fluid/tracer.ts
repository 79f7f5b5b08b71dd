import type { Row } from "../../kernels/language.js";
import type * as RowKernels from "../../kernels/rows.kernel.js";
import type { Variable } from "../../timestep/state.js";
import type { Band } from "../../transforms/band.js";
import type { Channel } from "../../transforms/channel.js";
import type { Vector } from "../../transforms/operators.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import type { Core, EquationSet, Term } from "./equation-set.js";
import { vectorRows } from "./flow.js";
import { withHolesFilled } from "./hole-filling.js";
import type * as Kernels from "./tracer.kernel.js";
import type { GridView, Recipe, Recipes, Rows } from "./view.js";

/**
 * A passive tracer q, carried in flux form as ρ (q − q₀): ρ is the layer's mass and q₀ the least initial value.
 * The flux form conserves its mass, and a constant tracer is zero here, so it stays constant exactly.
 */
export class Tracer implements Term {
  readonly variable: Variable;
  readonly content: Channel;
  /** Forcings add these before there is a state. Each adds ρ dq/dt on the level in hand to a row. */
  readonly sources: ((out: Row, level: number, band: Band) => void)[] = [];
  staysPositive = false;
  about: Partial<Recipe> & Pick<Recipe, "units"> = { units: "1" };
  private readonly flux: Vector<Channel>;
  private source?: Channel;
  private sourceAbove?: Channel;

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
    if (this.equations.tracerSource || this.sources.length > 0) this.source = this.core.pipeline.fromGrid();
    if (this.equations.tracerSourceAbove) this.sourceAbove = this.core.pipeline.fromGrid();
  }

  get needsOldLevel(): boolean {
    return this.sources.length > 0;
  }

  get fields(): Recipes {
    const build: Recipe["build"] = (view) => this.mixingRatio(view, view.channel(this.content), view.field("density"));
    return { [this.name]: { description: `passive tracer ${this.name}`, ...this.about, inZonalMeans: true, build } };
  }

  /** As the coefficients give it. */
  spectralRatio(view: GridView, content: Rows, density: Rows): Rows {
    return view.once(content, () =>
      view.levelled((out, k) => view.kernels.divideRows(out, content()[k], density()[k], this.background)),
    );
  }

  /** As physics and the files see it. */
  mixingRatio(view: GridView, content: Rows, density: Rows): Rows {
    const ratio = this.spectralRatio(view, content, density);
    return this.staysPositive ? withHolesFilled(view, ratio, density) : ratio;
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
    const kernels = this.core.sphere.arena.kernels<typeof Kernels & typeof RowKernels>();
    kernels.tracerFlux(vectorRows(this.flux, k), this.equations.flow.onLevel(k), this.content.rows[k], band);
    if (this.sourceAbove) this.equations.tracerSourceAbove?.(this.sourceAbove.rows[k], this.content, k);
    if (!this.source) return;
    const out = this.source.rows[k];
    if (this.equations.tracerSource) this.equations.tracerSource(out, this.content, k);
    else kernels.fillRow(out, 0);
    for (const addSource of this.sources) addSource(out, k, band);
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    operators.convergence(wave, this.variable.next, this.flux);
    if (this.source) operators.add(wave, this.variable.next, this.source, 1);
    if (this.sourceAbove) operators.addFromBelow(wave, this.variable.next, this.sourceAbove);
  }
}
