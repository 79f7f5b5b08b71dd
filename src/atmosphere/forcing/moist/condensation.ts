// Large-scale condensation (Frierson, Held and Zurita-Gotor 2006): what is over saturation falls, and may evaporate again.

import type * as RowKernels from "../../../kernels/rows.kernel.js";
import type { Kinds } from "../../../settings/kinds.js";
import type { ValuesOf } from "../../../settings/traits.js";
import { defineForcing } from "../component.js";
import { type BandContext, type BandPhysics, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./condensation.kernel.js";
import { declare, describeHumidity, gasOf, geometry, needsColumns } from "./shared.js";

const settings = ({ boolean }: Kinds) => ({
  reevaporation: boolean
    .default(true)
    .describe("its rain evaporates into the unsaturated layers that it falls through"),
});

function bind({ reevaporation }: ValuesOf<typeof settings>, context: BandContext): ReturnType<BandPhysics["bind"]> {
  const { sphere, state, tracers, rate } = context;
  const [kernels, gas, { layers }] = [
    sphere.arena.kernels<typeof Kernels & typeof RowKernels>(),
    gasOf(context),
    context.shared(geometry),
  ];
  const [falling] = sphere.newRows(1);
  const air = layers.map((layer, k) => ({
    ...layer,
    temp: state.temp[k],
    q: tracers.humidity[k],
    dT: rate.temp[k],
    dq: rate.tracers.humidity[k],
    relative: rate.profiles.relative_humidity[k],
  }));
  return ({ span }) => {
    kernels.fillRow(falling, 0);
    for (const level of air) kernels.condense(falling, level, span, reevaporation ? 1 : 0, gas);
    kernels.addFallen(rate.outputs.precipitation, falling, span);
  };
}

export const condensation = defineForcing({
  settings,
  objections: (_, context) => needsColumns("condensation", context, true),
  build: (options) => ({
    physics: [
      {
        order: ORDER.early,
        outputs: declare("precipitation"),
        profiles: declare("relative_humidity"),
        bind: (context) => bind(options, context),
      },
    ],
    attach: describeHumidity,
  }),
});
