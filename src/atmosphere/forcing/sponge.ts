import { DAY } from "../../base/clock.js";
import { short } from "../../base/format.js";
import { defineForcing, needsColumns } from "./component.js";

/** Drag above σ = `sigma`, growing as a square to 1/`days` at the top (Polvani and Kushner 2002). */
export const sponge = defineForcing({
  settings: ({ days, fraction }) => ({
    days: days.default(0.5).describe("e-folding time of the wind at the top, days"),
    sigma: fraction.default(0.1).describe("p/ps at the bottom of the sponge"),
  }),
  objections: (_, context) => needsColumns("forcing.sponge", context, "a sponge", " Use forcing.drag."),
  idle: ({ sigma }, { levels }) => [
    {
      subject: "forcing.sponge",
      reason:
        sigma <= levels.sigma(0) &&
        `it acts above σ = ${sigma}, and the top level is at ${short(levels.sigma(0))}. Raise forcing.sponge.sigma, or add levels.`,
    },
  ],
  isDifferentiable: true,
  timeScales: { drag: "days" },
  build: ({ days, sigma: bottom }) => ({
    laws: [{ steady: true, zonal: true, drag: ({ sigma }) => Math.max(0, 1 - sigma / bottom) ** 2 / (days * DAY) }],
  }),
});
