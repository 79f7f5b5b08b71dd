import { cos, sin } from "../../base/math.js";
import type { Variable } from "../../timestep/state.js";
import type { Channel } from "../../transforms/channel.js";
import type { Vector, VorticityAndDivergence } from "../../transforms/operators.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { FlowRows, VectorRows } from "./advection.kernel.js";
import type { Configuration, Core } from "./core.js";
import type * as Kernels from "./flow.kernel.js";

/** f = 2Ω (μ cos α − cos λ cos φ sin α) has only degree 1, with P(0,1) = √(3/2) μ and P(1,1) = (√3/2) cos φ. */
export function coriolisCoefficient({ planet, tilt }: Configuration, m: number): number {
  return 2 * planet.rotation * (m === 0 ? cos(tilt) / Math.sqrt(1.5) : -sin(tilt) / Math.sqrt(3));
}

export function addCoriolis(configuration: Configuration, wave: Wavenumber, out: SpectralField, scale = 1): void {
  if (wave.m > 1) return;
  const coriolis = scale * coriolisCoefficient(configuration, wave.m);
  for (let k = 0; k < out.count; k++) out.table.values[out.indexOf(wave, 1, k)] += coriolis;
}

/**
 * What all equation sets share: dη/dt = curl F and dδ/dt = div F − ∇²E, with F = (Vη, −Uη) and whatever else a
 * set adds to F and E (BOB guide, 2.1). The state holds relative vorticity; f joins it on the way to the grid.
 */
export class Flow {
  readonly vorticity: Variable;
  readonly divergence: Variable;
  /** Both of those, at each time level. */
  readonly old: VorticityAndDivergence;
  readonly now: VorticityAndDivergence;
  readonly next: VorticityAndDivergence;
  /** (U, V) = (u, v) cos φ */
  readonly wind: Vector<Channel>;
  readonly absoluteVorticity: Channel;
  /** F / cos² φ */
  readonly force: Vector<Channel>;
  readonly energy: Channel;
  private readonly kernels: typeof Kernels;
  private readonly rows: FlowRows[] = [];

  /** Without divergence E has no effect, so it takes no transform and must not be set. */
  constructor(
    private readonly core: Core,
    private readonly hasDivergence = true,
  ) {
    const { state, pipeline, levels } = core;
    this.vorticity = state.add("vor", levels.count, "wind");
    this.divergence = state.add("div", levels.count, "wind");
    [this.old, this.now, this.next] = (["old", "now", "next"] as const).map((time) => ({
      vorticity: this.vorticity[time],
      divergence: this.divergence[time],
    }));
    this.wind = pipeline.vectorToGrid();
    this.absoluteVorticity = pipeline.toGrid();
    this.force = pipeline.vectorFromGrid();
    this.energy = hasDivergence ? pipeline.fromGrid() : this.force.east;
    this.kernels = core.sphere.arena.kernels();
  }

  synthesise(wave: Wavenumber): void {
    const { sphere } = this.core;
    const eta = this.absoluteVorticity;
    this.kernels.windAndVorticity(this.wind, eta, this.now, sphere.operators.windStencil, wave);
    addCoriolis(this.core, wave, eta);
  }

  onLevel(k: number): FlowRows {
    this.rows[k] ??= {
      u: this.wind.east.around[k],
      v: this.wind.north.around[k],
      eta: this.absoluteVorticity.rows[k],
      force: vectorRows(this.force, k),
      energy: this.energy.rows[k],
    };
    return this.rows[k];
  }

  tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    const { kernels, next, force, energy } = this;
    if (this.hasDivergence)
      kernels.flowTendencies(next, force, energy, operators.curlStencil, operators.negativeLaplacian, wave);
    else operators.curlAndDivergence(wave, next, force);
  }
}

export function vectorRows({ east, north }: Vector<Channel>, level: number): VectorRows {
  return { east: east.rows[level], north: north.rows[level] };
}
