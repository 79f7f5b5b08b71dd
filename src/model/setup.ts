// Puts together the case, the user's module, the data and the settings.

import { badInput } from "../base/errors.js";
import { CASES } from "../cases/catalog.js";
import { levelsOf, planetOf, type Settings } from "../config/settings.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import type { Context, Experiment, Field, Forcing, InitialState } from "../fluid/experiment.js";
import { drag } from "../forcing/drag.js";
import { heldSuarez } from "../forcing/held-suarez.js";
import { equatorToPole, relaxation } from "../forcing/relaxation.js";
import { sponge } from "../forcing/sponge.js";
import { createGrid } from "../grid/grid.js";
import { atLogMeanPressure, checkFields, gaussian, onGround, withTracers } from "./initial-fields.js";
import { nearestPointOf, takenAt } from "./real-grid.js";
import type { ModuleExperiment } from "./user-module.js";

export interface Setup {
  /** Built on demand: a resumed job needs neither its cost nor its files. */
  initial(): Promise<InitialState>;
  readonly forcings: readonly Forcing[];
  /** What `initial` has read, for the log. */
  readonly notes: readonly string[];
  readonly exact: Readonly<Record<string, Field>>;
}

export function within<T>(part: T | ((context: Context) => T) | undefined, context: Context): T | undefined {
  return part instanceof Function ? part(context) : part;
}

async function buildInitial(settings: Settings, user: Experiment, notes: string[]): Promise<InitialState> {
  const context = contextOf(settings);
  const { from, orography } = settings;
  const data = from || orography?.file ? await import("./data.js") : undefined;
  const base = from ? await data?.readInitialData(from, settings, notes) : within(CASES[settings.icn].initial, context);
  const own = within(user.initial, context);
  const given: InitialState = { ...base, ...own, tracers: { ...base?.tracers, ...own?.tracers } };
  checkFields(given, settings);

  const { massField } = EQUATION_SETS[settings.equations];
  const atRest = massField === "h" ? settings.case.depth : settings.case.temperature;
  const state = massField ? { ...given, [massField]: given[massField] ?? (() => atRest) } : given;
  const mountain = orography?.height === undefined ? state.orography : gaussian(orography.height, orography);
  const ground = orography?.file ? await data?.readOrography(orography.file, orography.variable, settings) : mountain;
  if (orography && !ground)
    badInput("the orography section needs a file or a height, since this case has no ground of its own.");
  const whole = withTracers(onGround(state, ground, settings), settings);
  const logMean = settings.equations === "hybrid" && settings.hybrid.sample === "log-mean";
  return logMean ? atLogMeanPressure(whole, levelsOf(settings)) : whole;
}

async function settingsForcings(settings: Settings, initial: Setup["initial"]): Promise<Forcing[]> {
  const { forcing } = settings;
  const forcings: Forcing[] = [];
  if (forcing.held_suarez?.enabled) forcings.push(...heldSuarez(forcing.held_suarez, planetOf(settings)));
  if (forcing.drag?.enabled) forcings.push(drag(forcing.drag));
  if (forcing.sponge?.enabled) forcings.push(sponge(forcing.sponge));
  if (forcing.relaxation?.enabled) {
    const { days, mean, contrast } = forcing.relaxation;
    const profile = equatorToPole(mean ?? 0, contrast);
    const start =
      mean === undefined ? (await initial())[EQUATION_SETS[settings.equations].massField ?? "h"] : undefined;
    forcings.push(
      start ? relaxation(days, (point) => start(point) + profile(point), false) : relaxation(days, profile, true),
    );
  }
  return forcings;
}

export function contextOf(settings: Settings): Context {
  return { planet: planetOf(settings), truncation: settings.res, case: settings.case, parameters: settings.parameters };
}

export async function userExperiment({ module }: Settings): Promise<Partial<ModuleExperiment>> {
  return module ? (await import("./user-module.js")).loadUserModule(module) : {};
}

export async function moduleTracers(settings: Settings): Promise<string[]> {
  return Object.keys(within((await userExperiment(settings)).initial, contextOf(settings))?.tracers ?? {});
}

/** `truncation` is that of the model that will sample it, which may be a small copy. */
export async function loadSetup(settings: Settings, truncation: number, isOffSolution = false): Promise<Setup> {
  const context = contextOf(settings);
  const user = await userExperiment(settings);
  const builtIn = CASES[settings.icn];
  const notes: string[] = [];
  let state: Promise<InitialState> | undefined;
  const initial = (): Promise<InitialState> => (state ??= buildInitial(settings, user, notes));
  const declared = [builtIn, user].flatMap((experiment) => within(experiment.forcing, context) ?? []);
  const forcings = [...declared, ...(await settingsForcings(settings, initial))];
  const disturbed = forcings.length > 0 || settings.forcing.random?.enabled || settings.orography;
  const isPublished = !disturbed && !settings.from && !user.initial && !isOffSolution;
  // On other equations than its own, a case's solution holds only for what its steady wind carries.
  const holds = ([name]: [string, Field]): boolean =>
    isPublished &&
    (name in settings.tracers ? !settings.tracers[name].shape : settings.equations === builtIn.equations);
  const published = Object.fromEntries(Object.entries(within(builtIn.exact, context) ?? {}).filter(holds));
  const exact = { ...published, ...within(user.exact, context) };
  if (!settings.module || truncation === settings.res) return { initial, forcings, notes, exact };
  // The case's fields move with the module's, so that a height still fits its ground.
  const move = nearestPointOf(createGrid(settings.res));
  return {
    initial: async () => takenAt(move, await initial()),
    forcings: forcings.map((forcing) => takenAt(move, forcing)),
    notes,
    exact: takenAt(move, exact),
  };
}
