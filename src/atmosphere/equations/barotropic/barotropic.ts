import type { Band } from "../../../transforms/band.js";
import type { Wavenumber } from "../../../transforms/spectral-field.js";
import type { Core, EquationSet } from "../../fluid/equation-set.js";
import type { Field } from "../../fluid/experiment.js";
import { Flow } from "../../fluid/flow.js";
import { internal } from "../../fluid/flow-fields.js";
import type { Recipes } from "../../fluid/view.js";
import { equalShares, potentialVorticity } from "../layers/layers.js";
import type * as Kernels from "../layers/layers.kernel.js";
import { analyseAnomaly, meanOf } from "../layers/pv-inversion.js";

/** The non-divergent vorticity equation: dη/dt = −v·∇η, under a rigid lid that keeps δ at zero. */
export class Barotropic implements EquationSet {
  readonly flow: Flow;
  readonly fields: Recipes;
  readonly massWeights: readonly number[];

  constructor(private readonly core: Core) {
    this.flow = new Flow(core, false);
    this.fields = {
      pv: { units: "s-1", description: "absolute vorticity", build: potentialVorticity },
      density: internal((view) => view.uniform(core.levels.map(() => 1))),
    };
    this.massWeights = equalShares(core.levels);
  }

  synthesise(wave: Wavenumber): void {
    this.flow.synthesise(wave);
  }

  multiply(band: Band, k: number): void {
    const rows = this.flow.onLevel(k);
    this.core.sphere.arena.kernels<typeof Kernels>().pvFlux(rows, rows.eta, band);
  }

  tendencies(wave: Wavenumber): void {
    this.flow.tendencies(wave);
  }

  solve(wave: Wavenumber): void {
    this.core.sphere.operators.clear(wave, this.flow.divergence.next);
  }

  invertPv(pv: Field): number {
    const { sphere, levels } = this.core;
    const { now } = this.flow.vorticity;
    analyseAnomaly(this.core, now, pv);
    const means = levels.map((k) => meanOf(sphere, now, k));
    for (const wave of sphere.wavenumbers) sphere.operators.add(wave, now, now, -1, sphere.operators.onlyMean);
    return -means.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  }

  constrain(wave: Wavenumber): void {
    this.core.sphere.operators.clear(wave, this.flow.divergence.now);
  }
}
