// The semi-implicit leapfrog scheme (BOB guide, section 2e), with the filter of Robert and Asselin or its
// refinement by Williams (2009, Mon. Wea. Rev. 137, 2538).

import type { Ring } from "../grid/grid.js";
import type { Pipeline } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral.js";
import { DOUBLE } from "../wasm/arena.js";
import { type Diffusion, dampingRate } from "./diffusion.js";
import type * as Kernels from "./leapfrog.kernel.js";
import type { State } from "./state.js";

export interface Scheme {
  /** Δt, s */
  readonly step: number;
  readonly robert: number;
  /** The middle level's share of the filter: 1 is Robert-Asselin. */
  readonly williams: number;
  readonly diffusion: readonly Diffusion[];
}

/** c = 1/(1 + τ r), by degree and then by column of the state. */
export interface DampingTable {
  readonly values: Float64Array;
  readonly width: number;
}

/** All that the scheme knows of the equations. */
export interface Dynamics {
  /** Sets the channels that go to the grid, from the state. */
  synthesise(wave: Wavenumber): void;
  /** Forms the products on a ring. */
  multiply(ring: Ring, time: number): void;
  /** Sets `next` to the explicit tendencies, from the analysed products. */
  tendencies(wave: Wavenumber): void;
  /** Called whenever the span τ of a step changes. */
  prepareSolve(tau: number, damping: DampingTable): void;
  /** Adds the gravity-wave terms, averaged over the old and the new level, to `next`. */
  solve(wave: Wavenumber): void;
  /** May change both time levels once a step is whole. */
  adjust(wave: Wavenumber, time: number): void;
  /** Called on all ranks together, when a new state is on its way to the grid. */
  settle(): void;
}

export interface Clock {
  /** The model time at step 0, s. */
  readonly origin: number;
  steps: number;
  /** Whether the old level is one step behind; if not, it equals the current one. */
  leaping: boolean;
}

export class Leapfrog {
  /** Whether this rank's coefficients are all finite. */
  finite = true;
  private readonly kernels: typeof Kernels;
  private readonly damping: DampingTable;
  private tau = 0;
  private productTime = 0;
  private stage: "half" | "first" | "leap" = "half";

  constructor(
    private readonly pipeline: Pipeline,
    private readonly state: State,
    private readonly dynamics: Dynamics,
    readonly scheme: Scheme,
    readonly clock: Clock,
  ) {
    const { arena, grid } = pipeline.sphere;
    const { width } = state.now;
    this.kernels = arena.kernels();
    this.damping = { width, values: arena.newDoubles((grid.truncation + 1) * width) };
  }

  /** Seconds; a product and never a running sum, so that no error builds up. */
  get time(): number {
    return (this.clock.origin / this.scheme.step + this.clock.steps) * this.scheme.step;
  }

  step(): void {
    const { step } = this.scheme;
    if (this.clock.leaping) {
      this.substep("leap", 2 * step, this.time);
    } else {
      this.substep("half", step / 2, this.time);
      this.substep("first", step, this.time + step / 2);
      this.clock.leaping = true;
    }
    this.clock.steps++;
  }

  private substep(stage: Leapfrog["stage"], tau: number, productTime: number): void {
    if (tau !== this.tau) this.prepare(tau);
    this.stage = stage;
    this.productTime = productTime;
    this.pipeline.gridPass(this.multiply);
    this.pipeline.spectralPass(this.update);
    this.dynamics.settle();
  }

  private prepare(tau: number): void {
    const { grid, radius } = this.pipeline.sphere;
    const { values, width } = this.damping;
    for (let n = 0; n <= grid.truncation; n++) {
      for (const { damping, now } of this.state.variables) {
        let rate = 0;
        for (const diffusion of this.scheme.diffusion)
          rate += dampingRate(diffusion, damping, n, grid.truncation, radius);
        values.fill(1 / (1 + tau * rate), n * width + now.column, n * width + now.column + now.count);
      }
    }
    this.tau = tau;
    this.dynamics.prepareSolve(tau, this.damping);
  }

  private readonly multiply = (ring: Ring): void => this.dynamics.multiply(ring, this.productTime);

  private readonly update = (wave: Wavenumber): void => {
    const { dynamics, kernels, damping, stage } = this;
    const first = this.state.variables[0];
    const count = wave.degrees * damping.width;
    const robert = stage === "leap" ? this.scheme.robert : 0;
    const { williams } = this.scheme;
    const old = first.old.at(wave);
    const next = first.next.at(wave);

    dynamics.tendencies(wave);
    kernels.advance(next, old, damping.values.byteOffset + wave.m * damping.width * DOUBLE, count, this.tau);
    dynamics.solve(wave);
    const keepOld = stage !== "leap";
    if (
      !kernels.shiftLevels(old, first.now.at(wave), next, count, keepOld, robert * williams, robert * (williams - 1))
    ) {
      this.finite = false;
    }
    if (stage !== "half") dynamics.adjust(wave, this.time);
    dynamics.synthesise(wave);
  };
}
