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
  /** For a miss that is known and explained: the value to which it is held. */
  readonly knownAt?: number;
}

/** Of a known miss, relative to its value. The model has the same bits everywhere, so this only allows for rounding. */
const HELD_WITHIN = 0.005;

function resultOf({ measured, expected, tolerance, knownAt }: Verdict): "ok" | "MISS" | "known miss" | "MOVED" {
  if (knownAt === undefined) return Math.abs(measured - expected) <= tolerance ? "ok" : "MISS";
  return Math.abs(measured - knownAt) <= HELD_WITHIN * Math.abs(knownAt) ? "known miss" : "MOVED";
}

export function passes(verdict: Verdict): boolean {
  return ["ok", "known miss"].includes(resultOf(verdict));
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
      resultOf(verdict) === "MOVED" ? `MOVED from ${verdict.knownAt}` : resultOf(verdict),
    ];
  });
  const heading = ["case", "quantity", "measured", "reference", "tolerance", "source", "result"];
  const count = (...results: string[]): number =>
    verdicts.filter((verdict) => results.includes(resultOf(verdict))).length;
  const known = count("known miss") > 0 ? `, ${count("known miss")} known to miss` : "";
  return `${table([heading, ...rows])}\n\n${count("ok")} passed${known}, ${count("MISS", "MOVED")} failed`;
}
