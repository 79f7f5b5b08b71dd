// The coordinates of an ocean's files.

import { tabulate } from "../../base/arrays.js";
import { FILL_VALUE } from "../../base/packing.js";
import { type Coordinate, cfLayout, describe, GAPS, LATITUDE, LONGITUDE, simpleAxis, withEdges } from "../../io/cf.js";
import type { Layout, VariableLayout } from "../../io/netcdf/layout.js";
import type { Basin } from "../mesh/basin.js";
import { atStagger, type Geometry, type OnMesh, STAGGERS } from "../mesh/geometry.js";
import { FIELDS } from "../settings/fields.js";

/** The dimensions of a map: northward, then eastward. */
export function dimensionsOf({ isPlane }: Geometry): [string, string] {
  return isPlane ? ["y", "x"] : ["lat", "lon"];
}

export function centresOf({ nx, ny, x, y }: Geometry): [xs: number[], ys: number[]] {
  return [tabulate(nx, (i) => x(i + 0.5, 0)), tabulate(ny, (j) => y(0, j + 0.5))];
}

/** Northward, then eastward. */
export function horizontalAxes(geometry: Geometry): Coordinate[] {
  const [{ nx, ny, x, y, isPlane }, [xs, ys], names] = [geometry, centresOf(geometry), dimensionsOf(geometry)];
  const flat = (name: string): Record<string, string> => ({
    standard_name: `projection_${name}_coordinate`,
    long_name: name,
    units: "m",
    axis: name.toUpperCase(),
  });
  return [
    withEdges(
      names[0],
      ys,
      tabulate(ny + 1, (j) => y(0, j)),
      isPlane ? flat("y") : LATITUDE,
    ),
    withEdges(
      names[1],
      xs,
      tabulate(nx + 1, (i) => x(i, 0)),
      isPlane ? flat("x") : LONGITUDE,
    ),
  ];
}

export function verticalAxis(levels: number): Coordinate | undefined {
  return levels > 1
    ? simpleAxis(
        "lev",
        tabulate(levels, (k) => k + 1),
        { long_name: "layer", units: "1", positive: "down", axis: "Z" },
      )
    : undefined;
}

function fixedMap(
  geometry: Geometry,
  name: string,
  attributes: VariableLayout["attributes"],
  value: OnMesh,
): VariableLayout {
  const { nx, ny } = geometry;
  const values = new Float64Array(nx * ny).map((_, at) => value(at % nx, Math.floor(at / nx)));
  return { name, type: "double", dimensions: dimensionsOf(geometry), attributes, values };
}

export function cellAreas(geometry: Geometry): VariableLayout {
  const attributes = { standard_name: "cell_area", long_name: "area of the grid cell", units: "m2" };
  return fixedMap(geometry, "cell_area", attributes, atStagger(STAGGERS.centre, geometry.area));
}

/** The file of gengrid. */
export function gridLayout(title: string, basin: Basin): Layout {
  const { geometry } = basin;
  const centred = (name: string, description: string, units: string, value: OnMesh): VariableLayout =>
    fixedMap(geometry, name, describe({ description, units }), atStagger(STAGGERS.centre, value));
  return cfLayout(title, horizontalAxes(geometry), [
    cellAreas(geometry),
    fixedMap(geometry, "depth", { ...describe(FIELDS.depth), ...GAPS }, (i, j) => basin.depth(i, j) || FILL_VALUE),
    fixedMap(
      geometry,
      "mask",
      describe({ description: "1 in the sea, and 0 on land", units: "1", standardName: "sea_binary_mask" }),
      (i, j) => Number(basin.isWet(i, j)),
    ),
    centred("dx", "width of the cell", "m", geometry.dx),
    centred("dy", "length of the cell", "m", geometry.dy),
    centred("coriolis", "Coriolis parameter", "s-1", geometry.coriolis),
  ]);
}
