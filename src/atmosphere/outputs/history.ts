import { nearestIndex } from "../../base/arrays.js";
import { abridged, short } from "../../base/format.js";
import { RESULT_FILES } from "../../engine/output.js";
import { netcdfRecords } from "../../engine/records.js";
import { disorderOf } from "../../grid/levels.js";
import { stepsIn } from "../../settings/interval.js";
import type { Reason } from "../../settings/traits.js";
import { levelLabels } from "../equations/component.js";
import { defineOutput, type SettingsContext } from "./component.js";
import { type MapKeys, mapSettings, sampleMaps } from "./maps.js";

function objectionToLevels(context: SettingsContext<MapKeys>): Reason {
  const { settings, equations } = context;
  const { levels, pressures, isentropes } = settings.output;
  if (levels && pressures) return "give either output.levels or output.pressures, not both.";
  if (isentropes && (levels || pressures))
    return "give only one of output.levels, output.pressures and output.isentropes.";
  if (isentropes && !equations.has.pressure)
    return `the ${settings.equations} equations have no potential temperature.`;
  if (isentropes)
    return disorderOf(
      isentropes.toSorted((a, b) => a - b),
      "K",
    );
  if (pressures && !equations.has.pressure) return `the ${settings.equations} equations have no pressure levels.`;
  const deep = pressures?.find((hPa) => 100 * hPa > 2 * settings.planet.pressure);
  if (deep) return `${deep} hPa is far under the ground. Give the pressures in hPa, not in Pa.`;
  const sorted = (pressures ?? levels ?? []).toSorted((a, b) => a - b);
  const labels = levelLabels(context);
  const nearest = (level: number): number => labels[nearestIndex(labels, level)];
  const missing = levels?.find((level) => Math.abs(nearest(level) - level) > 2e-3 * level);
  if (!missing) return disorderOf(sorted, equations.has.pressure ? "hPa" : "");
  const choices = `The nearest is ${short(nearest(missing))}, of ${abridged(labels.map((label) => short(label)))}.`;
  return `the model has no level ${missing}. ${choices}${equations.has.pressure ? " output.pressures interpolates." : ""}`;
}

export const history = defineOutput({
  outputSettings: mapSettings,
  defaults: ({ settings, equations, extraVariables }) => ({
    "output.variables": [
      ...new Set(["vor", "div", "u", "v", ...equations.history, ...Object.keys(settings.tracers), ...extraVariables]),
    ],
  }),
  objections: (context) => [
    {
      key: `output.${(["isentropes", "pressures"] as const).find((key) => context.settings.output[key]) ?? "levels"}`,
      cause: objectionToLevels(context),
    },
  ],
  interval: ({ settings }) => ({ every: stepsIn(settings.every, settings.tstd), start: 0 }),
  create(context) {
    const { every, tstd, output, precision } = context.settings;
    const maps = sampleMaps(context, "output.variables", output.variables ?? [], precision);
    return [netcdfRecords(RESULT_FILES.history, maps, context.clock, stepsIn(every, tstd))];
  },
});
