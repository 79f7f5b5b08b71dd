// Vapour makes air lighter: the dynamics take T_v = T (1 + (R_v/R − 1) q) for its density.

import { setsWhere } from "../../equations/catalog.js";
import { defineForcing } from "../component.js";
import { needsWater, VAPOUR_CONSTANT } from "./shared.js";

const KEY = "forcing.virtual_temperature";

export const virtualTemperature = defineForcing({
  settings: () => ({}),
  objections: (_, context) => [
    {
      key: KEY,
      cause:
        !context.equations.has.surfacePressure &&
        `it needs --equations ${setsWhere(({ has }) => has.surfacePressure)}.`,
    },
    ...needsWater(KEY, context),
  ],
  build: () => ({
    attach({ equations, tracers, core }) {
      const lightness = VAPOUR_CONSTANT / core.planet.gasConstant - 1;
      for (const tracer of tracers.filter(({ name }) => name === "humidity"))
        equations.carryVapour?.({ tracer, lightness });
    },
  }),
});
