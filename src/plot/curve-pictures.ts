// The series and the spectra of a job.

import { badInput } from "../base/errors.js";
import { linearAxis } from "./axes.js";
import { capitalised } from "./labels.js";
import type { Sheet } from "./lines.js";
import { type Choices, need, type Results } from "./results.js";
import { drawFluxes, drawSpectra } from "./spectra.js";
import { headingOf, levelOf, recordsOf, timeName } from "./subject.js";
import { namesAlong, PlotVariable, refuseVariable } from "./variable.js";

const PLAIN_NAMES = new Map([
  ["energy", "total energy"],
  ["eddy_energy", "eddy kinetic energy"],
  ["mean_theta", "mean potential temperature"],
  ["vor_rms", "root-mean-square vorticity"],
  ["vor_max", "largest vorticity"],
  ["vor_gradient_max", "largest gradient of vorticity"],
  ["cfl", "Courant number"],
  ["toa_balance", "energy balance at the top of the atmosphere"],
]);

export function plainName(column: string): string {
  const [, variable, norm] = /^error_(\w+)_(l1|l2|max)$/.exec(column) ?? [];
  if (norm) return `Error of ${variable} (${norm})`;
  return capitalised(PLAIN_NAMES.get(column) ?? column.replace(/^mass_/, "mass of ").replaceAll("_", " "));
}

export function series(results: Results, choices: Choices): Sheet {
  const dataset = need(results, "series");
  const columns = namesAlong(dataset, "day").filter((name) => name !== "step");
  const days = dataset.variables.get("day")?.read() ?? new Float64Array();
  if (days.length === 0) badInput(`${dataset.path} has no row yet.`);
  const curves = (choices.variable?.split(",") ?? columns).map((name) => {
    const column = columns.includes(name) ? dataset.variables.get(name) : undefined;
    return {
      name: plainName(name),
      units: results.seriesUnits(name),
      xs: days,
      ys: column?.read() ?? refuseVariable(dataset.path, name, columns),
    };
  });
  const horizontal = linearAxis("Day", days[0], Math.max(days[days.length - 1], days[0] + 1e-3));
  return { curves, horizontal, heading: headingOf(results, choices, "global quantities"), isSeries: true };
}

export function spectra(results: Results, choices: Choices): string {
  const dataset = need(results, "spectra");
  const plottable = (choices.variable ? [choices.variable] : ["ke_rotational", "ke_divergent"]).map(
    (name) => new PlotVariable(dataset, name, "n"),
  );
  const [first] = plottable;
  const [records, level] = [recordsOf(results, choices, first), levelOf(results, choices, first)];
  const isSeveral = records.length > 1;
  const curves = plottable.flatMap((plotted, i) =>
    records.map((record, j) => ({
      name: isSeveral ? `${plotted.description}, ${timeName(first, record)}` : plotted.description,
      units: plotted.units,
      xs: plotted.coordinate("n"),
      ys: plotted.read(record, level),
      colour: isSeveral ? j : i,
      isDashed: isSeveral && i > 0,
    })),
  );
  const quantity = choices.variable ? first.description : "kinetic energy";
  const details = [isSeveral ? "" : timeName(first, records[0]), first.levelName(level)];
  if (!first.name.endsWith("_flux")) {
    const heading = headingOf(results, choices, `spectrum of ${quantity}`, ...details);
    return drawSpectra(curves, capitalised(quantity), heading, choices.slopes);
  }
  if (choices.slopes) badInput(`--slopes needs a logarithmic axis, and ${first.name} has a sign. Leave it out.`);
  return drawFluxes(curves, headingOf(results, choices, quantity, ...details));
}
