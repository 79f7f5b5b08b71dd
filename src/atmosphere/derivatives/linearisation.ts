// The tangent-linear model and its adjoint, about the run of so many steps from a model's current state.
//
// The adjoint needs the states in reverse. It keeps one in every √N, and computes those between again.

import { tabulate } from "../../base/arrays.js";
import type { Shadows } from "../../derivatives/shadows.js";
import type { Tape } from "../../derivatives/tape.js";
import type { Substep } from "../../timestep/leapfrog.js";
import { GridView, type Rows } from "../fluid/view.js";
import { Health } from "../model/health.js";
import type { Simulation } from "../model/simulation.js";
import { Backup, Checkpoint } from "./checkpoint.js";
import { Controls } from "./controls.js";
import { MeanDepth } from "./mean-depth.js";
import { ShadowedField } from "./shadowed-field.js";
import { requireCoverage, TapedFluid } from "./taped-fluid.js";

/** A field at the end of the run. */
export interface Observable {
  readonly levels: number;
  rows(view: GridView): Rows;
}

export interface Linearising {
  readonly steps: number;
  /** The names of those that are wanted. */
  readonly controls: readonly string[];
  readonly observed: Readonly<Record<string, Observable>>;
  /** Whether the run starts as it would after `set`. */
  readonly isAfterSet?: boolean;
  /** Of the run. */
  readonly warnings?: string[];
  /** Told of each step that is taken, plain or differentiated. */
  onStep?(): void;
}

export function variable({ fluid }: Simulation, name: string): Observable {
  return {
    levels: new GridView(fluid).recipe(name).surface ? 1 : fluid.core.levels.count,
    rows: (view) => view.field(name),
  };
}

/** Leaves the model as it was. All ranks must do everything together. */
export function withLinearisation<Result>(
  simulation: Simulation,
  request: Linearising,
  task: (linear: Linearisation) => Result,
): Result {
  requireCoverage(simulation);
  let result: Result | undefined;
  simulation.fluid.core.sphere.arena.temporarily(() => {
    const original = new Checkpoint(simulation).save();
    const linear = new Linearisation(simulation, request);
    try {
      result = task(linear);
    } finally {
      linear.close();
      simulation.leapfrog.finite = true;
      // The solve may have been prepared for another depth.
      simulation.leapfrog.startAfresh();
      original.restore();
    }
  });
  return result as Result;
}

export class Linearisation {
  readonly controls: Controls;
  readonly observed: Record<string, ShadowedField>;
  readonly shadows: Shadows;
  private readonly view: GridView;
  private readonly rows: Record<string, Rows>;
  private readonly taped: TapedFluid;
  private readonly tape: Tape;
  private readonly meanDepth?: MeanDepth;
  private readonly health: Health;
  private readonly start: Checkpoint;
  /** Steps from one kept state to the next. */
  private readonly interval: number;
  private kept?: { sparse: Checkpoint[]; recent: Checkpoint[]; end: Checkpoint; gradient: Backup };

  constructor(
    private readonly simulation: Simulation,
    private readonly request: Linearising,
  ) {
    const { fluid, settings } = simulation;
    const { sphere, constants } = fluid.core;
    const observed = Object.entries(request.observed);
    this.controls = new Controls(fluid, request.controls);
    this.view = new GridView(fluid);
    fluid.core.groundIsVaried = request.controls.includes("orography");
    this.rows = Object.fromEntries(observed.map(([name, { rows }]) => [name, rows(this.view)]));
    this.observed = Object.fromEntries(observed.map(([name, { levels }]) => [name, new ShadowedField(sphere, levels)]));
    this.view.allocate();
    this.taped = new TapedFluid(fluid, [this.view.extras, this.controls.pipeline]);
    this.tape = this.taped.tape;
    this.shadows = this.tape.shadows;
    const { mass } = fluid.equations;
    if (request.isAfterSet && mass && constants.mean_geopotential && !settings.reference_depth)
      this.meanDepth = new MeanDepth(simulation, mass, this.tape);
    fluid.terms.push(this.controls.term, this.meanDepth ?? {});
    if (request.isAfterSet) this.startAfresh();
    this.health = new Health(settings, fluid, request.warnings ?? []);
    this.start = new Checkpoint(simulation).save();
    this.interval = Math.ceil(Math.sqrt(request.steps));
  }

  /** `seed` sets the shadows of the controls or of the state. The result is in those of the observed fields. */
  tangent(seed: () => void, steps = this.request.steps): void {
    const { tape } = this;
    this.begin(this.start, seed);
    tape.differentiate("held tangent", () => this.recordStart());
    tape.differentiate("tangent", () => {
      for (let i = 0; i < steps; i++) this.step();
      this.recordObserved();
    });
  }

