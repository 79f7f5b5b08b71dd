import type { Core, EquationSet } from "../../fluid/equation-set.js";
import { Flow } from "../../fluid/flow.js";
import { internal } from "../../fluid/flow-fields.js";
import type { Recipes } from "../../fluid/view.js";
import type { Band } from "../../transforms/band.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import { equalShares, potentialVorticity } from "../layers/layers.js";
import type * as Kernels from "../layers/layers.kernel.js";

/** The non-divergent vorticity equation: dη/dt = −v·∇η, under a rigid lid that keeps δ at zero. */
export class Barotropic implements EquationSet {
  readonly flow: Flow;
  readonly fields: Recipes;
  readonly massWeights: readonly number[];

  constructor(private readonly core: Core) {
    this.flow = new Flow(core);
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
    this.core.sphere.arena.kernels<typeof Kernels>().barotropicProducts(this.flow.onLevel(k), band);
  }

  tendencies(wave: Wavenumber): void {
    this.flow.tendencies(wave);
  }

  solve(wave: Wavenumber): void {
    this.core.sphere.operators.clear(wave, this.flow.divergence.next);
  }

  constrain(wave: Wavenumber): void {
    this.core.sphere.operators.clear(wave, this.flow.divergence.now);
  }
}
