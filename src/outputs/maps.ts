// Fields on the whole grid, at the levels that [output] chooses.

import { nearestIndex, sum } from "../base/arrays.js";
import { FILL_VALUE } from "../base/packing.js";
import { onIsentropes } from "../diagnostics/isentropic.js";
import { onPressures } from "../diagnostics/isobaric.js";
import { levelLabels } from "../equations/component.js";
import type { Recipe, Rows } from "../fluid/view.js";
import {
  type Coordinate,
  cellArea,
  cellMethods,
  cfLayout,
  describe,
  GAPS,
  hybridAxis,
  isentropicAxis,
  isobaricAxis,
  latitudeAxis,
  longitudeAxis,
  timeAxis,
} from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import type { Kinds } from "../settings/kinds.js";
import { voiding } from "../settings/traits.js";
import { newGatheringPlace, WholeField } from "../transforms/whole-field.js";
import type { OutputContext } from "./component.js";
import { levelDimension, nominalLevelAxis, storedType } from "./netcdf-output.js";

const GROUND = "surface_geopotential";

export const mapSettings = ({ list, text, positive, oneOf }: Kinds) => ({
  variables: list(text).min(1).optional().describe("the variables of history.nc"),
  levels: list(positive)
    .min(1)
    .optional()
    .describe("the model levels of history.nc, in hPa or as layer numbers; all by default")
    .meta(voiding(/^output\.(pressures|isentropes)$/)),
  pressures: list(positive)
    .min(1)
    .optional()
    .describe("or interpolate history.nc to these pressures, hPa")
    .meta(voiding(/^output\.(levels|isentropes)$/)),
  isentropes: list(positive)
    .min(1)
    .optional()
    .describe("or to these surfaces of potential temperature, K")
    .meta(voiding(/^output\.(levels|pressures)$/)),
  underground: oneOf(["extend", "missing"])
    .optional()
    .describe("what those pressures hold under the ground; by default the column is extended"),
});

export type MapKeys = ReturnType<typeof mapSettings>;

interface Surfaces {
  readonly axis?: Coordinate;
  /** Of the rows that `rowsOf` gives. */
  readonly chosen: readonly number[];
  readonly fill?: number;
  /** Variables that belong with the axis. */
  readonly companions?: readonly string[];
  rowsOf(name: string): Rows;
}

function surfacesOf(context: OutputContext<MapKeys>): Surfaces {
  const { settings, view, equations, levels } = context;
  const { output } = settings;
  if (output.isentropes) {
    const thetas = output.isentropes.toSorted((a, b) => b - a);
    return {
      axis: isentropicAxis(thetas),
      chosen: [...thetas.keys()],
      fill: FILL_VALUE,
      rowsOf: (name) => onIsentropes(view, name, thetas, FILL_VALUE),
    };
  }
  if (output.pressures) {
    const hPa = output.pressures.toSorted((a, b) => a - b);
    const [pressures, fill] = [
      hPa.map((each) => 100 * each),
      output.underground === "missing" ? FILL_VALUE : undefined,
    ];
    return {
      axis: isobaricAxis(hPa),
      chosen: [...hPa.keys()],
      fill,
      rowsOf: (name) => onPressures(view, name, pressures, fill),
    };
  }
  const labels = levelLabels(context);
  const chosen = [
    ...new Set(output.levels?.map((label) => nearestIndex(labels, label)).sort((a, b) => a - b) ?? labels.keys()),
  ];
  const rowsOf = (name: string): Rows => view.field(name);
  // The hybrid axis refers to ps, and other tools need the ground beside it.
  if (equations.has.surfacePressure)
    return { axis: hybridAxis(levels, chosen), chosen, companions: ["ps", GROUND], rowsOf };
  return { axis: nominalLevelAxis(context, chosen), chosen, rowsOf };
}

export class Maps {
  readonly fields: readonly { name: string; recipe: Recipe; rows: Rows; buffer: WholeField }[];
  readonly levelCount: number;
  readonly fill?: number;
  private readonly axis?: Coordinate;

  constructor(
    private readonly context: OutputContext<MapKeys>,
    names: readonly string[],
    precision: 32 | 64,
  ) {
    const { view } = context;
    const { axis, chosen, fill, companions = [], rowsOf } = surfacesOf(context);
    const whole = newGatheringPlace(view.sphere);
    this.fields = [...new Set([...names, ...companions])].map((name) => {
      const recipe = view.recipe(name);
      const rows = recipe.surface ? view.field(name) : rowsOf(name);
      return {
        name,
        recipe,
        rows,
        buffer: new WholeField(view.sphere, recipe.surface ? [0] : chosen, precision, whole),
      };
    });
    this.levelCount = sum(this.fields.map(({ buffer }) => buffer.levels.length));
    this.fill = fill;
    this.axis = axis;
  }

  capture(): void {
    for (const { buffer, rows } of this.fields) buffer.capture(this.context.view.band, rows());
  }

  layout(isTimeMean: boolean): Layout {
    const { settings, view } = this.context;
    const { grid } = view.sphere;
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
        cell_methods: recipe.constant ? undefined : cellMethods(isTimeMean || !!recipe.isAveraged),
        ...(((this.fill && !recipe.surface) || (recipe.isAveraged && !isTimeMean)) && GAPS),
      },
    }));
    const hasMeans = isTimeMean || this.fields.some(({ recipe }) => recipe.isAveraged);
    return cfLayout(
      settings.title,
      [timeAxis(hasMeans), this.axis, latitudeAxis(grid), longitudeAxis(grid)],
      [cellArea(grid, settings.planet.radius, storedType(settings)), ...variables],
    );
  }
}