  /**
   * `seed` sets the shadows of the observed fields. `visit` finds the gradient in those of the controls and of the
   * current time level: at the start, and with `every` also at the end and at each multiple of so many steps.
   */
  adjoint(seed: () => void, visit: (step: number) => void, every?: number): void {
    const { request, interval, taped } = this;
    const { sparse, recent, end, gradient } = this.keepStates();
    const reach = (step: number): void => {
      if (step > 0 && !(every && (step % every === 0 || step === request.steps))) return;
      this.tape.differentiate("adjoint", () => this.simulation.fluid.refresh());
      gradient.save();
      this.tape.differentiate("adjoint", () => this.recordStart());
      visit(step);
      gradient.restore();
    };
    this.begin(end, seed);
    this.tape.differentiate("adjoint", () => {
      taped.fixMass();
      this.recordObserved();
    });
    reach(request.steps);
    for (const [index, first] of [...sparse.entries()].reverse()) {
      const count = Math.min(interval, request.steps - index * interval);
      this.meanDepth?.leaveState();
      first.restore();
      for (let i = 1; i < count; i++) {
        this.step();
        recent[i - 1].save();
      }
      for (let i = count - 1; i >= 0; i--) {
        this.reverseStep(i > 0 ? recent[i - 1] : first, i === count - 1);
        reach(index * interval + i);
      }
    }
  }

  /** The observed fields themselves in the current state, on rank 0. */
  gatherBasic(): Record<string, Float64Array> {
    this.recordObserved();
    return Object.fromEntries(Object.entries(this.observed).map(([name, field]) => [name, field.gather()]));
  }

  /** After a tangent: their disturbances, on rank 0. */
  gatherDisturbance(): Record<string, Float64Array> {
    return Object.fromEntries(
      Object.entries(this.observed).map(([name, field]) => [name, field.moveTo("values", this.shadows).gather()]),
    );
  }

  close(): void {
    this.taped.close();
    this.simulation.fluid.core.groundIsVaried = false;
  }

  private startAfresh(): void {
    const { fluid, leapfrog } = this.simulation;
    if (this.meanDepth) fluid.equations.completeInitial?.(fluid.core.sphere.wavenumbers[0]);
    fluid.takeAsOld(fluid.core.state.variables, leapfrog.time);
    leapfrog.startAfresh();
  }

  private begin(state: Checkpoint, seed: () => void): void {
    state.restore();
    this.taped.clear();
    this.meanDepth?.changes.fill(0);
    seed();
  }

  private step(): void {
    const { fluid, leapfrog } = this.simulation;
    const seen = { step: leapfrog.clock.steps, time: leapfrog.time };
    fluid.vitals.reset();
    leapfrog.step();
    this.tape.unrecorded(() => this.health.judge(seen, leapfrog.finite));
    this.request.onStep?.();
  }

  private keepStates(): NonNullable<Linearisation["kept"]> {
    if (this.kept) return this.kept;
    const { simulation, interval } = this;
    const { old, now } = simulation.fluid.core.state;
    const sparse: Checkpoint[] = [];
    this.start.restore();
    for (let i = 0; i < this.request.steps; i++) {
      if (i % interval === 0) sparse.push(i > 0 ? new Checkpoint(simulation).save() : this.start);
      this.step();
    }
    this.kept = {
      sparse,
      recent: tabulate(interval - 1, () => new Checkpoint(simulation)),
      end: new Checkpoint(simulation).save(),
      gradient: new Backup(
        simulation,
        [old, now].map(({ values }) => this.shadows.of(values)),
      ),
    };
    return this.kept;
  }

  /** With `isCurrent`, the model has that state already. */
  private reverseStep(before: Checkpoint, isCurrent: boolean): void {
    const { leapfrog } = this.simulation;
    const reverse = (stage: Substep): void =>
      this.tape.differentiate("adjoint", () => {
        this.taped.fixMass();
        leapfrog.advance(stage);
      });
    const goBack = (): void => {
      this.meanDepth?.leaveState();
      before.restore();
    };
    if (!isCurrent) goBack();
    if (!leapfrog.clock.leaping) {
      leapfrog.advance("half");
      reverse("first");
      goBack();
    }
    reverse(leapfrog.clock.leaping ? "leap" : "half");
    this.request.onStep?.();
  }

  private recordStart(): void {
    this.controls.record();
    if (this.meanDepth) this.tape.add(this.meanDepth.atStart);
    this.taped.startDisturbance();
  }

  private recordObserved(): void {
    const { view, tape } = this;
    view.forEachBand(this.simulation.leapfrog.time, (band) =>
      tape.defer(() => {
        view.moveTo(band);
        for (const [name, field] of Object.entries(this.observed))
          for (const k of field.levels.keys()) view.kernels.scaleRow(field.rowOf(band, k), this.rows[name]()[k], 1, 0);
      }),
    );
  }
}
