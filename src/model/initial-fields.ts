// What the settings do to the fields of an initial state.

import { badInput } from "../base/errors.js";
import { exp, log, sin } from "../base/math.js";
import type { Settings } from "../config/settings.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import { DEGREE, greatCircle } from "../grid/grid.js";
import type { Levels } from "../grid/levels.js";

export function gaussian(top: number, place: { lon: number; lat: number; width: number }): Field {
  return ({ lon, lat }) =>
    top * exp(-((greatCircle(lon, lat, place.lon * DEGREE, place.lat * DEGREE) / (place.width * DEGREE)) ** 2));
}

export function withTracers(state: InitialState, settings: Settings): InitialState {
  const tracers = { ...state.tracers };
  for (const [name, tracer] of Object.entries(settings.tracers)) {
    if (tracer.shape === "blob") tracers[name] = gaussian(tracer.value, tracer);
    else if (tracer.shape === "latitude") tracers[name] = ({ lat }) => tracer.value * sin(lat);
    else if (tracer.shape || !tracers[name]) tracers[name] = () => tracer.value;
  }
  return { ...state, tracers };
}

/** The state on other ground. Surface pressure follows hydrostatically, from the state's own ground or from sea level. */
export function onGround(state: InitialState, orography: Field | undefined, settings: Settings): InitialState {
  const { gravity, gas_constant: gasConstant, pressure } = settings.planet;
  const { ps, temp } = state;
  if (EQUATION_SETS[settings.equations].vertical !== "hybrid" || !orography || !temp) return { ...state, orography };
  const before = ps
    ? (state.orography ?? (settings.from && settings.orography?.file ? orography : undefined))
    : undefined;
  if (before === orography) return { ...state, orography };
  return {
    ...state,
    orography,
    ps(point) {
      const base = ps?.(point) ?? pressure;
      const lift = (gravity * (orography(point) - (before?.(point) ?? 0))) / gasConstant;
      const halfway = base * exp(-lift / (2 * temp({ ...point, p: base })));
      return base * exp(-lift / temp({ ...point, p: halfway }));
    },
  };
}

/** Takes the fields at exp(mean of ln p) of each layer, where Simmons and Burridge's geopotential belongs. */
export function atLogMeanPressure(state: InitialState, levels: Levels): InitialState {
  const pLogP = (p: number): number => (p > 0 ? p * log(p) : 0);
  const factors = levels.map(
    (k) => exp((pLogP(levels.half(k + 1)) - pLogP(levels.half(k))) / levels.thickness(k) - 1) / levels.full(k),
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

export function checkFields(state: InitialState, { equations, icn, module }: Settings): void {
  const { massField, orography, vertical } = EQUATION_SETS[equations];
  // Under the barotropic model's lid the wind alone is the state, so it may take a shallow-water case.
  const fits = { h: massField !== "temp", temp: massField === "temp", ps: vertical === "hybrid", orography };
  const misfit = (Object.keys(fits) as (keyof typeof fits)[]).find((name) => state[name] && !fits[name]);
  const source = module ? `your module or the case ${icn}` : `the case ${icn}`;
  if (misfit)
    badInput(`${source} gives ${misfit}, which the ${equations} equations do not have. Choose other --equations.`);
}
