// Runs a reference's case and measures what it lists.

import type { Reference, ReferenceValue } from "../../atmosphere/cases/references.js";
import { measureErrors } from "../../atmosphere/diagnostics/errors.js";
import { readField } from "../../atmosphere/diagnostics/read-field.js";
import type { Simulation } from "../../atmosphere/model/simulation.js";
import { short, table } from "../../base/format.js";
import { objectEntries } from "../../config/sources.js";
import { planOnThisThread } from "../../launch/this-thread.js";
import { simulationOnThisThread } from "./simulation.js";

export interface Verdict {
  readonly name: string;
  readonly quantity: string;
  readonly source: string;
  readonly measured: number;
  readonly expected: number;
  readonly tolerance: number;
}

export function passes({ measured, expected, tolerance }: Verdict): boolean {
  return Math.abs(measured - expected) <= tolerance;
}

function measure(simulation: Simulation, { variable, statistic }: ReferenceValue): number {
  const { fluid, setup, leapfrog } = simulation;
  const { nlon, nlat, areas } = fluid.core.sphere.grid;
  if (statistic === "l2 error") return measureErrors(fluid, variable, setup.exact[variable], leapfrog.time).l2;
  const lowest = readField(fluid, variable, leapfrog.time).subarray(-nlon * nlat);
  if (statistic !== "rms") return lowest.reduce((a, b) => Math[statistic](a, b));
  return Math.sqrt(lowest.reduce((total, value, i) => total + (areas[Math.floor(i / nlon)] * value * value) / nlon, 0));
}

export async function verify({ name, source, settings, values }: Reference): Promise<Verdict[]> {
  const simulation = await simulationOnThisThread(await planOnThisThread(objectEntries(settings)));
  return values.map((value) => {
    while (simulation.steps < Math.round(value.day * simulation.settings.tstd)) simulation.step();
    const quantity = `day ${short(value.day, 2)} ${value.variable} ${value.statistic}`;
    return {
      name,
      source,
      quantity,
      measured: measure(simulation, value),
      expected: value.expected,
      tolerance: value.tolerance,
    };
  });
}

/** A row for each verdict, then the tally. */
export function verdictReport(verdicts: readonly Verdict[]): string {
  const rows = verdicts.map((verdict) => {
    const { name, quantity, measured, expected, tolerance, source } = verdict;
    return [
      name,
      quantity,
      short(measured, expected === 0 ? 2 : 8),
      short(expected, 8),
      short(tolerance, 2),
      source,
      passes(verdict) ? "ok" : "MISS",
    ];
  });
  const heading = ["case", "quantity", "measured", "reference", "tolerance", "source", "result"];
  const passed = verdicts.filter(passes).length;
  return `${table([heading, ...rows])}\n\n${passed} passed, ${verdicts.length - passed} failed`;
}
