// Quasi-geostrophic layers of resting depth H, from the top down. h′ is the displacement of a layer's top, d′ the change
// of its depth, and F the Coriolis parameter, or a constant in its place:
//
//   ∂q/∂t = −∇·(v q)          q = ζ + s + f + f h_s/H          `pvFlux`; only the lowest layer has the ground h_s
//   s = −F d′/H               Σ_(j≤k) g_j h′_j = F ψ_k          `Geostrophy`
//
// The state holds ζ and the stretching s, so that forcings and diffusion act on them as in any other set. Only their
// sum is stepped: `split` inverts it for ψ, and divides it anew.

import { sum } from "../../../base/arrays.js";
import { badInput } from "../../../base/errors.js";
import type { WithRows } from "../../../kernels/arena.js";
import type { Variable } from "../../../timestep/state.js";
import type { Band } from "../../../transforms/band.js";
import type { Channel } from "../../../transforms/channel.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type * as Kernels from "../../fluid/advection.kernel.js";
import type { Core } from "../../fluid/core.js";
import { isFlat } from "../../fluid/core.js";
import type { Constraint, EquationSet } from "../../fluid/equation-set.js";
import type { Field } from "../../fluid/experiment.js";
import { Flow } from "../../fluid/flow.js";
import { internal, orographyField } from "../../fluid/flow-fields.js";
import type { MassVariable } from "../../fluid/prognostics.js";
import type { Recipes } from "../../fluid/view.js";
import { deformationRadii, geopotentialOfTops, HEIGHT } from "../layers/layers.js";
import { analyseAnomaly } from "../layers/pv-inversion.js";
import type { Stack } from "../layers/stack.js";
import { verticalModes } from "../layers/vertical-modes.js";
import { Geostrophy } from "./geostrophy.js";

type TimeLevel = "old" | "now" | "next";

export class QuasiGeostrophy implements EquationSet {
  readonly flow: Flow;
  readonly fields: Recipes;
  readonly massWeights: readonly number[];
  readonly mass: MassVariable;
  readonly constraint: Constraint = {
    restore: (wave) => {
      this.split(wave, "old");
      this.split(wave, "now");
    },
  };
  private readonly tops: readonly number[];
  private readonly stretching: Variable;
  private readonly pv: Channel;
  private source?: Channel;
  private readonly geostrophy: Geostrophy;
  private readonly kernels: WithRows<typeof Kernels>;
  private readonly work: SpectralField;
  private hasGround = true;

  constructor(
    private readonly core: Core,
    private readonly stack: Stack,
    isStacked: boolean,
    private readonly latitude?: number,
  ) {
    const { state, pipeline, levels, sphere, planet } = core;
    if (core.tilt !== 0) badInput("the qg equations need an upright axis of rotation. Set case.alpha to 0.");
    const { depths, gravities } = stack;

    this.tops = levels.map((k) => sum(depths.slice(isStacked ? k : 0)));
    this.massWeights = isStacked ? depths : levels.map(() => depths[0] / levels.count);
    this.flow = new Flow(core, false);
    this.stretching = state.add("stretching", levels.count, "wind");
    this.pv = pipeline.toGrid();
    this.geostrophy = new Geostrophy(core, stack, latitude);
    this.kernels = sphere.arena.kernels();
    this.work = sphere.newField(levels.count, false);
    this.fields = this.recipes();
    const [old, now] = [sphere.newField(levels.count), sphere.newField(levels.count)];
    this.mass = {
      // It is no part of the state, and is kept up only for forcings.
      variable: { name: "gh", damping: "none", old, now, next: this.work },
      field: HEIGHT,
      scale: levels.map(() => planet.gravity),
      source: () => (this.source ??= pipeline.fromGrid()),
      isStacked,
      gravities: isStacked ? gravities : levels.map(() => gravities[0] / levels.count),
      // The ground moves under columns that keep their q.
      followGround: (wave, change) => {
        for (const field of [this.stretching.old, this.stretching.now])
          this.geostrophy.addGround(wave, field, change, -1);
      },
    };
  }

  describe(): string | undefined {
    return deformationRadii(verticalModes(this.stack).squaredSpeeds, this.core.planet, this.latitude);
  }

