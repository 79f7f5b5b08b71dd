import { defineForcing } from "../component.js";
import { type BandAction, type BandContext, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./condensation.kernel.js";
import { airColumn, declare, describeHumidity, needsWater } from "./shared.js";

function bind(context: BandContext, reevaporation: boolean): BandAction {
  const { sphere, rate } = context;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const { gas, air } = context.shared(airColumn);
  const [falling] = sphere.newRows(1);
  return ({ span }) => {
    kernels.fillRow(falling, 0);
    for (let k = 0; k < air.length; k++)
      kernels.condense(falling, air[k], rate.profiles.relative_humidity[k], span, reevaporation ? 1 : 0, gas);
    kernels.addFallen(rate.outputs.precipitation, falling, span);
  };
}

export const condensation = defineForcing({
  settings: ({ boolean }) => ({
    reevaporation: boolean
      .default(true)
      .describe("its rain evaporates into the unsaturated layers that it falls through"),
  }),
  objections: (_, context) => needsWater("forcing.condensation", context),
  build: (options) => ({
    physics: [
      {
        order: ORDER.early,
        outputs: declare("precipitation"),
        profiles: declare("relative_humidity"),
        bind: (context) => bind(context, options.reevaporation),
      },
    ],
    attach: describeHumidity,
  }),
});
