// A small copy of the model, built before the job: it finds bad input early, and tells the initial wind and the sizes.

import { badInput } from "../base/errors.js";
import type { InitialFacts } from "../config/resolve.js";
import type { Settings } from "../config/settings.js";
import { singleRank } from "../decomp/communicator.js";
import { createView } from "../diagnostics/fields/catalog.js";
import { isFlat } from "../diagnostics/fields/flow.js";
import { Globals } from "../diagnostics/globals.js";
import { peakWind } from "../diagnostics/series.js";
import { Arena } from "../wasm/arena.js";
import type { Widths } from "./capacity.js";
import { Recorder } from "./outputs/recorder.js";
import { Simulation, type Start } from "./simulation.js";

const PROBE_TRUNCATION = 21;

/** Names that the files use for other things. */
const RESERVED =
  /^(time|lev|lat|lon|bnds|ap|b|n|overturning|temp_variance|eddy_\w+|\w+_bnds|vor|div|u|v|h|psi|chi|pv|theta|temp|omega|ps|geopotential|orography|density|pressure)$/;

export interface Probe extends InitialFacts {
  readonly widths: Widths;
}

export async function probe(settings: Settings, start: Start | undefined): Promise<Probe> {
  const taken = Object.keys(settings.tracers).find((name) => RESERVED.test(name));
  if (taken) badInput(`tracers.${taken}: the model has a variable of that name. Call the tracer something else.`);
  const simulation = await Simulation.create(
    settings,
    singleRank(new Arena()),
    start,
    Math.min(settings.res, PROBE_TRUNCATION),
  );
  const { model } = simulation;
  const recorder = new Recorder(simulation);
  const view = createView(model);
  const wind = new Globals(view, [peakWind(view)]);
  for (const name of Object.keys(simulation.setup.exact)) view.recipe(name);
  view.allocate();
  view.sweep(0, () => wind.capture());
  // Forcings that are computed at every step have not been tried yet.
  if (settings.module) model.inspectTendencies(simulation.leapfrog.time);
  const historyLevels = recorder.history.fields.reduce((total, { buffer }) => total + buffer.levels.length, 0);
  return {
    wind: wind.gather()[0],
    hasOrography: !isFlat(model),
    widths: {
      state: model.core.state.now.width,
      step: model.core.pipeline.width,
      extras: recorder.view.extras.width,
      outputBytes: (historyLevels * settings.precision) / 8 + (settings.format === "bob" ? 12 * settings.plev : 0),
    },
  };
}
