// Puts together the case, the user's module, the data and the settings.

import { badInput } from "../../base/errors.js";
import type { Start } from "../../engine/design/blueprint.js";
import type { Host } from "../../engine/host.js";
import { planetOf } from "../../engine/shared-settings.js";
import { createGrid } from "../../grid/grid.js";
import { emptyLog, type Log } from "../../io/gridded/archive.js";
import type { Sphere } from "../../transforms/sphere.js";
import { CASES } from "../cases/catalog.js";
import { componentContext, equationsOf, type Settings } from "../config/settings.js";
import { setsWhere } from "../equations/catalog.js";
import type { Context, Experiment, Field, Forcing, InitialState, Physics } from "../fluid/experiment.js";
import { enabledForcings } from "../forcing/catalog.js";
import { type Contribution, isEnabled } from "../forcing/component.js";
import { groundRiseOf } from "../forcing/moving-ground.js";
import type { AnyPhysics } from "../forcing/physics/band-physics.js";
import { prognosticSurface, surfaceOfState } from "../forcing/physics/surface.js";
import { surfaceStores } from "../forcing/surface/stores.js";
import { tracerSources } from "../forcing/tracer-sources.js";
import type { DataContext } from "./data/read.js";
import { checkFields, mountainOf, type StartingFields, stackedHeight, withTracers } from "./initial-fields.js";
import { nearestPointOf, physicsAt, takenAt } from "./real-grid.js";
import type { ModuleExperiment } from "./user-module.js";

export interface StateStart extends Start {
  /** It is the Fortran program's file, which has no place for the ground. */
  readonly isFortran?: boolean;
  /** The state need not follow the case's exact solution. Restarts pass that on. */
  readonly isOffSolution?: boolean;
}

export interface Setup {
  /** Built on demand: a resumed job needs neither its cost nor its files. */
  initial(): Promise<StartingFields>;
  /** The laws of the case, the module and the settings. */
  readonly forcings: readonly Forcing[];
  /** The case's and the module's, and that of the settings' schemes. */
  readonly physics: readonly Physics[];
  readonly schemes: readonly AnyPhysics[];
  /** The surface fields that data may start. */
  readonly surfaceNames: readonly string[];
  readonly contributions: readonly Contribution[];
  /** Whether the case, the module, the data or the settings give a fixed ground. */
  bringsGround(): Promise<boolean>;
  readonly log: Log;
  readonly exact: Readonly<Record<string, Field>>;
}

export function within<T>(part: T | ((context: Context) => T) | undefined, context: Context): T | undefined {
  return part instanceof Function ? part(context) : part;
}

async function buildInitial(
  reading: DataContext,
  user: Experiment,
  groundRise?: Field,
  surfaceNames: readonly string[] = [],
): Promise<StartingFields> {
  const { settings } = reading;
  const context = contextOf(settings);
  const { from, orography } = settings;
  const data = from || orography?.file ? await import("./data/read.js") : undefined;
  const stated = orography?.file ? await data?.readOrography(reading, orography.file) : mountainOf(settings);
  const base = from
    ? await data?.readInitialData(reading, stated, surfaceNames)
    : within(CASES[settings.icn].initial, context);
  const own = within(user.initial, context);
  const equations = equationsOf(settings);
  const depths = equations.restingDepths?.(settings);
  const stacked = depths && { h: stackedHeight(depths, base?.h, reading.sphere, equations.levels(settings)) };
  const given: InitialState = { ...base, ...stacked, ...own, tracers: { ...base?.tracers, ...own?.tracers } };
  checkFields(given, settings, own);
  if (from && !settings.ini) data?.reportLacking(reading, given.tracers ?? {});

  const { mass } = equations;
  const state = mass ? { ...given, [mass.name]: given[mass.name] ?? (() => settings.case[mass.noun]) } : given;
  const fixed = stated ?? state.orography;
  if (orography && !fixed)
    badInput("the orography section needs a file or a height, since this case has no ground of its own.");
  const ground: Field | undefined = groundRise ? (point) => (fixed?.(point) ?? 0) + groundRise(point) : fixed;
  return withTracers(equations.fitInitial?.(state, ground, settings) ?? { ...state, orography: ground }, settings);
}

