// The one door by which forcings enter a model, built in or a user's.

import { badInput } from "../base/errors.js";
import type { Field, Forcing } from "../equations/experiment.js";
import type { Model } from "../equations/model.js";
import { Cursor } from "../equations/points.js";
import type { Ring } from "../grid/grid.js";
import type { Channel } from "../transforms/pipeline.js";
import { LinearForcing } from "./linear.js";

/** The drag on each level, if that is all it depends on. Such a drag acts on coefficients, and needs no transform. */
function uniformRates({ core, equations }: Model, drag: Field): number[] | undefined {
  const { levels, sphere } = core;
  const cursor = new Cursor(sphere.grid, levels);
  const rates = levels.map((k) => drag(cursor.onLevel(sphere.grid.rings[0], 0, k)));
  const pressures = (equations.surface ? [0.5, 1, 1.5] : [1]).map((factor) =>
    levels.possibleSurface(factor * levels.surface),
  );
  const matches = (ring: Ring, south: number): boolean =>
    rates.every((rate, k) => pressures.every((ps) => drag(cursor.onLevel(ring, south, k, ps)) === rate));
  return sphere.grid.rings.every((ring) => matches(ring, 0) && matches(ring, 1)) ? rates : undefined;
}

function addSpectralDrag(model: Model, rates: readonly number[]): void {
  const { old, next } = model.equations.flow.vorticityAndDivergence;
  const { operators } = model.core.sphere;
  const columns = [...rates, ...rates]
    .map((rate, column) => ({ rate, old: old.levels(column), next: next.levels(column) }))
    .filter(({ rate }) => rate !== 0);
  model.terms.push({
    tendencies(wave) {
      for (const column of columns) operators.add(wave, column.next, column.old, -column.rate);
    },
  });
}

function attachToWind(model: Model, forcings: readonly Forcing[]): void {
  const { pipeline, levels, sphere } = model.core;
  const { flow } = model.equations;
  let oldWind: Channel | undefined;
  for (const { drag, forceU, forceV, steady, zonal } of forcings) {
    const rates = drag && steady && zonal ? uniformRates(model, drag) : undefined;
    if (rates) addSpectralDrag(model, rates);
    const rate = rates ? undefined : drag;
    if (rate && !oldWind) {
      const channel = pipeline.toGrid(2 * levels.count);
      model.terms.push({ synthesise: (wave) => sphere.operators.wind(wave, channel, flow.vorticityAndDivergence.old) });
      oldWind = channel;
    }
    [forceU, forceV].forEach((source, component) => {
      if (!source && !rate) return;
      const destination = {
        product: flow.force,
        old: oldWind,
        column: component * levels.count,
        variableScale: (ring: Ring) => ring.cosLat,
        productScale: (ring: Ring) => 1 / ring.cosLat ** 2,
      };
      model.terms.push(new LinearForcing(model, { source, rate, steady, zonal }, destination));
    });
  }
}

function attachToMass(model: Model, forcings: readonly Forcing[]): void {
  const { pipeline, levels, sphere } = model.core;
  const laws = forcings.filter((forcing) => forcing.rate || forcing.source);
  if (laws.length === 0) return;
  const mass =
    model.equations.mass ??
    badInput(
      `the ${model.name} equations have no height or temperature to force. Remove that forcing or change --equations.`,
    );
  const old = laws.some((law) => law.rate) ? pipeline.toGrid(levels.count) : undefined;
  if (old) model.terms.push({ synthesise: (wave) => sphere.operators.copy(wave, old, mass.variable.old) });
  const destination = {
    product: mass.source(),
    old,
    column: 0,
    variableScale: (_: Ring, level: number) => mass.scale[level],
    productScale: () => 1,
  };
  for (const law of laws) model.terms.push(new LinearForcing(model, law, destination));
}

export function attachForcings(model: Model, forcings: readonly Forcing[]): void {
  attachToWind(model, forcings);
  attachToMass(model, forcings);
}
