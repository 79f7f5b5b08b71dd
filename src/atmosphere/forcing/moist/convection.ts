// The simplified Betts-Miller scheme of Frierson (2007, J. Atmos. Sci. 64, 1959). A parcel rises from the lowest level.
// Up to its level of neutral buoyancy, the air relaxes to the parcel's temperature and to a humidity to match.
// That is then corrected to keep the column's enthalpy; a column that would have to gain water is shallow, and does not rain.

import { DAY } from "../../../base/clock.js";
import { defineForcing } from "../component.js";
import { type BandContext, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./convection.kernel.js";
import { airColumn, declare, describeHumidity, needsWater, rowsNamed } from "./shared.js";

function bind(context: BandContext, relaxation: Kernels.Relaxation): () => void {
  const { sphere, rate } = context;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const { gas, air: layers, lowest } = context.shared(airColumn);
  const parcel = rowsNamed(sphere, "temp", "p", "logP", "ratio", "base", "stage", "top");
  const sums = rowsNamed(sphere, "drying", "warming", "rest", "keptWarming", "keptMass", "isKept");
  const air = layers.map((layer) => ({
    ...layer,
    ...rowsNamed(sphere, "parcel", "dT", "dq", "isKept"),
  }));
  return () => {
    kernels.startParcel(parcel, air[lowest], layers[0].logP, gas);
    let highest = lowest;
    for (let isRising = 1; isRising > 0 && highest > 0; ) {
      highest--;
      isRising = kernels.liftParcel(parcel, air[highest], air[lowest], highest, gas);
    }
    for (const row of Object.values(sums)) kernels.fillRow(row, 0);
    for (let k = highest; k <= lowest; k++) kernels.relaxToParcel(sums, air[k], parcel.top, k, relaxation, gas);
    for (let k = highest; k <= lowest; k++) kernels.chooseLevels(sums, air[k], parcel.top, k, k < lowest ? 1 : 0);
    for (let k = highest; k <= lowest; k++)
      kernels.addConvection(rate.temp[k], rate.tracers.humidity[k], sums, air[k], gas);
    kernels.addConvectiveRain(rate.outputs.precipitation, rate.outputs.convective_precipitation, sums);
  };
}

export const convection = defineForcing({
  settings: ({ days, fraction }) => ({
    days: days.default(1 / 12).describe("relaxation time, days; by default two hours"),
    relative_humidity: fraction.default(0.7).describe("of the profile to which the air relaxes"),
  }),
  objections: (_, context) => needsWater("forcing.convection", context),
  timeScales: { adjustment: "days" },
  build({ days, relative_humidity: humidity }) {
    const rate = 1 / (days * DAY);
    const outputs = declare("precipitation", "convective_precipitation");
    return {
      physics: [{ order: ORDER.early, outputs, bind: (context) => bind(context, { rate, humidity }) }],
      extremes: { adjustment: rate },
      attach: describeHumidity,
    };
  },
});
