// What the files of the studies share.

import type { Attributes } from "../../base/dataset.js";
import { storedType } from "../../engine/sample.js";
import { type Coordinate, cellArea, cfLayout, latitudeAxis, longitudeAxis, timeAxis } from "../../io/cf.js";
import type { Layout, VariableLayout } from "../../io/netcdf/layout.js";
import { componentContext } from "../config/settings.js";
import type { Simulation } from "../model/simulation.js";
import { levelDimension, nominalLevelAxis } from "../outputs/levels.js";

/** A map for each time, on each of so many levels. */
export function mapVariable(
  { settings }: Simulation,
  name: string,
  hasLevels: boolean,
  attributes: Attributes,
  leading: string[] = [],
): VariableLayout {
  return {
    name,
    type: storedType(settings),
    dimensions: [...leading, "time", ...(hasLevels ? levelDimension(settings) : []), "lat", "lon"],
    attributes,
  };
}

/** `times` are in seconds. `shares` are those of the cells in the study's region. */
export function studyLayout(
  { settings, fluid }: Simulation,
  times: readonly number[],
  shares: Float64Array,
  own: { axes?: readonly Coordinate[]; variables: readonly VariableLayout[]; attributes: Attributes },
): Layout {
  const { grid } = fluid.core.sphere;
  const [time] = timeAxis().variables;
  const fixedTimes = { dimensions: { time: times.length }, variables: [{ ...time, values: times }] };
  const region: VariableLayout = {
    name: "region",
    type: "double",
    dimensions: ["lat", "lon"],
    attributes: { long_name: "fraction of the cell that lies in the region", units: "1" },
    values: shares,
  };
  return cfLayout(
    settings.title,
    [
      ...(own.axes ?? []),
      fixedTimes,
      nominalLevelAxis(componentContext(settings)),
      latitudeAxis(grid),
      longitudeAxis(grid),
    ],
    [cellArea(grid, settings.planet.radius, "double"), ...own.variables, region],
    own.attributes,
  );
}
