import { sum } from "../../base/arrays.js";
import { isOn } from "../../engine/output.js";
import { seriesRows, withSchedules } from "../../engine/records.js";
import { exactSteps, stepsIn } from "../../settings/interval.js";
import type { Kinds } from "../../settings/kinds.js";
import { Budget, overLevels, type Profile } from "../diagnostics/budget.js";
import { climateBudgets, hasClimate } from "../diagnostics/climate.js";
import { energyWeights, logOfSurfacePressure } from "../diagnostics/energy-norm.js";
import { type GlobalQuantity, Globals } from "../diagnostics/globals.js";
import { Moments } from "../diagnostics/moments.js";
import type { GridView } from "../fluid/view.js";
import { cflFactor } from "../settings/derived.js";
import { defineOutput, intervalOf, type OutputContext } from "./component.js";

/** At each latitude, over its longitudes and levels. */
function greatestWind(view: GridView, moments: Moments, levels: number): Profile {
  const [u, v] = [view.field("u"), view.field("v")];
  const squared = overLevels(
    view,
    levels,
    (k) => moments.greatestSquare(u()[k], v()[k]),
    (a, b) => Math.max(a, b),
  );
  return (place) => Math.sqrt(squared(place));
}

function quantitiesOf({ view, equations, settings, levels }: OutputContext): GlobalQuantity[] {
  const budget = new Budget(view);
  const wind = greatestWind(view, budget.moments, levels.count);
  const budgets = [
    ...Object.entries(equations.budgets).map(([name, { reduce = "mean", per, at }]) => ({
      name,
      reduce,
      per,
      at: at(budget),
    })),
    ...view.fluid.tracers.map(
      ({ name }): GlobalQuantity => ({ name: `mass_${name}`, reduce: "mean", at: budget.integral(view.field(name)) }),
    ),
  ];
  const energy = budgets.find(({ name }) => name === "energy");
  for (const [name, at] of Object.entries(energy && hasClimate(view) ? climateBudgets(budget, energy.at) : {}))
    budgets.push({ name, reduce: "mean", at });
  const taken = ["day", "step", "cfl", ...budgets.map(({ name }) => name)];
  return [
    ...budgets,
    ...Object.keys(view.recipes)
      .filter((name) => view.recipes[name].inSeries)
      .map((name): GlobalQuantity => {
        const { within } = view.recipes[name];
        const [field, share] = [view.field(name), within ? view.field(within) : undefined];
        return {
          name: taken.includes(name) ? `mean_${name}` : name,
          isAveraged: view.recipes[name].isAveraged,
          reduce: "mean",
          at: overLevels(
            view,
            1,
            () => budget.moments.zonal(field()[0], share?.()[0]),
            (_, value) => value,
          ),
        };
      }),
    { name: "cfl", reduce: "max", at: (place) => cflFactor(settings) * wind(place) },
  ];
}

/** Of a linear response. */
function quantitiesOfDisturbance({ view, equations, levels }: OutputContext): GlobalQuantity[] {
  const moments = new Moments(view);
  const weights = energyWeights(view.fluid);
  const [u, v] = [view.field("u"), view.field("v")];
  const squares = [
    { field: u, factors: weights.wind },
    { field: v, factors: weights.wind },
    ...(equations.mass ? [{ field: view.field(equations.mass.name), factors: weights.mass }] : []),
    ...(equations.has.surfacePressure ? [{ field: view.shown(logOfSurfacePressure), factors: weights.surface }] : []),
  ].map(({ field, factors }) =>
    overLevels(
      view,
      factors.length,
      (k) => moments.zonal(field()[k], field()[k]),
      (total, value, k) => total + factors[k] * value,
    ),
  );
  return [
    { name: "disturbance_energy", reduce: "mean", at: (place) => sum(squares.map((square) => square(place))) },
    { name: "disturbance_wind", reduce: "max", at: greatestWind(view, moments, levels.count) },
  ];
}

export const seriesSettings = ({ interval }: Kinds) => ({
  series_every: interval
    .optional()
    .describe("interval of series.csv; by default that of the history, or 1d if that is shorter"),
});

export const series = defineOutput({
  outputSettings: seriesSettings,
  defaults: ({ settings: { every, tstd } }) => ({
    "output.series_every": exactSteps(every, tstd) < tstd ? every : "1d",
  }),
  interval: ({ settings }) => intervalOf(settings.output.series_every, settings),
  create(context) {
    const { settings, clock, view } = context;
    if (!isOn(settings.output.series_every)) return [];
    const quantities = withSchedules(
      new Globals(view, (settings.response ? quantitiesOfDisturbance : quantitiesOf)(context)),
      settings,
      clock,
    );
    return [seriesRows(quantities, clock, stepsIn(settings.output.series_every, settings.tstd))];
  },
});
