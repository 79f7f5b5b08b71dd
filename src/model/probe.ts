// A small copy of the model, built before the job: it finds bad input early, and tells the initial wind and the sizes.

import { sum } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import type { InitialFacts } from "../config/resolve.js";
import type { Settings } from "../config/settings.js";
import { singleRank } from "../decomp/communicator.js";
import { createView } from "../diagnostics/fields/catalog.js";
import { isFlat } from "../fluid/ground.js";
import { surveyForcings } from "../forcing/survey.js";
import { isNetcdf } from "../io/netcdf/reader.js";
import type { Widths } from "../job/capacity.js";
import { Arena } from "../kernels/arena.js";
import { Recorder } from "../outputs/recorder.js";
import { Simulation, type Start } from "./simulation.js";

const PROBE_TRUNCATION = 21;

/** The coordinates and statistics of the files. The view knows the names of its own fields. */
const RESERVED = /^(time|lev|lat|lon|bnds|ap|b|overturning|temp_variance|eddy_\w+|\w+_bnds)$/;

export interface Probe extends InitialFacts {
  readonly widths: Widths;
  readonly notes: readonly string[];
  readonly historyHasLevels: boolean;
}

export async function probe(settings: Settings, start: Start | undefined): Promise<Probe> {
  const taken = Object.keys(settings.tracers).find((name) => RESERVED.test(name));
  if (taken) badInput(`tracers.${taken}: the files use that name. Call the tracer something else.`);
  const simulation = await Simulation.create(
    settings,
    singleRank(new Arena()),
    start,
    Math.min(settings.res, PROBE_TRUNCATION),
  );
  const { fluid } = simulation;
  if (start && !isNetcdf(start.path) && (await simulation.setup.initial()).orography) {
    badInput(`${start.path} has no orography, and this case has. Leave out --icn, or start from the case itself.`);
  }
  const recorder = new Recorder(simulation);
  const view = createView(fluid);
  for (const name of Object.keys(simulation.setup.exact)) view.recipe(name);
  // Forcings that are computed at every step have not been tried yet.
  if (settings.module) fluid.inspectTendencies(simulation.leapfrog.time);
  fluid.vitals.observeAll();
  fluid.vitals.agree(true, false);
  const historyLevels = recorder.history.fields.reduce((total, { buffer }) => total + buffer.levels.length, 0);
  const outputBytes = (historyLevels * settings.precision) / 8 + (settings.format === "bob" ? 12 * settings.plev : 0);
  const forcingBytes = sum(fluid.terms.map((term) => term.bytesPerPoint ?? 0));
  const forcing = surveyForcings(fluid, simulation.setup.forcings, simulation.leapfrog.time);
  return {
    wind: fluid.vitals.wind,
    forcing,
    peak: Math.max(fluid.vitals.peak, forcing.target),
    referenceDepth: fluid.equations.referenceDepth,
    notes: simulation.setup.notes,
    hasOrography: !isFlat(fluid.core),
    historyHasLevels: recorder.history.fields.some(({ recipe }) => !recipe.surface),
    widths: {
      state: fluid.core.state.now.slices,
      step: fluid.core.pipeline.slices,
      extras: recorder.view.extras.slices,
      pointBytes: outputBytes + forcingBytes,
    },
  };
}
