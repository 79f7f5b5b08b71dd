import { badInput } from "../base/errors.js";
import type { Dynamics, Span } from "../timestep/leapfrog.js";
import { State } from "../timestep/state.js";
import { type GridWork, Pipeline } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral-field.js";
import type { Sphere } from "../transforms/sphere.js";
import type { Configuration, Core, EquationSet, Term } from "./equation-set.js";
import { flowFields } from "./flow-fields.js";
import { Tracer } from "./tracer.js";
import { tracerMixing } from "./tracer-mixing.js";
import type { Recipes } from "./view.js";
import { Vitals } from "./vitals.js";

/** An equation set with its tracers and forcings, on one rank. Add terms and set the state, then allocate. */
export class Fluid implements Dynamics {
  readonly core: Core;
  readonly equations: EquationSet;
  readonly tracers: readonly Tracer[];
  readonly vitals: Vitals;
  /** Forcings, and after `allocate` the tracers, which read what the forcings did. */
  readonly terms: Term[] = [];

  constructor(
    sphere: Sphere,
    /** Of the equation set, for messages. */
    readonly name: string,
    createEquations: (core: Core) => EquationSet,
    configuration: Configuration,
    tracers: readonly string[],
  ) {
    const pipeline = new Pipeline(sphere, configuration.levels.count);
    this.core = { ...configuration, sphere, pipeline, state: new State(), ground: sphere.newField(1), constants: {} };
    this.equations = createEquations(this.core);
    this.tracers = tracers.map((tracer) => new Tracer(this.core, this.equations, tracer));
    const taken = tracers.find((tracer) => tracer in this.fields);
    if (taken) badInput(`tracers.${taken}: the model has a variable of that name. Call the tracer something else.`);
    this.vitals = new Vitals(this.core, this.equations);
    this.core.state.allocate(sphere);
  }

  allocate(): void {
    for (const tracer of this.tracers) tracer.complete();
    this.terms.push(...this.tracers, ...tracerMixing(this.core, this.equations, this.tracers));
    this.core.pipeline.allocate();
  }

  /** Every variable that can be put on the grid. */
  get fields(): Recipes {
    return Object.assign(flowFields(this), this.equations.fields, ...this.terms.map((term) => term.fields));
  }

  /** Sends the state toward the grid, as a step leaves it. Needed after any change from outside. */
  refresh(): void {
    this.core.pipeline.synthesise((wave) => this.synthesise(wave));
  }

  /** Shows `visit` the explicit tendencies of each wavenumber, without a step. It may change the state. */
  inspectTendencies(time: number, visit?: (wave: Wavenumber) => void): void {
    this.core.pipeline.gridPass(this.productsAt(time));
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

  productsAt(time: number): GridWork {
    const { equations, terms, vitals } = this;
    return {
      beginBand(band) {
        equations.beginBand?.(band, time);
        for (const term of terms) term.beginBand?.(band, time);
      },
      multiply(band, level) {
        vitals.observe(band, level);
        equations.multiply?.(band, level, time);
        for (const term of terms) term.multiply?.(band, level, time);
      },
    };
  }

  tendencies(wave: Wavenumber): void {
    this.equations.tendencies?.(wave);
    for (const term of this.terms) term.tendencies?.(wave);
    this.equations.closeTendencies?.(wave);
  }

  prepareSolve(span: Span): void {
    this.equations.prepareSolve?.(span);
  }

  solve(wave: Wavenumber): void {
    this.equations.solve?.(wave);
  }

  settle(): void {
    this.equations.settle?.();
    for (const term of this.terms) term.settle?.();
  }

  adjust(wave: Wavenumber, time: number): void {
    for (const term of this.terms) term.adjust?.(wave, time);
  }
}
