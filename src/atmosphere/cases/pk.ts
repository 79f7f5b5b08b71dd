import { pow } from "../../base/math.js";
import type { Case } from "./case.js";
import { noisyRest } from "./hs.js";

export const pk: Case = {
  description: "a winter stratosphere with its polar vortex (Polvani and Kushner 2002)",
  equations: "hybrid",
  defaults: {
    ndays: 700,
    plev: 40,
    // Half levels at σ = (i/44)⁵, for i from 5.
    spacing: { power: 5, top: 1000 * pow(5 / 44, 5) },
    every: "50d",
    delorder: 6,
    diffusion: { days: 0.5 },
    case: { temperature: 240 },
    mean: { start: "300d" },
    hybrid: { fixer: true },
    forcing: { polvani_kushner: {}, drag: { days: 1, sigma: 0.7 }, sponge: { days: 0.5, sigma: 0.0005 } },
  },
  // The polar night jet passes 100 m/s.
  stepFactor: 2,
  picture: { kind: "mean", variable: "u" },
  initial: noisyRest,
};
