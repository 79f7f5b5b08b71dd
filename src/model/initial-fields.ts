// What the settings do to the fields of an initial state.

import { badInput } from "../base/errors.js";
import { sin } from "../base/math.js";
import { equationsOf, type Settings } from "../config/settings.js";
import type { InitialState } from "../fluid/experiment.js";
import { gaussian } from "../fluid/points.js";

export function withTracers(state: InitialState, settings: Settings): InitialState {
  const tracers = { ...state.tracers };
  for (const [name, tracer] of Object.entries(settings.tracers)) {
    if (tracer.shape === "blob") tracers[name] = gaussian(tracer.value, tracer);
    else if (tracer.shape === "latitude") tracers[name] = ({ lat }) => tracer.value * sin(lat);
    else if (tracer.shape || !tracers[name]) tracers[name] = () => (tracer.age && !tracer.shape ? 0 : tracer.value);
  }
  return { ...state, tracers };
}

export function checkFields(state: InitialState, settings: Settings): void {
  const { equations, icn, module } = settings;
  const { mass, has, ignores } = equationsOf(settings);
  const takes = (name: string): boolean => mass?.name === name || ignores.includes(`initial.${name}`);
  const fits = { h: takes("h"), temp: takes("temp"), ps: has.surfacePressure, orography: has.ground };
  const misfit = (Object.keys(fits) as (keyof typeof fits)[]).find((name) => state[name] && !fits[name]);
  const source = module ? `your module or the case ${icn}` : `the case ${icn}`;
  if (misfit)
    badInput(`${source} gives ${misfit}, which the ${equations} equations do not have. Choose other --equations.`);
}
