import { nearestIndex } from "../base/arrays.js";
import { FILL_VALUE } from "../base/dataset.js";
import { levelLabels, levelsOf } from "../config/settings.js";
import { onPressures } from "../diagnostics/isobaric.js";
import type { Recipe, Rows } from "../fluid/view.js";
import {
  type Coordinate,
  cfLayout,
  describe,
  hybridAxis,
  isobaricAxis,
  latitudeAxis,
  longitudeAxis,
  timeAxis,
} from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import { JOB_FILES } from "../job/job-files.js";
import { newGatheringPlace, WholeField } from "../transforms/whole-field.js";
import { levelDimension, NetcdfOutput, nominalLevelAxis, type OutputContext, storedType } from "./output.js";

export class History extends NetcdfOutput {
  readonly fields: { name: string; recipe: Recipe; rows: Rows; buffer: WholeField }[];
  private readonly vertical: Coordinate | undefined;
  private readonly fill?: number;

  constructor(context: OutputContext) {
    const { settings, view } = context;
    super(context, JOB_FILES.history, settings.every);
    const labels = levelLabels(settings);
    const pressures = settings.output.pressures?.toSorted((a, b) => a - b);
    const picked = settings.output.levels?.map((label) => nearestIndex(labels, label)).sort((a, b) => a - b);
    const chosen = [...new Set(picked ?? (pressures ?? labels).keys())];
    const followsTerrain = "ps" in view.recipes && !pressures;
    if (pressures) this.vertical = isobaricAxis(pressures);
    else this.vertical = followsTerrain ? hybridAxis(levelsOf(settings), chosen) : nominalLevelAxis(settings, chosen);

    if (pressures && settings.output.underground === "missing") this.fill = FILL_VALUE;

    const whole = newGatheringPlace(view.sphere);
    // The hybrid axis refers to ps.
    this.fields = [...new Set([...settings.output.variables, ...(followsTerrain ? ["ps"] : [])])].map((name) => {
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
    });
  }

  capture(): void {
    for (const { buffer, rows } of this.fields) buffer.capture(this.context.view.band, rows());
  }

  protected layout(): Layout {
    const { settings, view } = this.context;
    const variables = this.fields.map(({ name, recipe }) => ({
      name,
      type: storedType(settings),
      dimensions: [
        ...(recipe.constant ? [] : ["time"]),
        ...(recipe.surface ? [] : levelDimension(settings)),
        "lat",
        "lon",
      ],
      attributes: { ...describe(recipe), _FillValue: this.fill && !recipe.surface ? [this.fill] : undefined },
    }));
    const { grid } = view.sphere;
    return cfLayout(settings.title, [timeAxis(), this.vertical, latitudeAxis(grid), longitudeAxis(grid)], variables);
  }

  protected writeVariables(): void {
    for (const { name, buffer } of this.fields)
      buffer.gather((piece, index) => this.file?.writePiece(name, index, piece));
  }
}
