// mean.nc and mean_maps.nc, and the same by month and season.

import { meanSettings, objectionToWindow, windowOf } from "../../engine/mean-window.js";
import { timeMean } from "../../engine/time-means.js";
import { chooseStatistics } from "../diagnostics/zonal.js";
import { yearDays } from "../settings/derived.js";
import { defineOutput } from "./component.js";
import { mapSettings, sampleMaps } from "./maps.js";
import { sampleSections, zonalSettings, zonalStatistics } from "./zonal.js";

export const timeMeans = defineOutput({
  settings: meanSettings,
  outputSettings: (kinds) => ({ ...mapSettings(kinds), ...zonalSettings(kinds) }),
  defaults({ settings, equations, isGiven }) {
    const { mean } = settings;
    const hasCycle = mean.by !== "none" && mean.start !== "never" && mean.every !== "never";
    const isAsked = mean.start !== undefined || isGiven("mean.end") || mean.maps || mean.variables || hasCycle;
    return {
      "mean.start": "0d",
      "mean.every": equations.has.pressure || isAsked ? "6h" : "never",
      ...(hasCycle && { "mean.year_days": yearDays(settings) }),
    };
  },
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
      timeMean("", sampleSections(context, chosen), clock, window, isRoot),
      ...(maps ? [timeMean("_maps", sampleMaps(context, "mean.maps", maps, 64), clock, window, isRoot)] : []),
    ];
  },
});
