import { tabulate } from "../../../base/arrays.js";
import { Levels } from "../../../grid/levels.js";
import { columnBudgets } from "../columns/budgets.js";
import { columnSettings, ruledSigma, TEMPERATURE } from "../columns/shared.js";
import { doubtStability } from "../columns/stability.js";
import { columnStatistics } from "../columns/statistics.js";
import { defineEquations } from "../component.js";

export const primitive = defineEquations({
  aliases: "pe pressure",
  settings: columnSettings,
  levels(settings) {
    const { plev, levels, spacing } = settings;
    const { pressure } = settings.planet;
    const halves = tabulate(plev + 1, (k) => (levels && k < plev ? 100 * levels[k] : (pressure * k) / plev));
    return new Levels(
      spacing && !levels ? ruledSigma(settings).map((sigma) => pressure * sigma) : halves,
      Array(plev + 1).fill(0),
      pressure,
    );
  },
  async load(settings) {
    const { Primitive } = await import("./primitive.js");
    return (core) => new Primitive(core, settings.reference_temperature);
  },
  has: { pressure: true, ground: false, surfacePressure: false },
  mass: TEMPERATURE,
  ignores: [],
  isDifferentiable: true,
  history: ["theta", "temp", "omega"],
  budgets: columnBudgets(() => () => 0),
  statistics: columnStatistics,
  doubtStart: doubtStability,
  fortran: { field: "theta", variable: "theta" },
});