export function contextOf(settings: Settings): Context {
  return { planet: planetOf(settings), truncation: settings.res, case: settings.case, parameters: settings.parameters };
}

export async function userExperiment(
  host: Host,
  { module }: Pick<Settings, "module">,
): Promise<Partial<ModuleExperiment>> {
  return module ? (await import("./user-module.js")).loadUserModule(module, host.openModule(module)) : {};
}

/** The sphere is that of the model that will sample it, which may be a small copy. All ranks must use it alike. */
export async function loadSetup(host: Host, settings: Settings, sphere: Sphere, start?: StateStart): Promise<Setup> {
  const context = contextOf(settings);
  const user = await userExperiment(host, settings);
  const builtIn = CASES[settings.icn];
  const log = emptyLog();
  const reading = { host, settings, sphere, log };
  const declared = [builtIn, user].flatMap((experiment) => within(experiment.forcing, context) ?? []);
  const groundRise = groundRiseOf(declared);
  if (groundRise && !equationsOf(settings).has.ground) {
    badInput(
      `your module gives forcing.orography, and the ${settings.equations} equations have no ground. Use ${setsWhere(({ has }) => has.ground)}.`,
    );
  }
  const physics = [builtIn, user].flatMap((experiment) => within(experiment.physics, context) ?? []);
  const surfaceNames = [
    ...enabledForcings(settings).flatMap(({ component, options }) =>
      Object.keys(component.initialises?.(options, settings) ?? {}),
    ),
    ...prognosticSurface(physics),
  ];
  let state: Promise<StartingFields> | undefined;
  const initial = (): Promise<StartingFields> => (state ??= buildInitial(reading, user, groundRise, surfaceNames));
  const bringsGround = async (): Promise<boolean> => !!(await buildInitial(reading, user)).orography;
  const isCopy = settings.module && sphere.grid.highestWavenumber !== settings.res;
  const move = isCopy && nearestPointOf(createGrid(settings.res));
  const own = { land: isEnabled(settings, "land") ? within(user.initial, context)?.land : undefined };
  const building = {
    ...componentContext(settings),
    ...(move ? takenAt(move, own) : own),
    initial,
    openDataset: host.openDataset,
    storedSurface: (name: string) =>
      start && !start.isFortran ? surfaceOfState(host.openState(start.path), name, sphere.grid) : undefined,
    seaBelow: host.seaBelow,
    grid: sphere.grid,
    log,
  };
  const contributions: Contribution[] = [...tracerSources(building), ...surfaceStores(settings, !!host.seaBelow)];
  for (const { component, options } of enabledForcings(settings))
    contributions.push(await component.build(options, building));
  const forcings = [...declared, ...contributions.flatMap(({ laws = [] }) => laws)];
  const schemes = contributions.flatMap((each) => each.physics ?? []);
  const disturbed =
    forcings.length > 0 ||
    physics.length > 0 ||
    contributions.length > 0 ||
    settings.orography ||
    settings.noise?.size ||
    settings.mode?.size;
  const isPublished = !disturbed && !settings.from && !user.initial && !start?.isOffSolution;
  const ownTracers = (builtIn.defaults.tracers ?? {}) as object;
  // On other equations than its own, a case's solution holds only for what its steady wind carries.
  const holds = ([name]: [string, Field]): boolean =>
    isPublished &&
    (name in settings.tracers
      ? !settings.tracers[name].shape
      : settings.equations === builtIn.equations && !(name in ownTracers));
  const published = Object.fromEntries(Object.entries(within(builtIn.exact, context) ?? {}).filter(holds));
  const exact = { ...published, ...within(user.exact, context) };
  const setup = { initial, forcings, physics, schemes, surfaceNames, contributions, bringsGround, log, exact };
  if (!move) return setup;
  // The case's fields move with the module's, so that a height still fits its ground.
  return {
    ...setup,
    initial: async () => takenAt(move, await initial()),
    forcings: forcings.map((forcing) => takenAt(move, forcing)),
    physics: physics.map((each) => physicsAt(move, each)),
    exact: takenAt(move, exact),
  };
}
