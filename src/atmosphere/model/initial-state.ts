// From an initial state's functions to the model's coefficients.

import { short } from "../../base/format.js";
import { log } from "../../base/math.js";
import { broadcastValue, globalMaximum } from "../../decomp/collectives.js";
import type { Channel } from "../../transforms/channel.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import { meanOf } from "../fluid/area-mean.js";
import { smoothedAway } from "../fluid/core.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import { Cursor } from "../fluid/points.js";
import type { MassVariable } from "../fluid/prognostics.js";
import { refuseAt, Sampler } from "../fluid/sampler.js";
import type { Tracer } from "../fluid/tracer.js";
import { GridView } from "../fluid/view.js";

/** Damps the small scales of the ground; where there is a surface pressure, it follows hydrostatically. */
function smoothGround(fluid: Fluid, smoothing: number, temperature: number): void {
  const { sphere, ground, planet } = fluid.core;
  const factors = smoothedAway(fluid.core, smoothing);
  const logPressure = fluid.equations.surface?.logPressure.now;
  for (const wave of sphere.wavenumbers) {
    if (logPressure) sphere.operators.add(wave, logPressure, ground, 1 / (planet.gasConstant * temperature), factors);
    sphere.operators.add(wave, ground, ground, -1, factors);
  }
}

function notPositive({ field, isStacked }: MassVariable, level: number, value: number, isOnHill: boolean): string {
  if (!isStacked) return `${field.noun} is ${short(value)}, not positive,`;
  const cause = isOnHill ? ": the mountain reaches through the lowest of layers.depths" : ", not positive,";
  return `${field.noun} of layer ${level + 1} is ${short(value)}${cause}`;
}

/**
 * Sets the current time level of the fields that are given, but for tracers, and changes nothing if one is refused.
 * A height must lie above `floor`.
 */
export function analyseFields(fluid: Fluid, state: InitialState, smoothing = 0, floor = state.orography): void {
  const { sphere, levels, planet, ground } = fluid.core;
  const { flow, mass, surface } = fluid.equations;
  const { operators } = sphere;
  sphere.arena.temporarily(() => {
    const sampler = new Sampler(fluid.core);
    const copies: [SpectralField, Channel][] = [];
    const { u, v, vor, div, orography, ps } = state;
    if (surface && ps) {
      const logPressure = sampler.add("surface pressure", "surface", (point, _, i) => {
        sampler.ps[i] = ps(point);
        for (let k = 0; k < levels.count; k++) {
          if (!(levels.thickness(k, sampler.ps[i]) > 0))
            refuseAt(point, `surface pressure, ${short(sampler.ps[i])} Pa, makes the hybrid levels cross`);
        }
        return log(sampler.ps[i] / levels.surface);
      });
      copies.push([surface.logPressure.now, logPressure]);
    }
    if (orography)
      copies.push([ground, sampler.add("orography", "surface", (point) => planet.gravity * orography(point))]);
    const [east, north] = [u, v].map((wind) =>
      sampler.add("wind", "levels", (point, band, i) => (wind?.(point) ?? 0) / band.latitudeAt(i).ring.cosLat),
    );
    if (vor) copies.push([flow.vorticity.now, sampler.add("vorticity", "levels", vor)]);
    if (div) copies.push([flow.divergence.now, sampler.add("divergence", "levels", div)]);
    const massField = mass && state[mass.field.name];
    if (mass && massField) {
      const positive: Field = (point) => {
        const value = massField(point);
        const isLowest = !mass.isStacked || point.level === levels.count - 1;
        const below = isLowest ? floor?.(point) : massField({ ...point, level: point.level + 1 });
        const least = mass.field.standsOnGround ? (below ?? 0) : 0;
        if (value <= least) refuseAt(point, notPositive(mass, point.level, value - least, isLowest && least > 0));
        return mass.scale[point.level] * value;
      };
      copies.push([mass.variable.now, sampler.add(mass.field.name, "levels", positive)]);
    }
    sampler.run(
      () => sampler.ps.fill(levels.surface),
      (wave) => {
        for (const [field] of copies) operators.clear(wave, field);
        if (u || v) operators.curlAndDivergence(wave, flow.now, { east, north });
        for (const [field, channel] of copies) operators.add(wave, field, channel, 1);
        if (wave.m !== 0) return;
        // No wind has a mean vorticity or divergence, though sampled data may.
        for (const field of Object.values(flow.now))
          for (let k = 0; k < field.count; k++) field.table.values[field.indexOf(wave, 0, k)] = 0;
      },
    );
    if (smoothing === 0) return;
    smoothGround(fluid, smoothing, mass ? meanOf(sphere, mass.variable.now, levels.count - 1) : 0);
  });
  for (const wave of sphere.wavenumbers) fluid.equations.completeInitial?.(wave);
  Object.assign(fluid.core.constants, broadcastValue(sphere.communicator, fluid.core.constants));
}

/** Sets the current time level of a tracer. Its density is the model's own, so the model must be refreshed. */
export function analyseTracer(fluid: Fluid, tracer: Tracer, field: Field): void {
  const { sphere, levels } = fluid.core;
  sphere.arena.temporarily(() => {
    const view = new GridView(fluid);
    const density = view.field("density");
    const ps = view.surfacePressure();
    const cursor = new Cursor(sphere.grid, levels);
    view.allocate();
    let least = Number.MAX_VALUE;
    view.forEachBand(0, (band) => {
      for (let k = 0; k < levels.count; k++) {
        for (let i = 0; i < sphere.rowLength; i++)
          least = Math.min(least, field(cursor.onLevel(band, i, k, ps()[0][i])));
      }
    });
    const background = -globalMaximum(sphere.communicator, -least) + 0;
    const sampler = new Sampler(fluid.core);
    const content = sampler.add(
      tracer.name,
      "levels",
      (point, _, i) => density()[point.level][i] * (field(point) - background),
    );
    tracer.background = background;
    sampler.run(
      (band) => {
        view.moveTo(band);
        sampler.ps.set(ps()[0]);
      },
      (wave) => sphere.operators.copy(wave, tracer.variable.now, content),
    );
  });
}
