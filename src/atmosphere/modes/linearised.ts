// The model's own tendencies, linearised about a zonal state: by the tangent-linear model where that covers the job,
// and else by finite differences. About such a state each zonal wavenumber evolves alone, so one evaluation serves them all.

import { tabulate } from "../../base/arrays.js";
import { dampingRates } from "../../timestep/diffusion.js";
import type { Variable } from "../../timestep/state.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import { TapedFluid, uncovered } from "../derivatives/taped-fluid.js";
import { OVERSHOOT_LIMIT } from "../forcing/laws/law.js";
import type { Simulation } from "../model/simulation.js";
import { type ComplexVector, norm } from "./vectors.js";

/** A disturbance of this size in m/s has nonlinear terms about as small as its round-off. */
const AMPLITUDE = 2e-6;
/** The span of the forward step that gives a tendency, over Δt. Its error too is about that of round-off. */
const SPAN = 2e-8;
/** m/s. It weighs the mass field against the wind, as gravity waves do. Eigenvalues do not depend on it. */
const WAVE_SPEED = 300;

/** A vector for each wavenumber. An empty one leaves that wavenumber alone. */
export type Disturbance = readonly ComplexVector[];

/** The coefficients of one wavenumber that are free to vary, as real and imaginary parts. */
interface Unknowns {
  readonly wave: Wavenumber;
  readonly degrees: readonly number[];
  /** Where the state has them. */
  readonly places: Int32Array;
  /** What turns each into m/s. */
  readonly weights: Float64Array;
}

/** A tape shadows all the memory before it, so a model gets only one. */
const TAPES = new WeakMap<Simulation, TapedFluid>();

export class Linearised {
  readonly unknowns: readonly Unknowns[];
  /** Those of the equation set. Tracers are passive, and stay as they are. */
  readonly variables: readonly Variable[];
  private readonly taped?: TapedFluid;
  private readonly basic: Float64Array;
  private readonly span: number;
  /** 1/s. Disturbances that break a constraint are damped faster than by any drag or diffusion, so they give no mode. */
  private readonly forbiddenDamping: number;
  /** The tendency of the basic state, which a forcing may give it at these wavenumbers. */
  private drift: ComplexVector[];

  /** Leaves the model, which has one rank, with the zonal mean of its state and of its ground. */
  constructor(
    private readonly simulation: Simulation,
    readonly wavenumbers: readonly number[],
  ) {
    const { core, equations, tracers } = simulation.fluid;
    const { sphere, state, ground } = core;
    for (const wave of sphere.wavenumbers.filter(({ m }) => m > 0))
      for (const field of [state.now.whole(), ground]) sphere.operators.clear(wave, field);
    equations.begin?.();
    simulation.startAfresh();
    this.variables = state.variables.filter((variable) => !tracers.some((tracer) => tracer.variable === variable));
    this.basic = sphere.arena.storeDoubles(state.now.values);
    this.span = SPAN * core.step;
    const fastest = dampingRates(core.diffusion, "scalar", sphere)[sphere.grid.truncation];
    this.forbiddenDamping = OVERSHOOT_LIMIT / core.step + fastest;
    this.unknowns = wavenumbers.map((m) => this.unknownsOf(m));
    const none = this.unknowns.map(({ places }) => new Float64Array(places.length));
    this.drift = none;
    this.taped = uncovered(simulation) ? undefined : (TAPES.get(simulation) ?? new TapedFluid(simulation.fluid));
    if (this.taped) TAPES.set(simulation, this.taped);
    else this.drift = this.apply(none, 1);
  }

  get isExact(): boolean {
    return !!this.taped;
  }

  /** The tendency of a disturbance, in 1/s times its units. */
  apply(disturbance: Disturbance, amplitude = AMPLITUDE): ComplexVector[] {
    const { taped, simulation } = this;
    const { old, now } = simulation.fluid.core.state;
    const nudge = (): void => simulation.leapfrog.nudge(this.span);
    const scales = disturbance.map((x) => amplitude / (norm(x) || 1));
    const [before, after] = [old, now].map(({ values }) => taped?.tape.shadows.of(values) ?? values);
    if (taped) {
      taped.tape.shadows.clear(after);
      this.store(disturbance, scales, after);
      taped.tape.differentiate("held tangent", () => {
        taped.startDisturbance();
        nudge();
      });
    } else {
      this.load(disturbance, scales);
      nudge();
    }
    return disturbance.map((x, w) => this.tendency(w, x, scales[w], before, after));
  }

  /** Sets the model to the basic state plus each vector times its scale, with all that follows from them. */
  load(disturbance: Disturbance, scales: readonly number[]): void {
    const { fluid, leapfrog } = this.simulation;
    const { state, sphere } = fluid.core;
    const { values } = state.now;
    sphere.arena.copy(values.byteOffset, this.basic.byteOffset, values.byteLength);
    this.store(disturbance, scales, values);
    for (const { wave } of this.unknowns.slice(0, disturbance.length)) fluid.equations.completeInitial?.(wave);
    fluid.takeAsOld(state.variables, leapfrog.time);
  }

  private store(disturbance: Disturbance, scales: readonly number[], values: Float64Array): void {
    disturbance.forEach((x, w) => {
      const { places, weights } = this.unknowns[w];
      for (let i = 0; i < x.length; i++) values[places[i]] = (scales[w] * x[i]) / weights[i];
    });
  }

  /** From the coefficients before and after a nudge of `scale` times x. */
  private tendency(
    w: number,
    x: ComplexVector,
    scale: number,
    before: Float64Array,
    after: Float64Array,
  ): ComplexVector {
    const drift = this.drift[w];
    const { places, weights } = this.unknowns[w];
    const [perSpan, perScale, damping] = [1 / this.span, 1 / scale, this.forbiddenDamping];
    const rates = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) {
      const allowed = before[places[i]];
      const rate = (after[places[i]] - allowed) * perSpan * weights[i] - drift[i];
      rates[i] = rate * perScale - damping * (x[i] - allowed * weights[i] * perScale);
    }
    return rates;
  }

  private unknownsOf(m: number): Unknowns {
    const { core, equations } = this.simulation.fluid;
    const { flow, mass } = equations;
    const [zonal, wave] = [0, m].flatMap((wanted) => core.sphere.wavenumbers.filter((each) => each.m === wanted));
    const weightOf = (variable: Variable, k: number, n: number): number => {
      if (variable === flow.vorticity || variable === flow.divergence)
        return core.planet.radius / Math.sqrt(n * (n + 1));
      return WAVE_SPEED / (variable === mass?.variable ? Math.abs(variable.now.mean(zonal, k)) : 1);
    };
    // Without a pressure force, all else follows from the vorticity.
    const coefficients = (mass?.pressureForce ? this.variables : [flow.vorticity]).flatMap((variable) =>
      tabulate(variable.now.count, (k) => tabulate(2 * wave.degrees, (i) => ({ variable, k, n: m + (i >> 1) }))).flat(),
    );
    return {
      wave,
      degrees: coefficients.map(({ n }) => n),
      places: Int32Array.from(
        coefficients,
        ({ variable, k, n }, i) => variable.now.indexOf(wave, n, k) + (i & 1) * wave.length,
      ),
      weights: Float64Array.from(coefficients, ({ variable, k, n }) => weightOf(variable, k, n)),
    };
  }
}
