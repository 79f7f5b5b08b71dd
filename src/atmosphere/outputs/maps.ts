// Fields on the whole grid, at the levels that [output] chooses.

import { nearestIndex, sum } from "../../base/arrays.js";
import { FILL_VALUE } from "../../base/packing.js";
import { type Sample, storedType } from "../../engine/sample.js";
import {
  type Coordinate,
  cellArea,
  GAPS,
  hybridAxis,
  isentropicAxis,
  isobaricAxis,
  latitudeAxis,
  longitudeAxis,
} from "../../io/cf.js";
import type { Kinds } from "../../settings/kinds.js";
import { alsoCalled, idleWhen, voiding } from "../../settings/traits.js";
import { newGatheringPlace, WholeField } from "../../transforms/whole-field.js";
import { onIsentropes, onPressures } from "../diagnostics/interpolation.js";
import { levelLabels } from "../equations/component.js";
import type { Rows } from "../fluid/view.js";
import { idleInTrial } from "../settings/trial.js";
import { headingOf, type OutputContext } from "./component.js";
import { levelDimension, nominalLevelAxis } from "./levels.js";

const GROUND = "surface_geopotential";

const NEEDS_LEVELS = idleInTrial(
  ({ historyHasLevels }) =>
    !historyHasLevels && "no variable of the history has levels. Add one to output.variables, or leave it out.",
);

export const mapSettings = ({ list, text, positive, oneOf }: Kinds) => ({
  variables: list(text).min(1).optional().describe("the variables of history.nc").meta(alsoCalled("var vars fields")),
  levels: list(positive)
    .min(1)
    .optional()
    .describe("the model levels of history.nc, in hPa or as layer numbers; all by default")
    .meta(NEEDS_LEVELS)
    .meta(voiding(/^output\.(pressures|isentropes)$/)),
  pressures: list(positive)
    .min(1)
    .optional()
    .describe("or interpolate history.nc to these pressures, hPa")
    .meta(NEEDS_LEVELS)
    .meta(voiding(/^output\.(levels|isentropes)$/)),
  isentropes: list(positive)
    .min(1)
    .optional()
    .describe("or to these surfaces of potential temperature, K")
    .meta(NEEDS_LEVELS)
    .meta(voiding(/^output\.(levels|pressures)$/)),
  underground: oneOf(["extend", "missing"])
    .optional()
    .describe("what those pressures hold under the ground; by default the column is extended")
    .meta(
      idleWhen(({ beside }) => !beside("pressures") && "it applies to output.pressures. Give those, or leave it out."),
    ),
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
      rowsOf: (name) => view.shown((basic) => onIsentropes(basic, name, thetas, FILL_VALUE)),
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
      rowsOf: (name) => view.shown((basic) => onPressures(basic, name, pressures, fill)),
    };
  }
  const labels = levelLabels(context);
  const chosen = [
    ...new Set(output.levels?.map((label) => nearestIndex(labels, label)).sort((a, b) => a - b) ?? labels.keys()),
  ];
  const rowsOf = (name: string): Rows => view.field(name);
  // The hybrid axis refers to ps, and other tools need the ground beside it.
  if (equations.has.surfacePressure && !settings.response)
    return { axis: hybridAxis(levels, chosen), chosen, companions: ["ps", GROUND], rowsOf };
  return { axis: nominalLevelAxis(context, chosen), chosen, rowsOf };
}

/** `setting` is the one that has the names. */
export function sampleMaps(
  context: OutputContext<MapKeys>,
  setting: string,
  names: readonly string[],
  precision: 32 | 64,
): Sample {
  const { settings, view } = context;
  const { grid } = view.sphere;
  const { axis, chosen, fill, companions = [], rowsOf } = surfacesOf(context);
  const whole = newGatheringPlace(view.sphere);
  const fields = [...new Set([...names, ...companions])].map((name) => {
    const about = view.recipe(name, setting);
    const levels = about.surface ? [0] : chosen;
    return {
      name,
      about,
      optional: name === GROUND,
      type: storedType(settings),
      dimensions: [...(about.surface ? [] : levelDimension(settings)), "lat", "lon"],
      size: levels.length * grid.nlat * grid.nlon,
      attributes: { cell_measures: "area: cell_area", ...(fill && !about.surface && GAPS) },
      rows: about.surface ? view.field(name) : rowsOf(name),
      buffer: new WholeField(view.sphere, levels, precision, whole),
    };
  });
  return {
    ...headingOf(settings),
    fields,
    hasGaps: !!fill,
    bytesPerPoint: (sum(fields.map(({ buffer }) => buffer.levels.length)) * precision) / 8,
    grid: () => ({
      axes: [axis, latitudeAxis(grid), longitudeAxis(grid)],
      fixed: [cellArea(grid, settings.planet.radius, storedType(settings))],
    }),
    capture() {
      for (const { buffer, rows } of fields) buffer.capture(view.band, rows());
    },
    gather(take) {
      for (const field of fields) field.buffer.gather((piece, index) => take(field, piece, index));
    },
  };
}
