// The speeds that an ocean's buoyancy may drive, from which its step follows.

import { extremes, sum, tabulate } from "../../base/arrays.js";
import { pow } from "../../base/math.js";
import type { Index } from "../mesh/lattice.js";
import { type Settings, stackOf } from "../settings/common.js";
import { refuseKelvins } from "../settings/roles.js";
import { heldWalls } from "../settings/walls.js";
import { isLinearWater } from "../settings/water.js";

export type Sampled = (i: number, j: number, k: number) => number;

/** Typical of the sea: α, β, the thickness of a thermocline in m, and a climatology's fastest wave. */
const SEA = { expansion: 2e-4, contraction: 7.6e-4, thermocline: 180, waveSpeed: 3 };

export interface Water extends Record<"temp" | "salt", Sampled> {
  /** What forcings draw the temperature to: on every level, and on the top one. */
  readonly target?: Sampled;
  readonly topTemp?: Sampled;
  /** The greatest, W/m². */
  readonly heatFlux: number;
}

/** m/s */
export interface Speeds {
  /** Of the fastest internal wave: ∫N dz/π at the start, or what the range of the temperatures would give. */
  readonly waveSpeed: number;
  /** Of water that falls through the whole depth, because some that is no higher is lighter. */
  readonly fallSpeed: number;
}

export function buoyantSpeeds(settings: Settings, columns: readonly Index[], water: Water): Speeds {
  const [{ ocean, planet, from, forcing }, { depths }, { temp, salt }] = [settings, stackOf(settings), water];
  const { expansion = 0, contraction = 0 } = isLinearWater(ocean) ? ocean : SEA;
  const [depth, perKelvin] = [sum(depths), planet.gravity * Math.abs(expansion)];
  const buoyancy = (t: number, s: number): number => planet.gravity * (expansion * t - contraction * s);
  const ofStart = columns.map(([i, j]) => {
    const own = depths.map((_, k) => buoyancy(temp(i, j, k), salt(i, j, k)));
    return (
      sum(depths.slice(1).map((h, k) => Math.sqrt((Math.abs(own[k] - own[k + 1]) * (h + depths[k])) / 2))) / Math.PI
    );
  });
  const ranges = tabulate(depths.length, (k) => {
    const walls = heldWalls(settings).filter(([wall]) =>
      wall === "lid" ? k === 0 : wall !== "floor" || k + 1 === depths.length,
    );
    const sources = [
      temp,
      water.target,
      k === 0 && water.topTemp,
      ...walls.map(
        ([, held]) =>
          () =>
            held,
      ),
    ].filter((each) => !!each);
    const over = (value: (t: number, s: number) => number): number[] =>
      extremes(sources.flatMap((each) => extremes(columns.map(([i, j]) => value(each(i, j, k), salt(i, j, k))))));
    return { temps: over((t) => t), buoyancies: over(buoyancy) };
  });
  const [coldest, warmest] = extremes(ranges.flatMap(({ temps }) => temps));
  refuseKelvins("the temperature of the start or of the forcing", warmest);
  const driven = Math.sqrt(perKelvin * (warmest - coldest) * Math.min(SEA.thermocline, depth / 4));
  const ofFiles = from || forcing.restoring?.file ? SEA.waveSpeed : 0;
  let [densest, contrast] = [Number.POSITIVE_INFINITY, 0];
  for (const { buoyancies } of ranges) {
    densest = Math.min(densest, buoyancies[0]);
    contrast = Math.max(contrast, buoyancies[1] - densest);
  }
  // Deardorff's velocity, of which plumes reach about three times.
  const convective = pow((perKelvin * water.heatFlux * depth) / (ocean.density * ocean.heat_capacity), 1 / 3);
  return {
    waveSpeed: Number(Math.max(extremes(ofStart)[1], driven, ofFiles).toPrecision(2)),
    fallSpeed: Math.sqrt(contrast * depth) + 3 * convective,
  };
}
