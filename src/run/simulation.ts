import { BobError, badInput, ExitStatus } from "../base/errors.js";
import { short } from "../base/format.js";
import { cflFactor, physicsOf, type Settings, schemeOf } from "../config/settings.js";
import { GlobalMaximum } from "../decomp/collectives.js";
import type { Communicator } from "../decomp/communicator.js";
import { Model } from "../equations/model.js";
import { attachForcings } from "../forcing/attach.js";
import { Stirring } from "../forcing/stirring.js";
import { createGrid } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import { Leapfrog } from "../timestep/leapfrog.js";
import { WholeSpectrum } from "../transforms/spectrum.js";
import { Sphere } from "../transforms/sphere.js";
import { balance } from "./setup/balance.js";
import { loadSetup, type Setup } from "./setup/experiment.js";
import { analyseInitialState, analyseTracer } from "./setup/initial-state.js";
import { loadState, saveState } from "./stored-state.js";

/** A stored state to begin with. A resumed job keeps its step count; a new one keeps only the model time. */
export interface Start {
  readonly path: string;
  readonly resume: boolean;
  /** The state need not follow the case's exact solution. Restarts pass that on. */
  readonly isOffSolution?: boolean;
}

/** A wind this far past the CFL limit overflows within a few steps; stopping now keeps infinities out of the files. */
const RUNAWAY_CFL = 100;
/** The CFL number that a suggested step aims at. */
const SAFE_CFL = 0.6;

/** One rank's part of a running model. */
export class Simulation {
  private readonly status: GlobalMaximum;
  private readonly cflFactor: number;
  /** The last CFL number before it began to run away. */
  private calm = { step: 0, cfl: 0 };

  private constructor(
    readonly settings: Settings,
    readonly setup: Setup,
    readonly model: Model,
    readonly leapfrog: Leapfrog,
    readonly whole: WholeSpectrum,
    /** The sums behind a resumed job's time means, on rank 0. */
    readonly meanSums: Float64Array | undefined,
    /** Restarts carry them, so that a resumed job ends with all of them. */
    readonly warnings: string[],
  ) {
    this.status = new GlobalMaximum(model.core.sphere.communicator, 3);
    this.cflFactor = cflFactor(settings);
  }

  /** All ranks must create theirs together. `truncation` lets a small copy stand in for the model. */
  static async create(
    settings: Settings,
    communicator: Communicator,
    start?: Start,
    truncation = settings.res,
  ): Promise<Simulation> {
    const setup = await loadSetup(settings, truncation, start?.isOffSolution);
    const sphere = new Sphere(communicator, createGrid(truncation), settings.planet.radius);
    const model = new Model(sphere, settings.equations, physicsOf(settings), Object.keys(settings.tracers));
    const { state, pipeline } = model.core;
    const whole = new WholeSpectrum(sphere);
    const scheme = schemeOf(settings);

    const stored = start && loadState(model, start.path, settings, scheme.step, whole);
    if (!stored) analyseInitialState(model, await setup.initial(), settings.orography?.smoothing ?? 0);
    if (start?.isOffSolution) model.core.constants.off_solution = [1];
    attachForcings(model, setup.forcings);
    if (settings.forcing.random?.enabled) model.terms.push(new Stirring(model, settings.forcing.random, scheme.step));
    model.allocate();

    const leaping = stored?.timeLevels === 2;
    const copyToOld = (variables: typeof state.variables): void => {
      for (const wave of sphere.wavenumbers)
        for (const { old, now } of variables) sphere.operators.copy(wave, old, now);
    };
    if (!stored && settings.balance) balance(model);
    const fresh = model.tracers.filter(({ variable }) => !stored?.names.includes(variable.name));
    if (fresh.length > 0) model.refresh();
    for (const tracer of fresh) {
      analyseTracer(
        model,
        tracer,
        (await setup.initial()).tracers?.[tracer.name] ?? badInput(`the tracer ${tracer.name} has no initial field.`),
      );
    }
    copyToOld(leaping ? fresh.map(({ variable }) => variable) : state.variables);
    model.refresh();
    model.settle();

    const steps = start?.resume ? (stored?.steps ?? 0) : 0;
    const origin = stored ? stored.origin + (stored.steps - steps) * stored.stepLength : 0;
    const leapfrog = new Leapfrog(pipeline, state, model, scheme, { origin, steps, leaping });
    const resumed = start?.resume ? stored : undefined;
    return new Simulation(settings, setup, model, leapfrog, whole, resumed?.meanSums, [...(resumed?.warnings ?? [])]);
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  get steps(): number {
    return this.leapfrog.clock.steps;
  }

  /** Takes a step, or throws on every rank if it blew up. Returns whether any rank wishes to stop. */
  step(wishToStop = false): boolean {
    const { flow } = this.model.equations;
    const { values } = this.status;
    flow.peakEnergy = 0;
    this.leapfrog.step();
    values[0] = this.leapfrog.finite ? 0 : 1;
    values[1] = flow.peakEnergy;
    values[2] = wishToStop ? 1 : 0;
    this.status.agree();
    const cfl = this.cflFactor * Math.sqrt(2 * values[1]);
    if (values[0] > 0 || cfl > RUNAWAY_CFL) throw this.blowUp(cfl);
    if (this.calm.cfl === 0 || cfl < Math.max(1.2, this.calm.cfl)) {
      this.calm.step = this.steps - 1;
      this.calm.cfl = cfl;
    }
    return values[2] > 0;
  }

  /** All ranks must save together. Returns, on rank 0, a hash of the state. */
  save(
    path: string,
    provenance: { settingsText: string; forcingHash?: string },
    kind: "initial" | "restart",
    meanSums?: Float64Array,
  ): string {
    const { origin, steps, leaping } = this.leapfrog.clock;
    const header = {
      truncation: this.settings.res,
      settings: provenance.settingsText,
      forcingHash: provenance.forcingHash,
      origin,
      steps,
      stepLength: kind === "restart" ? this.leapfrog.scheme.step : 0,
      timeLevels: kind === "restart" && leaping ? 2 : 1,
      constants: this.model.core.constants,
      warnings: kind === "restart" ? this.warnings : [],
    };
    return saveState(this.model, path, header, this.whole, meanSums);
  }

  private blowUp(cfl: number): BobError {
    const before = this.calm.cfl > 0 ? this.calm : { step: this.steps - 1, cfl };
    // A whole multiple keeps every interval a whole number of steps.
    const tstd = this.settings.tstd * Math.max(2, Math.ceil(Math.min(before.cfl, 1e4) / SAFE_CFL));
    return new BobError(
      `the integration blew up at step ${this.steps} (day ${short(this.leapfrog.time / DAY)}). The CFL number was ` +
        `${short(before.cfl, 3)} at step ${before.step} and ${short(cfl, 3)} at the end, and must stay under 1. ` +
        `Try --tstd ${tstd}, or more diffusion.`,
      ExitStatus.blowUp,
    );
  }
}
