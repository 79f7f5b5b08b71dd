import { writeFileSync } from "node:fs";
import { createModel } from "../src/index.js";

let modules = 0;

/** Settings with a module of that source. */
export function withModule(settings, source) {
  const module = `sea${modules++}.js`;
  writeFileSync(module, source);
  return { ...settings, module };
}

export async function afterSeconds(seconds, settings) {
  const model = await createModel(settings);
  model.step(Math.round(seconds / model.timeStep));
  return model;
}

export const wet = (values) => Array.from(values).filter((value) => !Number.isNaN(value));
export const total = (values) => wet(values).reduce((a, b) => a + b, 0);

/** A function of (x, y, level) at the centres of a plane's cells. */
export function atCentres({ x: xs, y: ys }, value, levels = 1) {
  return Array.from({ length: levels }, (_, k) => ys.flatMap((y) => xs.map((x) => value(x, y, k)))).flat();
}

/** The rms difference over the sea, relative to the rms of the second. */
export function misfit(values, expected) {
  const squares = (of) => total(Array.from(values, (value, i) => (0 * value + of(value, expected[i])) ** 2));
  return Math.sqrt(squares((a, b) => a - b) / squares((_, b) => b));
}

/** Steps a wave that starts as cos(kx), with one wavelength in the domain, for less than half its period. */
export function waveSpeed(model, name, seconds) {
  const [start, nx, k] = [model.field(name), model.x.length, (2 * Math.PI) / (model.x.at(-1) + model.x[0])];
  model.step(Math.round(seconds / model.timeStep));
  const values = model.field(name);
  const [c, s] = [Math.cos, Math.sin].map((part) =>
    total(values.map((value, at) => value * start[at - (at % nx)] * part(k * model.x[at % nx]))),
  );
  return Math.atan2(s, c) / k / model.time;
}
