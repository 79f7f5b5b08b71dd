// In shallow water, `set` makes each layer's new mean depth the Φ̄ of the semi-implicit step. The term Φ̄ δ is added
// at the middle time level and taken away as the mean of the old and the new, so a change of Φ̄ is a source of g h:
//
//   δΦ̄ (δ − (δ⁻ + δ⁺)/2)

import type { Tape, TapeEntry } from "../../derivatives/tape.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Term } from "../fluid/equation-set.js";
import type { MassVariable } from "../fluid/prognostics.js";
import type { Simulation } from "../model/simulation.js";

/** For a model on one rank. */
export class MeanDepth implements Term {
  /** δΦ̄ by layer, or the gradient for it. */
  readonly changes: Float64Array;

  readonly atStart: TapeEntry = {
    tangent: () =>
      this.forEachBoundary((layer, k, sign) => (this.changes[layer] += sign * this.height.now.mean(this.zonal, k))),
    adjoint: () =>
      this.forEachBoundary((layer, k, sign) => this.height.now.addConstant(this.zonal, k, sign * this.changes[layer])),
  };

  private readonly height: Record<"now" | "next", SpectralField>;
  private readonly zonal: Wavenumber;
  /** In the layout of the state: δ⁻ − 2δ, and for an adjoint the state after the step. */
  private readonly earlier: Float64Array;
  private readonly later: Float64Array;

  constructor(
    private readonly simulation: Simulation,
    private readonly mass: MassVariable,
    private readonly tape: Tape,
  ) {
    const { sphere, state, levels } = simulation.fluid.core;
    this.changes = new Float64Array(levels.count);
    this.height = { now: tape.shadows.ofField(mass.variable.now), next: tape.shadows.ofField(mass.variable.next) };
    this.zonal = sphere.wavenumbers[0];
    this.earlier = new Float64Array(state.now.values.length);
    this.later = new Float64Array(state.now.values.length);
  }

  /** Before an adjoint goes back from the current state. */
  leaveState(): void {
    this.later.set(this.simulation.fluid.core.state.now.values);
  }

  beginPass(): void {
    const [{ old, now }, { earlier }] = [this.simulation.fluid.core.state, this];
    const [before, middle] = [old.values, now.values];
    for (let i = 0; this.tape.mode && i < earlier.length; i++) earlier[i] = before[i] - 2 * middle[i];
  }

  tendencies(wave: Wavenumber): void {
    if (this.tape.mode)
      this.tape.add({ tangent: () => this.apply(wave, "tangent"), adjoint: () => this.apply(wave, "adjoint") });
  }

  /** A layer's depth is the height of its top, less that of the next in a stack. */
  private forEachBoundary(visit: (layer: number, level: number, sign: number) => void): void {
    for (let k = 0; k < this.changes.length; k++) {
      visit(k, k, 1);
      if (this.mass.isStacked && k + 1 < this.changes.length) visit(k, k + 1, -1);
    }
  }

  private apply(wave: Wavenumber, direction: keyof TapeEntry): void {
    const { fluid, leapfrog } = this.simulation;
    const { robert, williams } = leapfrog.scheme;
    const { changes, earlier, height } = this;
    const [later, tendency] = [
      direction === "tangent" ? fluid.core.state.now.values : this.later,
      height.next.table.values,
    ];
    // The filter has moved δ⁺ by a share of δ⁻ − 2δ + δ⁺.
    const scale = -0.5 / (1 + (leapfrog.clock.leaping ? robert * (williams - 1) : 0));
    for (let layer = 0; layer < changes.length; layer++) {
      const from = fluid.equations.flow.divergence.now.indexOf(wave, wave.m, layer);
      for (let k = this.mass.isStacked ? 0 : layer; k <= layer; k++) {
        const to = height.next.indexOf(wave, wave.m, k);
        for (let i = 0; i < 2 * wave.length; i++) {
          const source = scale * (earlier[from + i] + later[from + i]);
          if (direction === "tangent") tendency[to + i] += changes[layer] * source;
          else changes[layer] += (wave.m === 0 ? 0.5 : 1) * source * tendency[to + i];
        }
      }
    }
  }
}
