import { nearestIndex, sum } from "../base/arrays.js";
import { abridged, short } from "../base/format.js";
import { FILL_VALUE } from "../base/packing.js";
import { onPressures } from "../diagnostics/isobaric.js";
import { levelLabels } from "../equations/component.js";
import type { Recipe, Rows } from "../fluid/view.js";
import { disorderOf } from "../grid/levels.js";
import {
  type Coordinate,
  cellArea,
  cfLayout,
  describe,
  hybridAxis,
  isobaricAxis,
  latitudeAxis,
  longitudeAxis,
  timeAxis,
} from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import type { Kinds } from "../settings/kinds.js";
import { type Idle, type Reason, voiding } from "../settings/traits.js";
import { newGatheringPlace, WholeField } from "../transforms/whole-field.js";
import { defineOutput, type OutputContext, type SettingsContext } from "./component.js";
import { levelDimension, NetcdfOutput, nominalLevelAxis, storedType } from "./netcdf-output.js";

const FILE = "history.nc";
const GROUND = "surface_geopotential";

const outputSettings = ({ list, text, positive, oneOf }: Kinds) => ({
  variables: list(text).min(1).optional().describe("the variables of history.nc"),
  levels: list(positive)
    .min(1)
    .optional()
    .describe("the model levels of history.nc, in hPa or as layer numbers; all by default")
    .meta(voiding(/^output\.pressures$/)),
  pressures: list(positive)
    .min(1)
    .optional()
    .describe("or interpolate history.nc to these pressures, hPa")
    .meta(voiding(/^output\.levels$/)),
  underground: oneOf(["extend", "missing"])
    .optional()
    .describe("what those pressures hold under the ground; by default the column is extended"),
});

type Keys = ReturnType<typeof outputSettings>;

class History extends NetcdfOutput {
  readonly bytesPerPoint: number;
  readonly idle: readonly Idle[];
  private readonly fields: { name: string; recipe: Recipe; rows: Rows; buffer: WholeField }[];
  private readonly vertical: Coordinate | undefined;
  private readonly fill?: number;

  constructor(context: OutputContext<Keys>) {
    const { settings, view, equations, levels } = context;
    super(context, FILE, settings.every);
    const labels = levelLabels(context);
    const pressures = settings.output.pressures?.toSorted((a, b) => a - b);
    const picked = settings.output.levels?.map((label) => nearestIndex(labels, label)).sort((a, b) => a - b);
    const chosen = [...new Set(picked ?? (pressures ?? labels).keys())];
    const followsTerrain = equations.has.surfacePressure && !pressures;
    if (pressures) this.vertical = isobaricAxis(pressures);
    else this.vertical = followsTerrain ? hybridAxis(levels, chosen) : nominalLevelAxis(context, chosen);

    if (pressures && settings.output.underground === "missing") this.fill = FILL_VALUE;

    const whole = newGatheringPlace(view.sphere);
    // The hybrid axis refers to ps, and other tools need the ground beside it.
    this.fields = [...new Set([...(settings.output.variables ?? []), ...(followsTerrain ? ["ps", GROUND] : [])])].map(
      (name) => {
        const recipe = view.recipe(name);
        const rows =
          pressures && !recipe.surface
            ? onPressures(
                view,
                name,
                pressures.map((hPa) => 100 * hPa),
                this.fill,
              )
            : view.field(name);
        return {
          name,
          recipe,
          rows,
          buffer: new WholeField(view.sphere, recipe.surface ? [0] : chosen, settings.precision, whole),
        };
      },
    );
    this.bytesPerPoint = (sum(this.fields.map(({ buffer }) => buffer.levels.length)) * settings.precision) / 8;
    const isFlat = this.fields.every(({ recipe }) => recipe.surface);
    this.idle = [
      {
        keys: /^output\.(levels|pressures)$/,
        reason: isFlat && "no variable of the history has levels. Add one to output.variables, or leave it out.",
      },
    ];
  }

  capture(): void {
    for (const { buffer, rows } of this.fields) buffer.capture(this.context.view.band, rows());
  }

  protected layout(): Layout {
    const { settings, view } = this.context;
    const variables = this.fields.map(({ name, recipe }) => ({
      name,
      optional: name === GROUND,
      type: storedType(settings),
      dimensions: [
        ...(recipe.constant ? [] : ["time"]),
        ...(recipe.surface ? [] : levelDimension(settings)),
        "lat",
        "lon",
      ],
      attributes: {
        ...describe(recipe),
        cell_measures: "area: cell_area",
        _FillValue: this.fill && !recipe.surface ? [this.fill] : undefined,
      },
    }));
    const { grid } = view.sphere;
    return cfLayout(
      settings.title,
      [timeAxis(), this.vertical, latitudeAxis(grid), longitudeAxis(grid)],
      [cellArea(grid, settings.planet.radius, storedType(settings)), ...variables],
    );
  }

  protected writeVariables(): void {
    for (const { name, buffer } of this.fields)
      buffer.gather((piece, index) => this.file?.has(name) && this.file.writePiece(name, index, piece));
  }
}

function objectionToLevels(context: SettingsContext<Keys>): Reason {
  const { settings, equations } = context;
  const { levels, pressures } = settings.output;
  if (levels && pressures) return "give either output.levels or output.pressures, not both.";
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
  outputSettings,
  defaults: ({ settings, equations, extraVariables }) => ({
    "output.variables": [
      ...new Set(["vor", "div", "u", "v", ...equations.history, ...Object.keys(settings.tracers), ...extraVariables]),
    ],
  }),
  objections: (context) => [
    {
      key: context.settings.output.pressures ? "output.pressures" : "output.levels",
      cause: objectionToLevels(context),
    },
  ],
  idle: ({ settings }) => [
    {
      keys: /^output\.underground$/,
      reason: !settings.output.pressures && "it applies to output.pressures. Give those, or leave it out.",
    },
  ],
  create: (context) => [new History(context)],
});
