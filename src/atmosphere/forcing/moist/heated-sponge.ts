// A sponge whose friction heats the air, so that a closed energy budget stays closed.

import { DAY } from "../../../base/clock.js";
import { short } from "../../../base/format.js";
import { SCALES_WITH_PRESSURE } from "../../../settings/traits.js";
import { defineForcing, needsColumns } from "../component.js";
import { type BandAction, type BandContext, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./friction.kernel.js";
import { airColumn } from "./shared.js";

function bind(context: BandContext, days: number, pressure: number): BandAction {
  const kernels = context.sphere.arena.kernels<typeof Kernels>();
  const { gas, air } = context.shared(airColumn);
  return ({ span }) => {
    for (let k = 0, isInside = 1; k < air.length && isInside > 0; k++)
      isInside = kernels.spongeFriction(air[k], 100 * pressure, 1 / (days * DAY), span, gas);
  };
}

export const heatedSponge = defineForcing({
  settings: ({ days, positive }) => ({
    days: days.default(0.25).describe("e-folding time of the wind at zero pressure, days"),
    pressure: positive
      .default(50)
      .describe("the bottom of the sponge, hPa; the drag grows as a square above it")
      .meta(SCALES_WITH_PRESSURE),
  }),
  objections: (_, context) => needsColumns("forcing.heated_sponge", context),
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
      physics: [{ order: ORDER.early, bind: (context) => bind(context, options.days, options.pressure) }],
      extremes: { drag: 1 / (options.days * DAY) },
    };
  },
});
