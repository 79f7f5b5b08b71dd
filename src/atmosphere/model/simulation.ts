import { using } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { type Communicator, singleRank } from "../../decomp/communicator.js";
import type { ErrorNorms } from "../../engine/error-norms.js";
import type { Host } from "../../engine/host.js";
import type { Medium } from "../../engine/medium.js";
import { type Recording, type Run, warn } from "../../engine/run.js";
import { createGrid, type Grid } from "../../grid/grid.js";
import type { Slice, Snapshot } from "../../io/state.js";
import { Leapfrog } from "../../timestep/leapfrog.js";
import { PHASES } from "../../transforms/fourier-buffer.js";
import { Sphere } from "../../transforms/sphere.js";
import { WholeCoefficients } from "../../transforms/whole-coefficients.js";
import { referenceAdvice } from "../config/reference.js";
import { componentContext, configurationOf, equationsOf, type Settings } from "../config/settings.js";
import { measureErrors } from "../diagnostics/errors.js";
import { AirMedium } from "../diagnostics/medium.js";
import { readField } from "../diagnostics/read-field.js";
import { Fluid } from "../fluid/fluid.js";
import { GridView } from "../fluid/view.js";
import { attachForcings, withSourcesApart } from "../forcing/laws/attach.js";
import { groundRiseOf, movingGround } from "../forcing/moving-ground.js";
import { attachPhysics } from "../forcing/physics/attach.js";
import { prognosticSurface, restoredSurface, surfaceFields } from "../forcing/physics/surface.js";
import { ALL_OUTPUTS } from "../outputs/catalog.js";
import { schemeOf } from "../settings/derived.js";
import { addMode, modeFileIn } from "./added-mode.js";
import { Health } from "./health.js";
import { startFromPv } from "./initial-pv.js";
import { analyseFields, analyseTracer } from "./initial-state.js";
import { addNoise } from "./noise.js";
import { replaceFields } from "./replace-fields.js";
import { loadSetup, type Setup, type StateStart } from "./setup.js";
import { disturbanceName, loadState, streamState } from "./stored-state.js";

function attachTerms(fluid: Fluid, { forcings, contributions, schemes, physics }: Setup, settings: Settings): void {
  const { orography } = settings;
  const groundRise = groundRiseOf(forcings);
  if (groundRise) fluid.terms.push(movingGround(fluid, groundRise, orography?.smoothing ?? 0));
  attachForcings(fluid, settings.response ? withSourcesApart(forcings) : forcings);
  for (const { attach, close } of contributions) {
    attach?.(fluid);
    if (close) fluid.terms.push({ close });
  }
  const intervals = ALL_OUTPUTS.flatMap((output) => output.interval?.(componentContext(settings)) ?? []);
  attachPhysics(fluid, [...schemes, ...physics], intervals);
  fluid.completeTracers();
  for (const variable of settings.response ? fluid.core.state.variables : [])
    for (const level of ["now", "old"] as const)
      fluid.core.kept[disturbanceName(variable, level)] = fluid.core.sphere.newField(variable.now.count);
}

/** One rank's part of a running model. */
export class Simulation implements Run {
  private health: Health;

  private constructor(
    readonly settings: Settings,
    readonly setup: Setup,
    readonly fluid: Fluid,
    readonly leapfrog: Leapfrog,
    readonly whole: WholeCoefficients,
    readonly meanSums: Float64Array | undefined,
    readonly warnings: string[],
    /** The surface fields that start as a state file has them. */
    readonly storedSurface: readonly string[],
    /** The fields that came from a state file. */
    readonly restored: readonly string[] = [],
  ) {
    this.health = new Health(settings, fluid, warnings);
  }

