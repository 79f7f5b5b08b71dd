// Quasi-geostrophic layers of resting depth H, from the top down. h′ is the displacement of a layer's top, d′ the change
// of its depth, and F the Coriolis parameter, or a constant in its place:
//
//   ∂q/∂t = −∇·(v q)          q = ζ + s + f + f h_s/H          `pvFlux`; only the lowest layer has the ground h_s
//   s = −F d′/H               Σ_(j≤k) g_j h′_j = F ψ_k          `Geostrophy`
//
// The state holds ζ and the stretching s, so that forcings and diffusion act on them as in any other set. Only their
// sum is stepped: `split` inverts it for ψ, and divides it anew.

import { sum } from "../../../base/arrays.js";
import { badInput } from "../../../base/errors.js";
import type { Stack } from "../../../engine/layers.js";
import { verticalModes } from "../../../engine/vertical-modes.js";
import type { Channel } from "../../../transforms/channel.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type * as Kernels from "../../fluid/advection.kernel.js";
import { type Core, isFlat } from "../../fluid/core.js";
import type { EquationSet } from "../../fluid/equation-set.js";
import { Flow } from "../../fluid/flow.js";
import { internal, orographyField } from "../../fluid/flow-fields.js";
import type { Recipes } from "../../fluid/view.js";
import { deformationRadii, geopotentialOfTops, HEIGHT } from "../layers/layers.js";
import { analyseAnomaly } from "../layers/pv-inversion.js";
import { Geostrophy } from "./geostrophy.js";

type TimeLevel = "old" | "now" | "next";

export function quasiGeostrophy(core: Core, stack: Stack, isStacked: boolean, latitude?: number): EquationSet {
  const { state, pipeline, levels, sphere, planet, ground } = core;
  const { operators, wavenumbers } = sphere;
  if (core.tilt !== 0) badInput("the qg equations need an upright axis of rotation. Set case.alpha to 0.");
  const { depths, gravities } = stack;
  const tops = levels.map((k) => sum(depths.slice(isStacked ? k : 0)));
  const flow = new Flow(core, false);
  const { vorticity, divergence } = flow;
  const stretching = state.add("stretching", levels.count, "wind");
  const pv = pipeline.toGrid();
  const geostrophy = new Geostrophy(core, stack, latitude);
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const work = sphere.newField(levels.count, false);
  // The height is no part of the state, and is kept up only for forcings.
  const height = { old: sphere.newField(levels.count), now: sphere.newField(levels.count), next: work };
  let source: Channel | undefined;
  let hasGround = true;

  function split(wave: Wavenumber, time: TimeLevel): void {
    operators.add(wave, stretching[time], vorticity[time], 1);
    geostrophy.vorticity(wave, vorticity[time], stretching[time]);
    operators.add(wave, stretching[time], vorticity[time], -1);
  }

  /** h′, m */
  function displacement(wave: Wavenumber, out: SpectralField, time: TimeLevel): void {
    operators.copy(wave, work, stretching[time]);
    operators.add(wave, work, vorticity[time], 1);
    geostrophy.streamfunction(wave, work, work);
    geostrophy.displacement(wave, out, work);
  }

  function keepHeight(wave: Wavenumber, time: TimeLevel): void {
    displacement(wave, work, time);
    operators.clear(wave, height[time]);
    operators.add(wave, height[time], work, planet.gravity);
    for (let k = 0; wave.m === 0 && k < levels.count; k++) height[time].addConstant(wave, k, planet.gravity * tops[k]);
  }

  function recipes(): Recipes {
    return {
      h: {
        units: "m",
        description: "height of the top of the layer",
        inZonalMeans: true,
        build: (view) => view.scaled(view.field("displacement"), 1, tops),
      },
      pv: {
        units: "s-1",
        description: "quasi-geostrophic potential vorticity",
        build: (view) => view.channel(pv),
      },
      geopotential: geopotentialOfTops(core.planet.gravity),
      orography: orographyField(core),
      displacement: internal((view) => view.synthesised("levels", (wave, out) => displacement(wave, out, "now"))),
    };
  }

  return {
    synthesise(wave) {
      flow.synthesise(wave);
      operators.copy(wave, pv, flow.absoluteVorticity);
      operators.add(wave, pv, stretching.now, 1);
      if (hasGround) geostrophy.addGround(wave, pv, ground, 1);
      if (!source) return;
      keepHeight(wave, "old");
      keepHeight(wave, "now");
    },
    multiply(band, k) {
      kernels.pvFlux(flow.onLevel(k), pv.rows[k], band);
      if (source) kernels.fillRow(source.rows[k], 0);
    },
    tendencies(wave) {
      flow.tendencies(wave);
      operators.clear(wave, stretching.next);
      if (source) geostrophy.addStretching(wave, stretching.next, source, 1 / planet.gravity);
    },
    solve(wave) {
      operators.clear(wave, divergence.next);
      split(wave, "next");
    },
    flow,
    fields: recipes(),
    massWeights: isStacked ? depths : levels.map(() => depths[0] / levels.count),
    mass: {
      variable: { name: "gh", damping: "none", ...height },
      field: HEIGHT,
      scale: levels.map(() => planet.gravity),
      source: () => (source ??= pipeline.fromGrid()),
      isStacked,
      gravities: isStacked ? gravities : levels.map(() => gravities[0] / levels.count),
      // The ground moves under columns that keep their q.
      followGround(wave, change) {
        for (const field of [stretching.old, stretching.now]) geostrophy.addGround(wave, field, change, -1);
      },
    },
    constraint: {
      restore(wave) {
        split(wave, "old");
        split(wave, "now");
      },
    },
    completeInitial(wave) {
      for (const field of [divergence.now, stretching.now, work]) operators.clear(wave, field);
      operators.add(wave, work, vorticity.now, -1, operators.inverseNegativeLaplacian);
      geostrophy.displacement(wave, work, work);
      geostrophy.addStretching(wave, stretching.now, work, 1);
    },
    begin() {
      hasGround = !isFlat(core);
      for (const wave of wavenumbers) keepHeight(wave, "now");
    },
    describe: () => deformationRadii(verticalModes(stack).squaredSpeeds, planet, latitude),
    invertPv(given) {
      analyseAnomaly(core, stretching.now, given);
      for (const wave of wavenumbers) {
        operators.clear(wave, vorticity.now);
        geostrophy.addGround(wave, stretching.now, ground, -1);
        split(wave, "now");
      }
      return 0;
    },
  };
}
