// Adds forcings to a model, built in or a user's.

import { badInput } from "../../../base/errors.js";
import type { Ring } from "../../../grid/grid.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Vector } from "../../../transforms/operators.js";
import type { Term } from "../../fluid/equation-set.js";
import type { Field, Forcing } from "../../fluid/experiment.js";
import type { Fluid } from "../../fluid/fluid.js";
import { Cursor } from "../../fluid/points.js";
import { type Destination, LawValues, type LinearLaw } from "./law.js";
import { pointwiseForcing } from "./pointwise.js";
import { SlowlyVaryingForcing } from "./slowly-varying.js";
import { TabulatedForcing } from "./tabulated.js";

/** Applies a linear law on the grid, computing its functions as seldom as `steady` and `zonal` allow. */
function linearForcing(fluid: Fluid, law: LinearLaw, destination: Destination): Term {
  const { surface } = fluid.equations;
  const sourceOf = law.rate ? undefined : destination.product;
  if (!surface || !law.zonal) return { ...pointwiseForcing(fluid, law, destination), sourceOf };
  const Tables = law.steady ? TabulatedForcing : SlowlyVaryingForcing;
  const values = new LawValues(fluid.core, law, destination);
  return Object.assign(new Tables(fluid.core, surface.pressureRow, destination, values), { sourceOf });
}

/** The drag on each level, if that is all it depends on. Such a drag acts on coefficients, and needs no transform. */
function uniformRates({ core, equations }: Fluid, drag: Field): number[] | undefined {
  const { levels, sphere } = core;
  const cursor = new Cursor(sphere.grid, levels);
  const { latitudes } = sphere.grid;
  const rates = levels.map((k) => drag(cursor.at(0, latitudes[0], k)));
  const pressures = (equations.surface ? [0.5, 1, 1.5] : [1]).map((factor) =>
    levels.possibleSurface(factor * levels.surface),
  );
  const matches = (lat: number): boolean =>
    rates.every((rate, k) => pressures.every((ps) => drag(cursor.at(0, lat, k, ps)) === rate));
  return latitudes.every(matches) ? rates : undefined;
}

function addSpectralDrag(fluid: Fluid, rates: readonly number[]): void {
  const { vorticity, divergence } = fluid.equations.flow;
  const { operators, arena } = fluid.core.sphere;
  const byLevel = arena.storeDoubles(rates);
  fluid.terms.push({
    tendencies(wave) {
      operators.subtractByLevel(wave, vorticity.next, vorticity.old, byLevel);
      operators.subtractByLevel(wave, divergence.next, divergence.old, byLevel);
    },
  });
}

function attachToWind(fluid: Fluid, forcings: readonly Forcing[]): void {
  const { pipeline, sphere } = fluid.core;
  const { flow } = fluid.equations;
  let oldWind: Vector<Channel> | undefined;
  for (const { drag, forceU, forceV, steady, zonal } of forcings) {
    const rates = drag && steady && zonal ? uniformRates(fluid, drag) : undefined;
    if (rates) addSpectralDrag(fluid, rates);
    const rate = rates ? undefined : drag;
    if (rate && !oldWind) {
      const channels = pipeline.vectorToGrid();
      fluid.terms.push({ synthesise: (wave) => sphere.operators.wind(wave, channels, flow.old) });
      oldWind = channels;
    }
    for (const [component, source] of [
      ["east", forceU],
      ["north", forceV],
    ] as const) {
      if (!source && !rate) continue;
      const destination = {
        product: flow.force[component],
        old: oldWind?.[component],
        variableScale: (ring: Ring) => ring.cosLat,
        productScale: (ring: Ring) => 1 / ring.cosLat ** 2,
      };
      fluid.terms.push(linearForcing(fluid, { source, rate, steady, zonal }, destination));
    }
  }
}

function attachToMass(fluid: Fluid, forcings: readonly Forcing[]): void {
  const { pipeline, sphere } = fluid.core;
  const laws = forcings.filter((forcing) => forcing.rate || forcing.source);
  if (laws.length === 0) return;
  const mass =
    fluid.equations.mass ??
    badInput(
      `the ${fluid.name} equations have no height or temperature to force. Remove that forcing or change --equations.`,
    );
  const old = laws.some((law) => law.rate) ? pipeline.toGrid() : undefined;
  if (old) fluid.terms.push({ synthesise: (wave) => sphere.operators.copy(wave, old, mass.variable.old) });
  const destination = {
    product: mass.source(),
    old,
    variableScale: (_: Ring, level: number) => mass.scale[level],
    productScale: () => 1,
  };
  for (const law of laws) fluid.terms.push(linearForcing(fluid, law, destination));
}

/** The same laws, with each one's sources apart from its damping. */
export function withSourcesApart(forcings: readonly Forcing[]): Forcing[] {
  return forcings.flatMap(({ source, forceU, forceV, ...damping }) => [
    damping,
    { source, forceU, forceV, steady: damping.steady, zonal: damping.zonal },
  ]);
}

export function attachForcings(fluid: Fluid, forcings: readonly Forcing[]): void {
  attachToWind(fluid, forcings);
  attachToMass(fluid, forcings);
}
