// Stands an atmosphere that was balanced on pressure surfaces on a model's ground.

import { exp, log } from "../../base/math.js";
import { lookUpIn } from "../../grid/sampled.js";
import { meanOf } from "../fluid/area-mean.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import { visitField } from "../fluid/view.js";
import { analyseFields } from "./initial-state.js";

/** Steps of the hydrostatic integration to the ground. */
const STEPS = 8;

/** A variable at this rank's points, with its levels at their usual pressures. */
function fieldOf(fluid: Fluid, name: string): Field {
  const { sphere, levels } = fluid.core;
  const latitudes = sphere.bands.flatMap((band) => band.latitudes.map(({ radians }) => radians));
  const pressures = fluid.fields[name].surface ? [0] : levels.map((k) => levels.full(k));
  const values = pressures.map(() => new Float64Array(latitudes.length * sphere.grid.nlon));
  visitField(fluid, name, (rows, band) => {
    const lanes = band.latitudes.length;
    for (const [k, row] of rows.entries())
      for (let i = 0; i < row.length; i++)
        values[k][(band.index * lanes + (i % lanes)) * sphere.grid.nlon + band.longitudeAt(i)] = row[i];
  });
  const at = lookUpIn({ latitudes, a: pressures, b: pressures.map(() => 0), levels: values, below: "slope" });
  return ({ lon, lat, p }) => at(lon, lat, p);
}

function meanLogPressure({ core, equations: { surface } }: Fluid): number {
  return surface ? meanOf(core.sphere, surface.logPressure.now) : Number.NaN;
}

/**
 * `flat` had a uniform surface pressure p₀ when it was balanced, so its levels are pressures, and what it now holds as
 * ln(p_s/p₀) is the geopotential at p₀ over R T_ref. The fluid keeps the global mean of its ln p_s.
 */
export function setOnGround(fluid: Fluid, flat: Fluid, initial: InitialState): void {
  const { planet, levels } = fluid.core;
  const [temp, flatPs, ground] = [fieldOf(flat, "temp"), fieldOf(flat, "ps"), fieldOf(fluid, "orography")];
  const reference = flat.equations.mass?.pressureForce?.reference() ?? Number.NaN;
  const pressureAtGround: Field = (point) => {
    const rise =
      ((planet.gravity * ground(point)) / planet.gasConstant - reference * log(flatPs(point) / levels.surface)) / STEPS;
    let p = levels.surface;
    for (let step = 0; step < STEPS; step++)
      p *= exp(-rise / temp({ ...point, p: p * exp(-rise / (2 * temp({ ...point, p }))) }));
    return p;
  };
  const wanted = meanLogPressure(fluid);
  analyseFields(fluid, { ps: pressureAtGround });
  const factor = exp(wanted - meanLogPressure(fluid));
  analyseFields(fluid, { ...initial, orography: undefined, temp, ps: (point) => factor * pressureAtGround(point) });
}
