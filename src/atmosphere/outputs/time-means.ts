// mean.nc and mean_maps.nc.

import { RESULT_FILES } from "../../engine/output.js";
import { meanSettings, objectionToWindow, timeMean, windowOf } from "../../engine/time-means.js";
import { chooseStatistics } from "../diagnostics/zonal.js";
import { defineOutput } from "./component.js";
import { mapSettings, sampleMaps } from "./maps.js";
import { sampleSections, zonalSettings, zonalStatistics } from "./zonal.js";

export const timeMeans = defineOutput({
  settings: meanSettings,
  outputSettings: (kinds) => ({ ...mapSettings(kinds), ...zonalSettings(kinds) }),
  defaults: ({ settings: { mean }, equations, isGiven }) => ({
    "mean.start": "0d",
    "mean.every":
      equations.has.pressure || mean.start !== undefined || isGiven("mean.end") || mean.maps || mean.variables
        ? "6h"
        : "never",
  }),
  objections: ({ settings }) => [objectionToWindow(settings)],
  interval: ({ settings }) => windowOf(settings),
  create(context) {
    const { settings, view, clock } = context;
    const [window, { variables, maps }] = [windowOf(settings), settings.mean];
    if (!window) return [];
    const offered = zonalStatistics(context);
    const usual = [
      ...Object.keys(offered).filter((name) => offered[name].usualIn),
      ...(settings.output.zonal_variables ?? []),
    ];
    const chosen = chooseStatistics(
      offered,
      variables ?? usual,
      variables ? "mean.variables" : "output.zonal_variables",
    );
    const isRoot = view.sphere.communicator.rank === 0;
    return [
      timeMean(RESULT_FILES.mean, sampleSections(context, chosen), clock, window, isRoot),
      ...(maps ? [timeMean(RESULT_FILES.mean_maps, sampleMaps(context, maps, 64), clock, window, isRoot)] : []),
    ];
  },
});