  completeInitial(wave: Wavenumber): void {
    const { geostrophy, work, flow, stretching } = this;
    const { operators } = this.core.sphere;
    for (const field of [flow.divergence.now, stretching.now, work]) operators.clear(wave, field);
    operators.add(wave, work, flow.vorticity.now, -1, operators.inverseNegativeLaplacian);
    geostrophy.displacement(wave, work, work);
    geostrophy.addStretching(wave, stretching.now, work, 1);
  }

  invertPv(pv: Field): number {
    const { sphere, ground } = this.core;
    analyseAnomaly(this.core, this.stretching.now, pv);
    for (const wave of sphere.wavenumbers) {
      sphere.operators.clear(wave, this.flow.vorticity.now);
      this.geostrophy.addGround(wave, this.stretching.now, ground, -1);
      this.split(wave, "now");
    }
    return 0;
  }

  begin(): void {
    this.hasGround = !isFlat(this.core);
    for (const wave of this.core.sphere.wavenumbers) this.keepHeight(wave, "now");
  }

  synthesise(wave: Wavenumber): void {
    const { sphere, ground } = this.core;
    this.flow.synthesise(wave);
    sphere.operators.copy(wave, this.pv, this.flow.absoluteVorticity);
    sphere.operators.add(wave, this.pv, this.stretching.now, 1);
    if (this.hasGround) this.geostrophy.addGround(wave, this.pv, ground, 1);
    if (!this.source) return;
    this.keepHeight(wave, "old");
    this.keepHeight(wave, "now");
  }

  multiply(band: Band, k: number): void {
    this.kernels.pvFlux(this.flow.onLevel(k), this.pv.rows[k], band);
    if (this.source) this.kernels.fillRow(this.source.rows[k], 0);
  }

  tendencies(wave: Wavenumber): void {
    const { sphere, planet } = this.core;
    this.flow.tendencies(wave);
    sphere.operators.clear(wave, this.stretching.next);
    if (this.source) this.geostrophy.addStretching(wave, this.stretching.next, this.source, 1 / planet.gravity);
  }

  solve(wave: Wavenumber): void {
    this.core.sphere.operators.clear(wave, this.flow.divergence.next);
    this.split(wave, "next");
  }

  private split(wave: Wavenumber, time: TimeLevel): void {
    const { operators } = this.core.sphere;
    const [vorticity, stretching] = [this.flow.vorticity[time], this.stretching[time]];
    operators.add(wave, stretching, vorticity, 1);
    this.geostrophy.vorticity(wave, vorticity, stretching);
    operators.add(wave, stretching, vorticity, -1);
  }

  /** h′, m */
  private displacement(wave: Wavenumber, out: SpectralField, time: TimeLevel): void {
    const { geostrophy, work } = this;
    const { operators } = this.core.sphere;
    operators.copy(wave, work, this.stretching[time]);
    operators.add(wave, work, this.flow.vorticity[time], 1);
    geostrophy.streamfunction(wave, work, work);
    geostrophy.displacement(wave, out, work);
  }

  private keepHeight(wave: Wavenumber, time: TimeLevel): void {
    const { sphere, planet } = this.core;
    const height = this.mass.variable[time];
    this.displacement(wave, this.work, time);
    sphere.operators.clear(wave, height);
    sphere.operators.add(wave, height, this.work, planet.gravity);
    for (let k = 0; wave.m === 0 && k < height.count; k++) height.addConstant(wave, k, planet.gravity * this.tops[k]);
  }

  private recipes(): Recipes {
    const { core, tops } = this;
    return {
      h: {
        units: "m",
        description: "height of the top of the layer",
        inZonalMeans: true,
        build: (view) => view.scaled(view.field("displacement"), 1, tops),
      },
      pv: {
        units: "s-1",
        description: "quasi-geostrophic potential vorticity",
        build: (view) => view.channel(this.pv),
      },
      geopotential: geopotentialOfTops(core.planet.gravity),
      orography: orographyField(core),
      displacement: internal((view) => view.synthesised("levels", (wave, out) => this.displacement(wave, out, "now"))),
    };
  }
}
