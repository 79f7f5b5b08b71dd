// Puts together the case, the user's module, the data and the settings.

import { badInput } from "../../base/errors.js";
import { CASES } from "../../cases/catalog.js";
import { levelsOf, planetOf, type Settings } from "../../config/settings.js";
import { EQUATION_SETS } from "../../equations/catalog.js";
import type { Context, Experiment, Field, Forcing, InitialState } from "../../equations/experiment.js";
import { drag } from "../../forcing/drag.js";
import { heldSuarez } from "../../forcing/held-suarez.js";
import { equatorToPole, relaxation } from "../../forcing/relaxation.js";
import { sponge } from "../../forcing/sponge.js";
import { DEGREE, greatCircle } from "../../grid/grid.js";
import type { Levels } from "../../grid/levels.js";

export interface Setup {
  /** Built on demand: a resumed job needs neither its cost nor its files. */
  initial(): Promise<InitialState>;
  readonly forcings: readonly Forcing[];
  readonly exact: Readonly<Record<string, Field>>;
}

function within<T>(part: T | ((context: Context) => T) | undefined, context: Context): T | undefined {
  return part instanceof Function ? part(context) : part;
}

function gaussian(top: number, place: { lon: number; lat: number; width: number }): Field {
  return ({ lon, lat }) =>
    top * Math.exp(-((greatCircle(lon, lat, place.lon * DEGREE, place.lat * DEGREE) / (place.width * DEGREE)) ** 2));
}

function withTracers(state: InitialState, settings: Settings): InitialState {
  const tracers = { ...state.tracers };
  for (const [name, tracer] of Object.entries(settings.tracers)) {
    if (tracer.shape === "blob") tracers[name] = gaussian(tracer.value, tracer);
    else if (tracer.shape === "latitude") tracers[name] = ({ lat }) => tracer.value * Math.sin(lat);
    else if (tracer.shape || !tracers[name]) tracers[name] = () => tracer.value;
  }
  return { ...state, tracers };
}

/** The state on other ground. Surface pressure follows hydrostatically, from the state's own ground or from sea level. */
function onGround(state: InitialState, orography: Field | undefined, settings: Settings): InitialState {
  const { gravity, gas_constant: gasConstant, pressure } = settings.planet;
  const { ps, temp } = state;
  if (EQUATION_SETS[settings.equations].vertical !== "hybrid" || !orography || !temp) return { ...state, orography };
  const before = ps ? (state.orography ?? (settings.from ? orography : undefined)) : undefined;
  if (before === orography) return { ...state, orography };
  return {
    ...state,
    orography,
    ps(point) {
      const base = ps?.(point) ?? pressure;
      const lift = (gravity * (orography(point) - (before?.(point) ?? 0))) / gasConstant;
      const halfway = base * Math.exp(-lift / (2 * temp({ ...point, p: base })));
      return base * Math.exp(-lift / temp({ ...point, p: halfway }));
    },
  };
}

/** Takes the fields at exp(mean of ln p) of each layer, where Simmons and Burridge's geopotential belongs. */
function atLogMeanPressure(state: InitialState, levels: Levels): InitialState {
  const pLogP = (p: number): number => (p > 0 ? p * Math.log(p) : 0);
  const factors = levels.map(
    (k) => Math.exp((pLogP(levels.half(k + 1)) - pLogP(levels.half(k))) / levels.thickness(k) - 1) / levels.full(k),
  );
  const moved = (field?: Field): Field | undefined =>
    field &&
    ((point) => field({ ...point, p: point.p * factors[point.level], sigma: point.sigma * factors[point.level] }));
  return {
    ...state,
    u: moved(state.u),
    v: moved(state.v),
    vor: moved(state.vor),
    div: moved(state.div),
    temp: moved(state.temp),
  };
}

function checkFields(state: InitialState, { equations, icn, module }: Settings): void {
  const { massField, orography, vertical } = EQUATION_SETS[equations];
  // Under the barotropic model's lid the wind alone is the state, so it may take a shallow-water case.
  const fits = { h: massField !== "temp", temp: massField === "temp", ps: vertical === "hybrid", orography };
  const misfit = (Object.keys(fits) as (keyof typeof fits)[]).find((name) => state[name] && !fits[name]);
  const source = module ? `your module or the case ${icn}` : `the case ${icn}`;
  if (misfit)
    badInput(`${source} gives ${misfit}, which the ${equations} equations do not have. Choose other --equations.`);
}

async function buildInitial(settings: Settings, context: Context, user: Experiment): Promise<InitialState> {
  const { from, orography } = settings;
  const data = from || orography?.file ? await import("./data.js") : undefined;
  const base = from ? await data?.readInitialData(from, settings) : within(CASES[settings.icn].initial, context);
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

export async function loadSetup(settings: Settings): Promise<Setup> {
  const context = {
    planet: planetOf(settings),
    truncation: settings.res,
    case: settings.case,
    parameters: settings.parameters,
  };
  const user = settings.module ? await (await import("./user-module.js")).loadUserModule(settings.module) : {};
  const builtIn = CASES[settings.icn];
  let state: Promise<InitialState> | undefined;
  const initial = (): Promise<InitialState> => (state ??= buildInitial(settings, context, user));
  const declared = [builtIn, user].flatMap((experiment) => within(experiment.forcing, context) ?? []);
  const unchanged = !settings.from && !user.initial && settings.equations === builtIn.equations;
  return {
    initial,
    forcings: [...declared, ...(await settingsForcings(settings, initial))],
    exact: { ...(unchanged && within(builtIn.exact, context)), ...within(user.exact, context) },
  };
}
