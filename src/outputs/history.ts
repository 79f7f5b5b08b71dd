import { nearestIndex } from "../base/arrays.js";
import { abridged, short } from "../base/format.js";
import { levelLabels } from "../equations/component.js";
import { disorderOf } from "../grid/levels.js";
import type { Layout } from "../io/netcdf/layout.js";
import { stepsIn } from "../settings/interval.js";
import type { Idle, Reason } from "../settings/traits.js";
import { defineOutput, type OutputContext, type SettingsContext } from "./component.js";
import { type MapKeys, Maps, mapSettings } from "./maps.js";
import { lacksMean, NetcdfOutput } from "./netcdf-output.js";

const FILE = "history.nc";

class History extends NetcdfOutput {
  readonly bytesPerPoint: number;
  readonly idle: readonly Idle[];
  private readonly maps: Maps;

  constructor(context: OutputContext<MapKeys>) {
    const { every, output, precision } = context.settings;
    super(context, FILE, every);
    this.maps = new Maps(context, output.variables ?? [], precision);
    this.bytesPerPoint = (this.maps.levelCount * precision) / 8;
    const isFlat = this.maps.fields.every(({ recipe }) => recipe.surface);
    this.idle = [
      {
        keys: /^output\.(levels|pressures|isentropes)$/,
        reason: isFlat && "no variable of the history has levels. Add one to output.variables, or leave it out.",
      },
    ];
  }

  capture(): void {
    this.maps.capture();
  }

  protected layout(): Layout {
    return this.maps.layout(false);
  }

  protected writeVariables(): void {
    const { nlat, nlon } = this.context.view.sphere.grid;
    for (const { name, buffer } of this.maps.fields) {
      if (lacksMean(this.context, name)) this.writeMissing(name, nlat * nlon);
      else buffer.gather((piece, index) => this.file?.has(name) && this.file.writePiece(name, index, piece));
    }
  }
}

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
  file: FILE,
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
  idle: ({ settings }) => [
    {
      keys: /^output\.underground$/,
      reason: !settings.output.pressures && "it applies to output.pressures. Give those, or leave it out.",
    },
  ],
  interval: ({ settings }) => ({ every: stepsIn(settings.every, settings.tstd), start: 0 }),
  create: (context) => [new History(context)],
});
