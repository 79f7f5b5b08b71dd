// What the settings do to the fields of an initial state.

import { sum } from "../../base/arrays.js";
import { badInput } from "../../base/errors.js";
import { cos, sin } from "../../base/math.js";
import { DEGREE } from "../../grid/grid.js";
import type { Levels } from "../../grid/levels.js";
import type { Sphere } from "../../transforms/sphere.js";
import { equationsOf, type Settings } from "../config/settings.js";
import { areaMean } from "../fluid/area-mean.js";
import type { Beginning } from "../fluid/equation-set.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import { gaussian } from "../fluid/points.js";

/** Data may also give the surface fields of physics, which win over a declaration's own `initial`. */
export type StartingFields = InitialState & Pick<Beginning, "surface">;

export function withTracers(state: InitialState, settings: Settings): InitialState {
  const tracers = { ...state.tracers };
  for (const [name, tracer] of Object.entries(settings.tracers)) {
    if (tracer.shape === "blob") tracers[name] = gaussian(tracer.value, tracer);
    else if (tracer.shape === "latitude") tracers[name] = ({ lat }) => tracer.value * sin(lat);
    else if (tracer.shape || !tracers[name]) tracers[name] = () => (tracer.age && !tracer.shape ? 0 : tracer.value);
  }
  return { ...state, tracers };
}

/** Layers at their resting depths, under the shape of the case's free surface. All ranks must ask together. */
export function stackedHeight(
  depths: readonly number[],
  shape: Field | undefined,
  sphere: Sphere,
  levels: Levels,
): Field {
  const tops = depths.map((_, k) => sum(depths.slice(k)));
  const mean = shape ? areaMean(sphere, levels, shape) : 0;
  return (point) => tops[point.level] + (shape && point.level === 0 ? shape(point) - mean : 0);
}

/** `own` is the module's part of the state. */
export function checkFields(state: InitialState, settings: Settings, own: InitialState = {}): void {
  const wind = (["u", "v", "vor", "div"] as const).find((name) => own[name]);
  if (own.pv && wind) badInput(`your module gives initial.pv and initial.${wind}, and each fixes the wind. Give one.`);
  const { equations, icn, module } = settings;
  const { mass, has, ignores } = equationsOf(settings);
  const takes = (name: string): boolean => mass?.name === name || ignores.includes(`initial.${name}`);
  const fits = { h: takes("h"), temp: takes("temp"), ps: has.surfacePressure, orography: has.ground };
  const misfit = (Object.keys(fits) as (keyof typeof fits)[]).find((name) => state[name] && !fits[name]);
  const source = module ? `your module or the case ${icn}` : `the case ${icn}`;
  if (misfit)
    badInput(`${source} gives ${misfit}, which the ${equations} equations do not have. Choose other --equations.`);
}

/** The mountain of the settings: a Gaussian, or the wave of Gerber and Polvani (2009, J. Climate 22, 1920). */
export function mountainOf({ orography }: Settings): Field | undefined {
  if (orography?.height === undefined) return undefined;
  const { height, wavenumber, south = 25, north = 65 } = orography;
  if (wavenumber === undefined) return gaussian(height, orography);
  return ({ lon, lat }) => {
    const across = (lat / DEGREE - south) / (north - south);
    return across > 0 && across < 1 ? height * sin(Math.PI * across) ** 2 * cos(wavenumber * lon) : 0;
  };
}