  /** All ranks must create theirs together. `grid` lets a small copy stand in for the model. */
  static async create(
    host: Host,
    settings: Settings,
    communicator: Communicator,
    start?: StateStart,
    grid = createGrid(settings.res),
  ): Promise<Simulation> {
    const sphere = new Sphere(communicator, grid, settings.planet.radius);
    const setup = await loadSetup(host, settings, sphere, start);
    const createEquations = await equationsOf(settings).load(settings);
    const newFluid = (tracers: readonly string[] = []): Fluid =>
      new Fluid(sphere, settings.equations, createEquations, configurationOf(settings), tracers);
    const fluid = newFluid(Object.keys(settings.tracers));
    const { state, pipeline, levels } = fluid.core;
    const whole = new WholeCoefficients(sphere);
    const scheme = schemeOf(settings);

    attachTerms(fluid, setup, settings);
    const open = start?.isFortran ? (await import("./disk/fortran-state.js")).openFortranState : host.openState;
    const stored = start && loadState(fluid, () => open(start.path, settings), scheme.step, whole);
    if (!stored) {
      const initial = await setup.initial();
      analyseFields(fluid, { ...initial, ps: initial.ps ?? (() => levels.surface) }, settings.orography?.smoothing);
      if (initial.pv) startFromPv(fluid, initial.pv, setup.log);
    }
    fluid.equations.begin?.();
    if (start?.isOffSolution) fluid.core.constants.off_solution = [1];
    fluid.allocate();
    if (!stored && settings.balance) (await import("./balance.js")).balance(fluid, await setup.initial(), newFluid);

    const fresh = fluid.tracers.filter(({ variable }) => !stored?.names.includes(variable.name));
    if (fresh.length > 0) fluid.refresh();
    for (const tracer of fresh) {
      const field = (await setup.initial()).tracers?.[tracer.name];
      analyseTracer(fluid, tracer, field ?? badInput(`the tracer ${tracer.name} has no initial field.`));
    }
    const leaping = stored?.timeLevels === 2;
    const steps = start?.resume ? (stored?.steps ?? 0) : 0;
    const origin = stored ? stored.origin + (stored.steps - steps) * stored.stepLength : 0;
    const leapfrog = new Leapfrog(pipeline, state, fluid, scheme, { origin, steps, leaping });
    // Only data give a surface that the settings and the module cannot give again.
    const isAnew = start?.isPrepared && !settings.from;
    const restored = stored?.names.filter((name) => !(isAnew && name in fluid.core.keptOnGrid));
    const surface = stored ? undefined : (await setup.initial()).surface;
    for (const term of fluid.terms) term.start?.({ time: leapfrog.time, steps, restored, surface });
    if (settings.noise && !start?.resume) addNoise(fluid, settings.noise, leapfrog.time);
    const { mode } = settings;
    if (mode && !start?.resume) {
      const file = await host.openDataset(modeFileIn(mode.from, host));
      await using(file, () => addMode(fluid, file, mode, settings, leapfrog.time, setup.log));
    }
    fluid.takeAsOld(leaping ? fresh.map(({ variable }) => variable) : state.variables, leapfrog.time);
    const resumed = start?.resume ? stored : undefined;
    const [warnings, storedSurface] = [
      [...(resumed?.warnings ?? [])],
      restoredSurface([...setup.schemes, ...setup.physics], restored),
    ];
    return new Simulation(
      settings,
      setup,
      fluid,
      leapfrog,
      whole,
      resumed?.meanSums,
      warnings,
      storedSurface,
      restored,
    );
  }

  /** On one rank, in a memory of its own. */
  static alone(host: Host, settings: Settings, start?: StateStart, grid?: Grid): Promise<Simulation> {
    return Simulation.create(host, settings, singleRank(host.newArena(settings.arithmetic)), start, grid);
  }

  /** Replaces fields, and goes on from them as from an initial state. Only for a model on one rank. */
  set(fields: Readonly<Record<string, ArrayLike<number>>>): void {
    if (!this.leapfrog.finite) badInput("this model has overflowed, and cannot go on. Create a new one.");
    replaceFields(this.fluid, fields, this.leapfrog.time);
    const free = prognosticSurface([...this.setup.schemes, ...this.setup.physics]);
    for (const name of Object.keys(fields).filter((each) => each in surfaceFields(this.fluid) && !free.includes(each)))
      warn(this, `set: ${name} is prescribed, so the new values last for one step. Give it an initial value instead.`);
    this.startAfresh();
  }

