import { geoAzimuthalEquidistant, geoGraticule, geoOrthographic, geoPath } from "d3-geo";
import { DEGREE, greatCircle } from "../grid/grid.js";
import type { Lattice } from "../grid/lattice.js";
import { degreeAxis, drawAxes, valueAlong } from "./axes.js";
import { drawContours, type Shading } from "./contours.js";
import { latitudeLabel, longitudeLabel } from "./labels.js";
import { BAR_ROOM, drawColourBar } from "./scale.js";
import { element, type Heading, label, picture, round, TOP } from "./svg.js";

export const PROJECTIONS = ["lonlat", "orthographic", "polar"] as const;

/** In degrees. */
export interface MapView {
  readonly projection: (typeof PROJECTIONS)[number];
  readonly centre?: readonly number[];
  /** West, east, south, north. */
  readonly region?: readonly number[];
}

const GLOBE = 560;

/** Finer samples for a grid that has finer detail. */
function cellFor(field: Lattice): number {
  return field.values.length > 256 * 128 ? 1 : 2;
}

function drawRectangle(
  field: Lattice,
  { region = [-180, 180, -90, 90] }: MapView,
  shading: Shading,
  heading: Heading,
): string {
  const [west, given, south, north] = region;
  const east = given > west ? given : given + 360;
  const pixelsPerDegree = Math.min(760 / (east - west), 520 / (north - south));
  const box = {
    x: 78,
    y: TOP,
    width: Math.max(300, pixelsPerDegree * (east - west)),
    height: Math.max(150, pixelsPerDegree * (north - south)),
  };
  const lons = degreeAxis("Longitude", west, east, longitudeLabel);
  const lats = degreeAxis("Latitude", south, north, latitudeLabel);
  const sample = (x: number, y: number): number =>
    field.at(valueAlong(lons, x) * DEGREE, valueAlong(lats, 1 - y) * DEGREE);
  const { svg, scale } = drawContours(box, sample, shading, cellFor(field));
  return picture(
    box.x + box.width + BAR_ROOM,
    TOP + box.height + 50,
    heading,
    svg + drawAxes(box, lons, lats) + drawColourBar(box, scale, shading.units),
  );
}

function drawGlobe(field: Lattice, view: MapView, shading: Shading, heading: Heading): string {
  const polar = view.projection === "polar";
  const [lon, lat] = view.centre ?? [0, 30];
  const pole = lat < 0 ? -90 : 90;
  const box = { x: 56, y: TOP + 20, width: GLOBE, height: GLOBE };
  const [cx, cy, r] = [box.x + GLOBE / 2, box.y + GLOBE / 2, GLOBE / 2];
  const projection = (polar ? geoAzimuthalEquidistant().scale(r / (Math.PI / 2)) : geoOrthographic().scale(r))
    .rotate([-lon, polar ? -pole : -lat])
    .clipAngle(90)
    .translate([cx, cy]);
  const sample = (x: number, y: number): number => {
    // A point beyond the disc takes the value at its edge.
    const shrink = 0.9999 / Math.max(0.9999, Math.hypot(2 * x - 1, 2 * y - 1));
    const [east, north] = projection.invert?.([cx + r * shrink * (2 * x - 1), cy + r * shrink * (2 * y - 1)]) ?? [0, 0];
    return field.at(east * DEGREE, north * DEGREE);
  };
  const { svg, scale } = drawContours(box, sample, shading, 1.5 * Math.sqrt(cellFor(field) / 2));
  const disc = `M${cx - r},${cy}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0Z`;
  const mask = element("path", {
    d: `M${box.x - 1},${box.y - 1}h${GLOBE + 2}v${GLOBE + 2}h${-GLOBE - 2}Z${disc}`,
    fill: "white",
    "fill-rule": "evenodd",
  });
  const grid = geoPath(projection).digits(1)(geoGraticule().step([30, 30])()) ?? "";
  const lines =
    element("path", { d: grid, fill: "none", stroke: "#666", "stroke-width": 0.4 }) +
    element("path", { d: disc, fill: "none", stroke: "black" });

  const placed = (east: number, north: number, text: string, outward = 1): string => {
    const [x, y] = projection([east, north]) ?? [0, 0];
    return label(
      round(cx + (x - cx) * (1 + 1.6 * (outward - 1))),
      round(cy + (y - cy) * outward + 4),
      text,
      "middle",
      11,
    );
  };
  const meridians = [0, 30, 60, 90, 120, 150, 180, 210, 240, 270, 300, 330];
  const facing = (east: number, north: number): boolean =>
    greatCircle(east * DEGREE, north * DEGREE, lon * DEGREE, lat * DEGREE) < 65 * DEGREE;
  const labels = polar
    ? [
        ...meridians.map((east) => placed(east, 0, longitudeLabel(east), 1.045)),
        ...[30, 60].map((north) => placed(lon + 15, (north * pole) / 90, latitudeLabel((north * pole) / 90))),
      ]
    : [
        ...meridians.filter((east) => facing(east, 0)).map((east) => placed(east, 0, longitudeLabel(east))),
        ...[-60, -30, 30, 60]
          .filter((north) => facing(lon + 15, north))
          .map((north) => placed(lon + 15, north, latitudeLabel(north))),
      ];
  const bar = drawColourBar({ ...box, width: GLOBE + 26 }, scale, shading.units);
  return picture(
    box.x + GLOBE + 26 + BAR_ROOM,
    box.y + GLOBE + 30,
    heading,
    svg + mask + lines + labels.join("") + bar,
  );
}

export function drawMap(field: Lattice, view: MapView, shading: Shading, heading: Heading): string {
  return (view.projection === "lonlat" ? drawRectangle : drawGlobe)(field, view, shading, heading);
}
