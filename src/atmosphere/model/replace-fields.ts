// From a program's arrays, [level][latitude][longitude], to the state of a model on one rank.

import { badInput, suggest } from "../../base/errors.js";
import type { FieldValues } from "../../engine/run.js";
import type { Grid } from "../../grid/grid.js";
import { readField } from "../diagnostics/read-field.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import { FIELDS } from "../fluid/field-catalog.js";
import type { Fluid } from "../fluid/fluid.js";
import { surfaceFields } from "../forcing/physics/surface.js";
import { analyseFields, analyseTracer } from "./initial-state.js";

function asField(values: ArrayLike<number>, { latitudes, nlat, nlon }: Grid): Field {
  const lines = new Map(latitudes.map((lat, line) => [lat, line]));
  const levelSize = values.length > nlat * nlon ? nlat * nlon : 0;
  return ({ lon, lat, level }) =>
    values[level * levelSize + (lines.get(lat) ?? 0) * nlon + Math.round((lon * nlon) / (2 * Math.PI))];
}

export function prognosticNames(fluid: Fluid): string[] {
  const { equations, tracers, fields } = fluid;
  const { mass, surface } = equations;
  const names = [
    "u",
    "v",
    "vor",
    ...(mass?.pressureForce ? ["div", mass.field.name, mass.variable.name] : []),
    ...(surface ? ["ps"] : []),
  ];
  const ofPhysics = Object.keys(surfaceFields(fluid));
  return [...new Set([...names, ...tracers.map(({ name }) => name), ...ofPhysics])].filter((name) => name in fields);
}

/** `method` is the library's, for the messages. */
export function checkArrays({ core, fields }: Fluid, arrays: FieldValues, method: string): void {
  const { nlat, nlon } = core.sphere.grid;
  for (const [name, values] of Object.entries(arrays)) {
    const shape = [...(fields[name].surface ? [] : [core.levels.count]), nlat, nlon];
    if (values?.length !== shape.reduce((size, length) => size * length))
      badInput(`${method}: ${name} must be one flat array of ${shape.join(" x ")} numbers, as field("${name}") gives.`);
    const bad = Array.prototype.findIndex.call(values, (value) => !Number.isFinite(value));
    if (bad >= 0)
      badInput(`${method}: ${name}[${bad}] is ${String(values[bad])}. Every value must be a finite number.`);
  }
}

export function checkState(fluid: Fluid, arrays: FieldValues, method: string): void {
  const names = prognosticNames(fluid);
  const unknown = Object.keys(arrays).find((name) => !names.includes(name));
  if (unknown !== undefined)
    badInput(`${method}: ${unknown} is no prognostic field of this model. ${suggest(unknown, names, FIELDS)}`);
  checkArrays(fluid, arrays, method);
  const { mass } = fluid.equations;
  const twoWays = [
    ["u", "vor"],
    ["u", "div"],
    ["v", "vor"],
    ["v", "div"],
    [mass?.field.name, mass?.variable.name],
  ];
  const [one, other] = twoWays.find(([a = "", b = ""]) => a !== b && a in arrays && b in arrays) ?? [];
  if (one) badInput(`${method}: ${one} and ${other} both say what the same part of the state is. Give one of them.`);
}

/** Changes nothing if it refuses. What is not given stays, a tracer as its mixing ratio. */
export function replaceFields(fluid: Fluid, arrays: FieldValues, time: number): void {
  checkState(fluid, arrays, "set");
  const { core, equations } = fluid;
  const { mass, surface } = equations;
  const given = (name: string): Field | undefined =>
    name in arrays ? asField(arrays[name], core.sphere.grid) : undefined;
  const current = (name: string): Field => asField(readField(fluid, name, time), core.sphere.grid);
  const either = (name: string): Field => given(name) ?? current(name);
  const variable = mass && given(mass.variable.name);
  const massField =
    mass && (given(mass.field.name) ?? (variable && ((point) => variable(point) / mass.scale[point.level])));
  const state: InitialState = {
    ...(("u" in arrays || "v" in arrays) && { u: either("u"), v: either("v") }),
    ...(mass && { [mass.field.name]: massField }),
    vor: given("vor"),
    div: given("div"),
    ps: given("ps"),
  };
  const movesMass = equations.density && (massField || state.ps);
  const tracers = fluid.tracers.filter(({ name }) => movesMass || name in arrays);
  const ratios = tracers.map(({ name }) => either(name));
  analyseFields(fluid, state, 0, mass?.field.standsOnGround ? current("orography") : undefined);

  const replaced = surface && state.ps ? [surface.logPressure] : [];
  for (const term of [equations, ...fluid.terms]) term.forget?.(replaced);
  equations.begin?.();
  fluid.refresh();
  for (const [index, tracer] of tracers.entries()) analyseTracer(fluid, tracer, ratios[index]);
  for (const [name, values] of Object.entries(arrays)) surfaceFields(fluid)[name]?.scatter(Float64Array.from(values));
}
