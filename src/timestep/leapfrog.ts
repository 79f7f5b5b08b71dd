// The semi-implicit leapfrog scheme (BOB guide, section 2e), with the filter of Robert and Asselin or its
// refinement by Williams (2009, Mon. Wea. Rev. 137, 2538).

import type { GridWork, Pipeline } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral-field.js";
import { type Diffusion, dampingRates } from "./diffusion.js";
import type * as Kernels from "./leapfrog.kernel.js";
import type { DampingFactors } from "./leapfrog.kernel.js";

import type { State } from "./state.js";

export interface Scheme {
  /** Δt, s */
  readonly step: number;
  readonly robert: number;
  /** The middle level's share of the filter: 1 is Robert-Asselin. */
  readonly williams: number;
  readonly diffusion: readonly Diffusion[];
}

/** What the implicit terms need to know of a step over the span τ. */
export interface StepSpan {
  /** τ/2 */
  readonly halfSpan: number;
  readonly damping: DampingFactors;
}

const NO_FILTER: Kernels.Filter = { keepsOld: true, middleShare: 0, newShare: 0 };

/** In seconds. */
export interface StepTimes {
  /** The model time of the products. */
  readonly time: number;
  /** τ: the tendencies carry the old level this far. */
  readonly span: number;
  /** The model time when the step is whole. */
  readonly end: number;
}

/** All that the scheme knows of the equations. */
export interface Dynamics {
  /** Sets the channels that go to the grid, from the state. */
  synthesise(wave: Wavenumber): void;
  /** What forms the products on the grid. */
  productsAt(times: StepTimes): GridWork;
  /** Sets `next` to the explicit tendencies, from the analysed products. */
  tendencies(wave: Wavenumber): void;
  /** Called whenever the span τ of a step changes. */
  prepareSolve(span: StepSpan): void;
  /** Adds the gravity-wave terms, averaged over the old and the new level, to `next`. */
  solve(wave: Wavenumber): void;
  /** May change both time levels once a step is whole. */
  adjust(wave: Wavenumber, time: number): void;
  /** Completes the new state of that time, where some variables follow from the others. */
  diagnose(time: number): void;
  /** Called on all ranks together, when a new state is on its way to the grid. */
  settle(): void;
  /** Called once a step, when it is whole at that time. */
  finishStep(time: number): void;
}

export interface StepCount {
  /** The model time at step 0, s. */
  readonly origin: number;
  steps: number;
  /** Whether the old level is one step behind; if not, it equals the current one. */
  leaping: boolean;
}

/** The scheme starts with a forward half step and a centred whole one, and leaps from then on. */
export type Substep = "half" | "first" | "leap";

export class Leapfrog {
  /** Whether this rank's coefficients are all finite. */
  finite = true;
  private readonly kernels: typeof Kernels;
  private readonly damping: DampingFactors;
  private readonly filter: Kernels.Filter;
  private readonly wholeState: Kernels.Step;
  private tau = 0;
  private stage: Substep = "half";

  constructor(
    private readonly pipeline: Pipeline,
    private readonly state: State,
    private readonly dynamics: Dynamics,
    readonly scheme: Scheme,
    readonly clock: StepCount,
  ) {
    const { arena, operators } = pipeline.sphere;
    const { robert, williams } = scheme;
    this.kernels = arena.kernels();
    this.damping = {
      stride: operators.degreeStride,
      factors: arena.newDoubles(operators.degreeStride * state.now.slices),
    };
    this.filter = { keepsOld: false, middleShare: robert * williams, newShare: robert * (williams - 1) };
    this.wholeState = { old: state.old.whole(), now: state.now.whole(), next: state.next.whole() };
  }

  /** Seconds; a product and never a running sum, so that no error builds up. */
  get time(): number {
    return this.timeAfter(0);
  }

  /** For a state that was changed from outside, and whose old level equals the current one. */
  startAfresh(): void {
    this.clock.leaping = false;
    this.tau = 0;
  }

  step(): void {
    if (!this.clock.leaping) this.advance("half");
    this.advance(this.clock.leaping ? "leap" : "first");
    this.clock.leaping = true;
    this.dynamics.finishStep(this.timeAfter(1));
    this.clock.steps++;
  }

  /** One part of a step, which leaves the clock as it is. */
  advance(stage: Substep): void {
    const { step } = this.scheme;
    if (stage === "first") this.substep(stage, step, this.time + step / 2);
    else this.substep(stage, stage === "leap" ? 2 * step : step / 2, this.time);
  }

  /** A forward step of that span from two equal time levels, which leaves the clock as it is. */
  nudge(span: number): void {
    this.substep("half", span, this.time);
  }

  private timeAfter(steps: number): number {
    return (this.clock.origin / this.scheme.step + this.clock.steps + steps) * this.scheme.step;
  }

  private substep(stage: Substep, tau: number, productTime: number): void {
    if (tau !== this.tau) this.prepare(tau);
    this.stage = stage;
    this.pipeline.gridPass(this.dynamics.productsAt({ time: productTime, span: tau, end: this.timeAfter(1) }));
    this.pipeline.spectralPass(this.update);
    this.dynamics.diagnose(this.timeAfter(stage === "half" ? 0.5 : 1));
    this.dynamics.settle();
  }

  private prepare(tau: number): void {
    const { factors, stride } = this.damping;
    for (const { damping, now } of this.state.variables) {
      const rates = dampingRates(this.scheme.diffusion, damping, this.pipeline.sphere);
      const byDegree = rates.map((rate) => 1 / (1 + tau * rate));
      for (let k = 0; k < now.count; k++) factors.set(byDegree, (now.first + k) * stride);
    }
    this.tau = tau;
    this.dynamics.prepareSolve({ halfSpan: tau / 2, damping: this.damping });
  }

  private readonly update = (wave: Wavenumber): void => {
    const { dynamics, kernels, stage } = this;
    dynamics.tendencies(wave);
    kernels.advance(this.wholeState, this.damping, this.tau, wave);
    dynamics.solve(wave);
    if (kernels.shiftLevels(this.wholeState, stage === "leap" ? this.filter : NO_FILTER, wave) !== 0)
      this.finite = false;
    if (stage !== "half") dynamics.adjust(wave, this.time);
    dynamics.synthesise(wave);
  };
}
