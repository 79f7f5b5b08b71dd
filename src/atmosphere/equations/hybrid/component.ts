import { Levels } from "../../../grid/levels.js";
import type { Kinds } from "../../../settings/kinds.js";
import { FIXED_BY_STATE, PHYSICS, type ValuesOf, voiding } from "../../../settings/traits.js";
import type { CommonSettings } from "../../settings/common.js";
import { columnBudgets } from "../columns/budgets.js";
import { columnSettings, ruledSigma, TEMPERATURE } from "../columns/shared.js";
import { doubtStability } from "../columns/stability.js";
import { columnStatistics } from "../columns/statistics.js";
import { defineEquations } from "../component.js";
import { atLogMeanPressure, onGround } from "./initial.js";

const settings = (kinds: Kinds) => {
  const { section, list, nonNegative, oneOf, boolean } = kinds;
  const own = section({
    a: list(nonNegative)
      .optional()
      .describe("half levels lie at a + b × ps, top first: a, Pa")
      .meta(voiding(/^(levels$|spacing\b)/)),
    b: list(nonNegative.max(1)).optional().describe("and b, from 0 to 1"),
    sample: oneOf(["middle", "log-mean"])
      .default("middle")
      .describe("the pressure in a layer at which the initial state is taken"),
    fixer: boolean.default(false).describe("hold the global dry mass constant; hs turns it on").meta(PHYSICS),
  });
  return { ...columnSettings(kinds), hybrid: own.prefault({}).meta(FIXED_BY_STATE) };
};

function hybridLevels(given: CommonSettings & ValuesOf<typeof settings>): Levels {
  const { plev, levels, planet } = given;
  const { a, b } = given.hybrid;
  if (a && b) return new Levels(a, b, planet.pressure);
  const sigma = levels?.map((hPa) => hPa / levels[plev]) ?? ruledSigma(given);
  return new Levels(Array(plev + 1).fill(0), sigma, planet.pressure);
}

export const hybrid = defineEquations({
  aliases: "sigma eta",
  settings,
  levels: hybridLevels,
  async load(settings) {
    const { Hybrid } = await import("./hybrid.js");
    return (core) => new Hybrid(core, settings.reference_temperature, settings.hybrid.fixer);
  },
  has: { pressure: true, ground: true, surfacePressure: true },
  mass: TEMPERATURE,
  ignores: [],
  isDifferentiable: true,
  history: ["theta", "temp", "omega", "ps"],
  budgets: columnBudgets((budget) => budget.groundEnergy()),
  statistics: columnStatistics,
  fitInitial(state, ground, settings) {
    const lifted = onGround(state, ground, settings);
    return settings.hybrid.sample === "log-mean" ? atLogMeanPressure(lifted, hybridLevels(settings)) : lifted;
  },
  doubtStart: doubtStability,
  fortran: { field: "theta", needs: "surface pressure" },
});
