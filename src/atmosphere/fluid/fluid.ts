import { badInput } from "../../base/errors.js";
import type { Dynamics, StepSpan, StepTimes } from "../../timestep/leapfrog.js";
import { State, type Variable } from "../../timestep/state.js";
import { type GridWork, Pipeline } from "../../transforms/pipeline.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import type { Sphere } from "../../transforms/sphere.js";
import { AirColumns } from "./air.js";
import { CflDamping } from "./cfl-damping.js";
import type { Configuration, Core } from "./core.js";
import type { EquationSet, Inspection, Term } from "./equation-set.js";
import { flowFields } from "./flow-fields.js";
import { Hold } from "./hold.js";
import { Tracer } from "./tracer.js";
import { tracerMixing } from "./tracer-mixing.js";
import { carryVertically } from "./vertical-transport.js";
import { GridView, type Recipes } from "./view.js";
import { Vitals } from "./vitals.js";

/** An equation set with its tracers and forcings, on one rank. Add terms and set the state, then allocate. */
export class Fluid implements Dynamics {
  readonly core: Core;
  readonly equations: EquationSet;
  readonly tracers: readonly Tracer[];
  readonly vitals: Vitals;
  /** Forcings, and after `allocate` the tracers, which read what the forcings did. */
  readonly terms: Term[] = [];
  readonly hold: Hold;
  readonly cflDamping?: CflDamping;
  private old?: AirColumns;
  private hasOldLevel = false;

  constructor(
    sphere: Sphere,
    /** Of the equation set, for messages. */
    readonly name: string,
    createEquations: (core: Core) => EquationSet,
    configuration: Configuration,
    tracers: readonly string[],
  ) {
    const pipeline = new Pipeline(sphere, configuration.levels.count);
    this.core = {
      ...configuration,
      sphere,
      pipeline,
      state: new State(),
      ground: sphere.newField(1),
      constants: {},
      kept: {},
      keptOnGrid: {},
      groundMoves: false,
    };
    this.equations = createEquations(this.core);
    this.hold = new Hold(this.core);
    this.tracers = tracers.map((tracer) => new Tracer(this.core, this.equations, tracer));
    const taken = tracers.find((tracer) => tracer in this.fields);
    if (taken) badInput(`tracers.${taken}: the model has a variable of that name. Call the tracer something else.`);
    this.vitals = new Vitals(this.core, this.equations);
    this.core.state.allocate(sphere);
    if (configuration.cflLimit) this.cflDamping = new CflDamping(this.core, this.equations, configuration.cflLimit);
  }

  /** After the last forcing, and before the state is set. */
  completeTracers(): void {
    const { verticalFlux } = this.equations;
    for (const tracer of this.tracers) {
      if (verticalFlux) carryVertically(this.oldAir, this.hold, tracer, verticalFlux);
      tracer.complete(this.hold);
    }
  }

  allocate(): void {
    this.terms.push(...this.tracers, ...tracerMixing(this.core, this.equations.density, this.tracers), this.hold);
    if (this.cflDamping) this.terms.push(this.cflDamping);
    this.core.pipeline.allocate();
    this.old?.view.allocate();
  }

  /** The old time level, on the band in hand of a step that is due. Damping that looked at the middle level would be unstable. */
  get oldAir(): AirColumns {
    if (this.old) return this.old;
    const view = new GridView(this);
    this.terms.push({
      isHeld: true,
      beginPass: () => view.synthesise(),
      beginBand: (band) => view.moveTo(band),
    });
    this.old = new AirColumns(view, this.core.heldSteps > 1 ? "between" : "old");
    return this.old;
  }

  /** Whether any term may be held. */
  get usesOldAir(): boolean {
    return !!this.old;
  }

  /** Every variable that can be put on the grid. */
  get fields(): Recipes {
    return Object.assign(
      flowFields(this.equations.flow),
      this.equations.fields,
      ...this.terms.map((term) => term.fields),
    );
  }

  /** Sends the state toward the grid, as a step leaves it. Needed after any change from outside. */
  refresh(): void {
    this.core.pipeline.synthesise((wave) => this.synthesise(wave));
  }

  /** Makes the current level of these variables their old one too, and readies the state for a step. */
  takeAsOld(variables: readonly Variable[], time: number): void {
    const { wavenumbers, operators } = this.core.sphere;
    const copy = (): void => {
      for (const wave of wavenumbers) for (const { old, now } of variables) operators.copy(wave, old, now);
      this.refresh();
    };
    this.hasOldLevel = true;
    copy();
    if (this.equations.constraint?.diagnose && variables.includes(this.equations.flow.vorticity)) {
      this.diagnose(time, true);
      copy();
    }
    this.settle();
  }

  diagnose(time: number, isFirst = false): void {
    const { constraint } = this.equations;
    if (!constraint?.diagnose) return;
    const inspect: Inspection = (visit) => {
      this.refresh();
      this.inspectTendencies(time, visit);
    };
    constraint.diagnose(inspect, time, isFirst);
    this.refresh();
  }

  /** Shows `visit` the explicit tendencies of each wavenumber, without a step. It may change the state. */
  inspectTendencies(time: number, visit?: (wave: Wavenumber) => void): void {
    const { step } = this.core;
    this.core.pipeline.gridPass(this.productsAt({ time, span: 2 * step, end: time + step }));
    this.core.pipeline.spectralPass((wave) => {
      this.tendencies(wave);
      visit?.(wave);
      this.synthesise(wave);
    });
  }

  synthesise(wave: Wavenumber): void {
    this.equations.synthesise?.(wave);
    for (const term of this.terms) term.synthesise?.(wave);
  }

  productsAt(times: StepTimes): GridWork {
    const { equations, vitals, hasOldLevel, cflDamping } = this;
    const isDue = hasOldLevel && this.hold.isDue;
    const terms = this.terms.filter(({ needsOldLevel, isHeld }) => (isHeld ? isDue : hasOldLevel || !needsOldLevel));
    // A state that a tape holds has been looked at before.
    const isRepeated = this.core.tape?.holdsState;
    const onLevels = terms.filter(({ multiply }) => multiply);
    for (const term of terms) term.beginPass?.();
    return {
      beginBand(band) {
        equations.beginBand?.(band, times);
        for (const term of terms) term.beginBand?.(band, times);
      },
      multiply(band, level) {
        const squaredWind = isRepeated ? 0 : vitals.observe(band, level);
        cflDamping?.observe(level, squaredWind);
        equations.multiply?.(band, level, times);
        for (const term of onLevels) term.multiply?.(band, level, times);
      },
      finish: () => cflDamping?.agree(),
    };
  }

  tendencies(wave: Wavenumber): void {
    this.equations.tendencies?.(wave);
    for (const term of this.terms) term.tendencies?.(wave);
    this.equations.constraint?.project?.(wave);
  }

  prepareSolve(span: StepSpan): void {
    this.equations.prepareSolve?.(span);
  }

  solve(wave: Wavenumber): void {
    this.equations.solve?.(wave);
    this.cflDamping?.damp(wave);
  }

  settle(): void {
    this.equations.settle?.();
    for (const term of this.terms) term.settle?.();
  }

  finishStep(time: number): void {
    for (const term of this.terms) term.finishStep?.(time);
  }

  close(): void {
    for (const term of this.terms) term.close?.();
  }

  adjust(wave: Wavenumber, time: number): void {
    for (const term of this.terms) term.adjust?.(wave, time);
    const { constraint } = this.equations;
    if (constraint?.restore && this.terms.some(({ adjust }) => adjust)) constraint.restore(wave);
  }
}
