import { sin } from "../base/math.js";
import type { Field } from "../fluid/experiment.js";
import { DAY } from "../grid/planet.js";
import { defineForcing } from "./component.js";

/** A target with a global mean, and the equator `contrast` above the poles. */
function equatorToPole(mean: number, contrast: number): Field {
  return ({ lat }) => mean + contrast * (1 / 3 - sin(lat) ** 2);
}

/** Newtonian relaxation of height or temperature to a steady target. */
export const relaxation = defineForcing({
  settings: ({ days, positive, number }) => ({
    days: days.default(10).describe("e-folding time of the relaxation of height or temperature, days"),
    mean: positive
      .optional()
      .describe("global mean of the target, m or K; without it, the initial field of the case, module or data"),
    contrast: number.default(0).describe("added to the target: the equator less the poles, m or K"),
  }),
  objections: ({ mean }, { settings }) => [
    {
      key: "balance",
      cause:
        settings.balance &&
        mean === undefined &&
        "the relaxation's target would be the initial field before it is balanced. Give forcing.relaxation.mean.",
    },
  ],
  timeScales: { relaxation: "days" },
  needsInitial: ({ mean }) => mean === undefined,
  async build({ days, mean, contrast }, { equations, initial }) {
    const profile = equatorToPole(mean ?? 0, contrast);
    const start = mean === undefined && equations.mass ? (await initial())[equations.mass.name] : undefined;
    const target: Field = start ? (point) => start(point) + profile(point) : profile;
    return { laws: [{ steady: true, zonal: !start, rate: () => 1 / (days * DAY), target }] };
  },
});
