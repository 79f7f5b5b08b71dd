// What the page sees of an ocean: one level from above, or a slice from the side.

import { sum, tabulate } from "../../base/arrays.js";
import { duration } from "../../base/format.js";
import { lengthUnit } from "../../base/units.js";
import { mountainLines } from "../../engine/outlines.js";
import type { CellAxis, FlatDomain, FrameFields, Outline, Scene } from "../../engine/page.js";
import { isUpright, type OceanCore } from "../dynamics/core.js";
import { extentOf } from "../dynamics/scales.js";
import { edgesOf, middlesOf } from "../mesh/levels.js";
import type { OceanModel } from "../model/model.js";
import type { zonalMeaner } from "../outputs/meridional.js";
import type { Variables } from "../outputs/variables.js";
import { hasLevels } from "../settings/equation-sets.js";
import { variablesOf } from "./menu.js";

function flatDomainOf(core: OceanCore): FlatDomain {
  const [{ nx, ny, x, rowEdge, isPlane }, [length, width], { depths }] = [
    core.basin.geometry,
    extentOf(core.basin),
    core.stack,
  ];
  const inLengths = (name: string, edges: number[], span = length): CellAxis => {
    const [unit, scale] = lengthUnit(span);
    return { title: `${name} (${unit})`, edges: edges.map((edge) => edge / scale) };
  };
  const [columns, rows] = [tabulate(nx + 1, (i) => x(i, 0)), tabulate(ny + 1, rowEdge)];
  const northward = isPlane ? inLengths("Northward, y", rows) : { title: "Latitude (°N)", edges: rows };
  return {
    aspect: Math.max(0.25, Math.min(5, length / (isUpright(core) ? sum(depths) : width))),
    across: isPlane ? inLengths("Eastward, x", columns) : { title: "Longitude (°E)", edges: columns },
    up: isUpright(core) ? inLengths("Depth", edgesOf(depths).toReversed(), sum(depths)) : northward,
    isUpright: isUpright(core),
  };
}

export function sceneOf({ core }: OceanModel, variables: Variables): Scene & { flat: FlatDomain } {
  const { settings, basin, strip, step, stack } = core;
  const { nx, ny } = basin.geometry;
  return {
    flat: flatDomainOf(core),
    flow: { name: "current", calm: Math.min(0.01, settings.domain.depth / 100) },
    nlon: nx,
    nlat: ny,
    summary: `${settings.equations}, ${nx} × ${ny} cells${strip.levels > 1 ? `, ${strip.levels} ${hasLevels(settings) ? "levels" : "layers"}` : ""}, steps of ${duration(step, 3)}`,
    ...variablesOf(core, variables),
    levels: hasLevels(settings) ? middlesOf(stack.depths) : tabulate(strip.levels, (k) => k + 1),
    levelUnits: hasLevels(settings) ? "m" : undefined,
    ...(isUpright(core) && { nlat: strip.levels, levels: [1], levelUnits: undefined }),
  };
}

/** The mountains of the sea floor. A slice shows its floor as land. */
export function outlinesOf({ core }: OceanModel): Outline[] {
  const { basin } = core;
  const [{ nx, ny }, deepest] = [basin.geometry, basin.greatest((i, j) => basin.depth(i, j))];
  const heights = tabulate(nx * ny, (at) => deepest - (basin.depth(at % nx, Math.floor(at / nx)) || Number.NaN));
  return (isUpright(core) ? [] : mountainLines(heights, nx)).map((line) => ({
    points: line.map(([i, j]) => [(i + 0.5) / nx, (j + 0.5) / ny]),
    isCoast: false,
  }));
}

export function frameOf(
  variables: Variables,
  meaner: ReturnType<typeof zonalMeaner>,
  { nlon, nlat, levelUnits }: Scene,
  name: string,
  level: number,
): FrameFields {
  const northFirst = (values: Float64Array, length: number): Float32Array => {
    const turned = new Float32Array(values.length);
    for (let line = 0; line < values.length / length; line++)
      turned.set(values.subarray(line * length, (line + 1) * length), (line + nlat - 1 - 2 * (line % nlat)) * length);
    return turned;
  };
  const onLevel = (values: Float64Array): Float32Array => {
    const first = values.length > nlon * nlat ? level * nlon * nlat : 0;
    return northFirst(values.subarray(first, first + nlon * nlat), nlon);
  };
  const [field, u, v] = [name, "u", "v"].map((each) => variables.named(each).values());
  const [east, north] = [u, v].map((values) => onLevel(values).map((value) => value || 0));
  const fields = { field: onLevel(field), east, north };
  if (!levelUnits) return { ...fields, zonalMeans: northFirst(meaner(u), 1).map((value) => value || 0) };
  const sectionOf = field.length === u.length ? name : "sea_temp";
  return {
    ...fields,
    sectionOf,
    zonalMeans: northFirst(meaner(sectionOf === name ? field : variables.named(sectionOf).values()), 1),
  };
}

/** The upward flow is stretched as the picture is. */
export function sliceFrameOf(
  { core }: OceanModel,
  variables: Variables,
  { nlon, nlat, flat }: Scene,
  name: string,
): FrameFields {
  const [field, u, w] = [name, "u", "w"].map((each) => variables.named(each).values());
  const stretch = core.settings.domain.size[0] / sum(core.stack.depths) / (flat?.aspect ?? 1);
  const [shown, east, north] = [field, u, w].map(() => new Float32Array(u.length));
  const zonalMeans = new Float32Array(nlat);
  for (let at = 0; at < u.length; at++) {
    shown[at] = field[at % field.length] + 0 * u[at];
    east[at] = u[at] || 0;
    north[at] = stretch * w[at] || 0;
    zonalMeans[Math.floor(at / nlon)] += east[at] / nlon;
  }
  return { field: shown, east, north, zonalMeans };
}