  /** Goes on from the current time level, which was changed from outside, as from an initial state. */
  startAfresh(): void {
    this.fluid.takeAsOld(this.fluid.core.state.variables, this.leapfrog.time);
    this.leapfrog.startAfresh();
    this.health = new Health(this.settings, this.fluid, this.warnings);
  }

  get steps(): number {
    return this.leapfrog.clock.steps;
  }

  get origin(): number {
    return this.leapfrog.clock.origin;
  }

  get stepLength(): number {
    return this.leapfrog.scheme.step;
  }

  get coordinates(): Run["coordinates"] {
    const { levels, sphere } = this.fluid.core;
    const { latitudes, longitudes, areas } = sphere.grid;
    return { latitudes, longitudes, weights: areas, pressures: levels.map((k) => levels.full(k)) };
  }

  step(wishToStop = false): boolean {
    const { leapfrog, fluid } = this;
    const seen = { step: this.steps, time: leapfrog.time };
    fluid.vitals.reset();
    leapfrog.step();
    this.health.judge(seen, leapfrog.finite, wishToStop);
    return fluid.vitals.stopWished;
  }

  examine(): void {
    this.fluid.vitals.observeAll();
    const seen = { step: this.steps, time: this.leapfrog.time };
    this.health.judge(seen);
    this.health.judgeSizes(seen);
  }

  /** Examines a first state, which unless it comes from a run should also be statically stable. */
  examineStart(): this {
    this.examine();
    const advice = referenceAdvice(this.fluid.equations, this.fluid.vitals.peak);
    if (advice && this.steps === 0) warn(this, `the ${advice}.`);
    const doubt = this.leapfrog.time === 0 && equationsOf(this.settings).doubtStart?.(this.fluid);
    if (doubt) warn(this, doubt);
    return this;
  }

  record(view = new GridView(this.fluid)): Recording {
    const context = { ...componentContext(this.settings), view, clock: this, whole: this.whole };
    const outputs = ALL_OUTPUTS.flatMap((output) => {
      view.interval = output.interval?.(context);
      return output.create(context);
    });
    view.allocate();
    return { outputs, pass: (capture) => view.forEachBand(this.leapfrog.time, capture) };
  }

  state(kind: "initial" | "restart"): Snapshot<Iterable<Slice>> {
    const { fluid, whole, origin, steps, stepLength, warnings } = this;
    if (kind === "initial") return streamState(fluid, whole, 1, { origin, steps, stepLength: 0 });
    return streamState(fluid, whole, this.leapfrog.clock.leaping ? 2 : 1, { origin, steps, stepLength, warnings });
  }

  field(name: string): Float64Array {
    return readField(this.fluid, name, this.leapfrog.time);
  }

  medium(keepsLevel: boolean): Medium {
    return new AirMedium(this.fluid, this.leapfrog, this.settings.tstd, keepsLevel);
  }

  errors(): Record<string, ErrorNorms> {
    const exact = Object.entries(this.setup.exact);
    return Object.fromEntries(
      exact.map(([name, field]) => [name, measureErrors(this.fluid, name, field, this.leapfrog.time)]),
    );
  }

  remarks(): string[] {
    return this.fluid.cflDamping ? [this.fluid.cflDamping.describe(this.steps)] : [];
  }

  watchPhases(onPhase: (phase: string) => void): readonly string[] {
    this.fluid.core.pipeline.onPhase = onPhase;
    return PHASES;
  }

  async saveFortran(path: string): Promise<string[]> {
    return (await import("./disk/fortran-state.js")).saveFortranState(path, this.fluid, this.settings, this.whole);
  }

  close(): void {
    this.fluid.close();
  }
}
