// The heat that the air and the sea carry north, and their sum.

import { mean, sum } from "d3-array";
import { badInput } from "../base/errors.js";
import type { Chart, Line } from "./chart.js";
import { latitudeAxis } from "./cuts.js";
import type { PlotChoices, Results } from "./results.js";
import { headingOf, timeName } from "./subject.js";
import { PlotVariable } from "./variable.js";

/** From its time means, or else from all its zonal records. */
function termsOf({ mean: means, zonal, usual: { transports = [] } }: Results): PlotVariable[] {
  const file = [means, zonal].find((each) => each && transports.every((name) => each.variables.has(name)));
  return file ? transports.map((name) => new PlotVariable(file, name, "lat")) : [];
}

export function hasTransports(results: Results): boolean {
  return [results, results.part ?? results].every((each) => termsOf(each).length > 0);
}

function lineOf(name: string, terms: readonly PlotVariable[]): Line {
  const records = terms.map((term) => term.days.map((_, record) => term.zonalMean(record, 0)));
  const xs = terms[0].latitudes();
  return { name, xs, ys: xs.map((_, j) => sum(records, (ofTerm) => mean(ofTerm, (values) => values[j]))) };
}

/** Linearly. Nothing crosses a pole. */
function valueAt({ xs, ys }: Line, latitude: number): number {
  const [places, values] = [
    [-90, ...xs, 90],
    [0, ...ys, 0],
  ];
  const n = places.findIndex((place) => place > latitude);
  return values[n - 1] + ((values[n] - values[n - 1]) * (latitude - places[n - 1])) / (places[n] - places[n - 1]);
}

export function heatTransport(results: Results, choices: PlotChoices): Chart {
  if (!hasTransports(results) || choices.variable)
    badInput(
      `this picture takes no --var, and needs the usual transports of heat in the mean.nc or zonal.nc of ${results.path}.`,
    );
  const terms = termsOf(results);
  const own = lineOf(results.part ? "air" : "", terms);
  const sea = results.part && lineOf("sea", termsOf(results.part));
  const lines = sea
    ? [own, sea, { ...own, name: "both", ys: own.ys.map((value, j) => value + valueAt(sea, own.xs[j])) }]
    : [own];
  const time = terms[0].isWindow ? timeName(terms[0], 0) : "mean of all records";
  return {
    heading: headingOf(results, choices, "northward transport of heat", time),
    horizontal: () => latitudeAxis({}, terms[0]),
    panels: [{ caption: "", units: terms[0].about.units, lines, form: "signed" }],
  };
}
