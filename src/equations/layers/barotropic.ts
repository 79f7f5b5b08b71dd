import type { Core, EquationSet } from "../../fluid/equation-set.js";
import { Flow } from "../../fluid/flow.js";
import type { Band } from "../../transforms/band.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import type * as Kernels from "./layers.kernel.js";

/** The non-divergent vorticity equation: dη/dt = −v·∇η, under a rigid lid that keeps δ at zero. */
export class Barotropic implements EquationSet {
  readonly flow: Flow;

  constructor(private readonly core: Core) {
    this.flow = new Flow(core);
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
