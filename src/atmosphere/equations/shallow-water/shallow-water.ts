// The shallow-water equations (BOB guide, 2.1), for the absolute vorticity η = ζ + f, the divergence δ and the height h
// of a layer's top. Φ = Φ̄ + Φ′ is g times the layer's depth, with Φ̄ by default its initial mean, and S is a forcing:
//
//                 explicit           implicit
//   ∂η/∂t     =   curl F                            F = −η k × v
//   ∂δ/∂t     =   div F − ∇²E        − ∇²M          E = |v|²/2
//   ∂(g h)/∂t =   −∇·(v Φ′) + S      − Φ̄ δ          M = g h
//
// `shallowWaterProducts` forms F, E and v Φ′ on the grid, `tendencies` below takes their derivatives, and `solveLayers`
// adds the implicit terms. In a stack (stacked.ts) M is the Montgomery potential, and each top also moves with the next.

import { badInput } from "../../../base/errors.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Wavenumber } from "../../../transforms/spectral-field.js";
import type { Core } from "../../fluid/core.js";
import type { EquationSet } from "../../fluid/equation-set.js";
import { Flow, vectorRows } from "../../fluid/flow.js";
import type { MassVariable } from "../../fluid/prognostics.js";
import { deformationRadii, HEIGHT } from "../layers/layers.js";
import { invertLayer } from "../layers/pv-inversion.js";
import { Depths } from "./depths.js";
import { shallowWaterFields } from "./fields.js";
import type { Layering } from "./layering.js";
import type * as Kernels from "./shallow-water.kernel.js";

interface ExplicitTerms extends EquationSet {
  readonly mass: MassVariable;
  readonly density: Depths;
}

/** The variables and the explicit terms, which the balance equations have too. */
export function explicitTerms(core: Core, { gravities, massWeights, squaredSpeeds }: Layering): ExplicitTerms {
  const { pipeline, levels, sphere, planet, constants } = core;
  const { operators, arena, wavenumbers } = sphere;
  const kernels = arena.kernels<typeof Kernels>();
  const flow = new Flow(core);
  const depths = new Depths(core, (gravities?.length ?? 1) - 1);
  const { height, anomaly } = depths;
  const flux = pipeline.vectorFromGrid();
  let source: Channel | undefined;
  const meanDepths = (zonal: Wavenumber): number[] => levels.map((k) => depths.globalMean(zonal, k));
  return {
    synthesise(wave) {
      flow.synthesise(wave);
      depths.synthesise(wave);
    },
    multiply(band, k) {
      kernels.shallowWaterProducts(flow.onLevel(k), vectorRows(flux, k), anomaly.rows[k], band);
      if (source) kernels.fillRow(source.rows[k], 0);
    },
    tendencies(wave) {
      flow.tendencies(wave);
      operators.convergence(wave, height.next, flux);
      if (gravities) operators.addFromBelow(wave, height.next, height.next);
      if (source) operators.add(wave, height.next, source, 1);
    },
    flow,
    massWeights,
    density: depths,
    fields: shallowWaterFields({ depths, gravities }, core),
    mass: {
      variable: height,
      field: HEIGHT,
      scale: levels.map(() => planet.gravity),
      isStacked: !!gravities,
      gravities,
      positive: {
        name: "depth",
        units: "m",
        cure: "The layer has run dry. Deepen it, or weaken the forcing or the mountains",
        channel: anomaly,
        value: (value, k) => (value + depths.means[k]) / planet.gravity,
      },
      source: () => (source ??= depths.newSource()),
      // Both time levels rise with the ground, so that their depths stay as they are.
      followGround(wave, change) {
        for (const top of [height.old, height.now]) operators.add(wave, top, change, 1);
      },
    },
    completeInitial(wave) {
      if (wave.m === 0) constants.mean_geopotential = meanDepths(wave);
    },
    describe: () => deformationRadii(squaredSpeeds(meanDepths(wavenumbers[0]).map((x) => x / planet.gravity)), planet),
    invertPv(pv) {
      if (levels.count > 1)
        badInput("shallow water inverts initial.pv for one layer only. Give u and v, or use --equations qg.");
      if (arena.backEnd.arithmetic === 32)
        badInput(
          "inverting initial.pv needs --arithmetic 64. Make the state with genini, and start from it with --ini.",
        );
      let offset = 0;
      arena.temporarily(() => {
        offset = invertLayer(core, gravities?.[0] ?? planet.gravity, flow.vorticity.now, height.now, pv);
      });
      for (const wave of wavenumbers) operators.clear(wave, flow.divergence.now);
      return offset;
    },
  };
}

/** `referenceDepth` is in metres, if Φ̄ is not to be the initial mean. */
export function shallowWaterEquations(core: Core, layering: Layering, referenceDepth?: number): EquationSet {
  const explicit = explicitTerms(core, layering);
  const { flow, mass, density: depths } = explicit;
  const { gravity } = core.planet;
  const reference = (): number | undefined => (depths.stacked ? undefined : Math.min(...depths.means) / gravity);
  return {
    ...explicit,
    ...layering.implicitTerms(flow.divergence, depths),
    mass: { ...mass, pressureForce: { coupled: mass.variable, geopotentialMatrix: layering.potential, reference } },
    begin() {
      if (referenceDepth) depths.means.fill(gravity * referenceDepth);
    },
  };
}
