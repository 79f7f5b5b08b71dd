// The energy of a small disturbance, for each unit of mass. With H_k for a layer's mean depth, and T_r and p_r for the
// reference temperature and the usual surface pressure (Talagrand 1981, Tellus 33, 321), it is the global mean of
//
//   in layers     ½ Σ (H_k |v|² + g_k h²) / Σ H_k
//   on levels     ½ Σ (|v|² + c_p T²/T_r) Δp_k / p_r + ½ R T_r (δ ln p_s)²

import { sum } from "../../base/arrays.js";
import { meanOf } from "../fluid/area-mean.js";
import type { GridView, Rows, Viewed } from "../fluid/view.js";

/** The factors of the squares, by level: of the wind, of the mass field, and of ln p_s. */
export type EnergyWeights = Record<"wind" | "mass" | "surface", readonly number[]>;

/** All ranks must ask together. */
export function energyWeights({ core, equations }: Viewed): EnergyWeights {
  const { sphere, levels, planet, ground } = core;
  const { mass, surface, massWeights } = equations;
  const depthOf = (k: number): number => {
    if (!mass) return 1;
    const { now } = mass.variable;
    const floor = mass.isStacked && k + 1 < levels.count ? meanOf(sphere, now, k + 1) : meanOf(sphere, ground);
    return (meanOf(sphere, now, k) - floor) / mass.scale[k];
  };
  const isOfLayers = mass?.field.standsOnGround;
  const masses = isOfLayers ? levels.map(depthOf) : massWeights;
  const half = 0.5 / sum(masses);
  const referenceTemperature = mass?.pressureForce?.reference() ?? 0;
  const heatCapacity = planet.gasConstant / planet.kappa;
  const ofMass = (k: number): number =>
    isOfLayers ? (mass.gravities?.[k] ?? planet.gravity) : (masses[k] * heatCapacity) / referenceTemperature;
  return {
    wind: masses.map((each) => half * each),
    mass: mass ? levels.map((k) => half * ofMass(k)) : [],
    surface: surface ? [0.5 * planet.gasConstant * referenceTemperature] : [],
  };
}

/** Its disturbance is δ ln p_s. */
export function logOfSurfacePressure(view: GridView): Rows {
  const ps = view.surfacePressure();
  return view.derived(1, ([out]) => view.kernels.logOfRow(out, ps()[0]));
}
