// A sponge whose friction heats the air, so that a closed energy budget stays closed.

import { DAY } from "../../../base/clock.js";
import { short } from "../../../base/format.js";
import type { Kinds } from "../../../settings/kinds.js";
import { SCALES_WITH_PRESSURE, type ValuesOf } from "../../../settings/traits.js";
import { defineForcing } from "../component.js";
import { type BandContext, type BandPhysics, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./heated-sponge.kernel.js";
import { gasOf, geometry, needsColumns, windLevels } from "./shared.js";

const settings = ({ days, positive }: Kinds) => ({
  days: days.default(0.25).describe("e-folding time of the wind at zero pressure, days"),
  pressure: positive
    .default(50)
    .describe("the bottom of the sponge, hPa; the drag grows as a square above it")
    .meta(SCALES_WITH_PRESSURE),
});

function bind({ days, pressure }: ValuesOf<typeof settings>, context: BandContext): ReturnType<BandPhysics["bind"]> {
  const [kernels, { layers }, wind] = [
    context.sphere.arena.kernels<typeof Kernels>(),
    context.shared(geometry),
    windLevels(context),
  ];
  const { heatCapacity } = gasOf(context);
  return ({ span }) => {
    for (let k = 0, isInside = 1; k < layers.length && isInside > 0; k++)
      isInside = kernels.spongeFriction(wind[k], layers[k].p, 100 * pressure, 1 / (days * DAY), span, heatCapacity);
  };
}

export const heatedSponge = defineForcing({
  settings,
  objections: (_, context) => needsColumns("heated_sponge", context),
  idle: ({ pressure }, { levels }) => [
    {
      subject: "forcing.heated_sponge",
      reason: 100 * pressure <= levels.half(1) / Math.E && "no level lies in it. Raise its pressure, or add levels.",
    },
  ],
  timeScales: { drag: "days" },
  build(options, { levels, log }) {
    if (100 * options.pressure >= levels.surface) {
      log.warnings.push(
        `forcing.heated_sponge reaches the ground, at ${short(levels.surface / 100)} hPa. Lower forcing.heated_sponge.pressure.`,
      );
    }
    return {
      physics: [{ order: ORDER.early, bind: (context) => bind(options, context) }],
      extremes: { drag: 1 / (options.days * DAY) },
    };
  },
});
