// What lies over the field: meridians, parallels, coasts and mountains, and the shade that makes a globe round;
// or a flat domain's edges and the mountains of its floor.

import { range } from "d3-array";
import { nearestIndex } from "../../base/arrays.js";
import type { FlatDomain, Outline } from "../../engine/page.js";
import { DEGREE } from "../../grid/grid.js";
import type { Pair } from "../../plot/frame.js";
import { latitudeLabel, longitudeLabel } from "../../plot/labels.js";
import type { Camera } from "./camera.js";
import { Lettering } from "./lettering.js";
import { cellRuler, drawRulers, fittedAxis } from "./rulers.js";
import { ink, theme } from "./theme.js";

/** Where a point of an outline is on the screen, unless it is hidden. */
type ScreenPlace = (a: number, b: number) => Pair | undefined;

function trace(pen: CanvasRenderingContext2D, camera: Camera, place: ScreenPlace, points: Outline["points"]): void {
  let last: Pair | undefined;
  for (const [a, b] of points) {
    const point = place(a, b);
    if (point && last && Math.abs(point[0] - last[0]) < camera.scale) pen.lineTo(...point);
    else if (point) pen.moveTo(...point);
    last = point;
  }
}

function shadeGlobe(pen: CanvasRenderingContext2D, { width, height, scale }: Camera): void {
  const [x, y, halo, { paper }] = [width / 2, height / 2, 1.06, theme()];
  const shade = pen.createRadialGradient(x, y, 0, x, y, halo * scale);
  // The ring just outside the limb hides the field's ragged last pixels.
  const stops: [number, string][] = [
    [0.6, `rgb(${paper} / 0)`],
    [0.88, `rgb(${paper} / 0.16)`],
    [1 - 2 / scale, `rgb(${paper} / 0.5)`],
    [1, "rgb(44 66 112)"],
    [1 + 2.5 / scale, "rgb(27 41 74)"],
    [1.025, "rgb(27 41 74 / 0.4)"],
    [halo, "rgb(27 41 74 / 0)"],
  ];
  for (const [radius, colour] of stops) shade.addColorStop(Math.max(0, Math.min(1, radius / halo)), colour);
  pen.fillStyle = shade;
  pen.fillRect(0, 0, width, height);
}

const PARALLELS = range(-60, 61, 30);
const MERIDIANS = range(0, 360, 30);

/** The parallels along the middle meridian, and the meridians along a parallel on the equator's side of the middle. */
function drawLabels(pen: CanvasRenderingContext2D, camera: Camera): void {
  const [{ textSize }, { width, height }, lettering] = [theme(), camera, new Lettering(pen, true)];
  const label = (text: string, lon: number, lat: number, down: number): void => {
    const place = camera.toScreen(lon, lat);
    if (place && camera.toSphere(...place, -2 * textSize))
      lettering.label(text, place[0], place[1] + down * textSize, "centre");
  };
  const [middleLon = 0, middleLat = 0] = camera.toSphere(width / 2, height / 2) ?? [];
  const nearby = middleLat - Math.sign(middleLat) * Math.min(Math.abs(middleLat), height / (4 * camera.scale));
  const parallel = PARALLELS[nearestIndex(PARALLELS, nearby / DEGREE)] * DEGREE;
  for (const lat of PARALLELS) if (lat !== 0) label(latitudeLabel(lat), middleLon, lat * DEGREE, -0.7);
  for (const lon of MERIDIANS) label(longitudeLabel(lon), lon * DEGREE, parallel, 0.8);
}

const STYLES = {
  mountain: { opacity: 0.8, lineWidth: 1.3, dashes: [4, 3] },
  coast: { opacity: 0.9, lineWidth: 1.6, dashes: [] },
  graticule: { opacity: 0.15, lineWidth: 1, dashes: [] },
};

function drawLines(
  pen: CanvasRenderingContext2D,
  camera: Camera,
  place: ScreenPlace,
  outlines: readonly Outline[],
  graticule: readonly Outline["points"][] = [],
): void {
  const linesOf = (isCoast: boolean) => outlines.filter((each) => each.isCoast === isCoast).map(({ points }) => points);
  for (const [lines, { opacity, lineWidth, dashes }] of [
    [linesOf(false), STYLES.mountain],
    [linesOf(true), STYLES.coast],
    [graticule, STYLES.graticule],
  ] as const) {
    pen.beginPath();
    for (const line of lines) trace(pen, camera, place, line);
    pen.setLineDash(dashes);
    Object.assign(pen, { strokeStyle: ink(opacity), lineWidth }).stroke();
  }
}

export function drawGraticule(pen: CanvasRenderingContext2D, camera: Camera, outlines: readonly Outline[]): void {
  const circles = PARALLELS.map((lat) => range(0, 361).map((lon): Pair => [lon, lat]));
  const meridians = MERIDIANS.map((lon) => range(-80, 81).map((lat): Pair => [lon, lat]));
  const place: ScreenPlace = (lon, lat) => camera.toScreen(lon * DEGREE, lat * DEGREE);
  drawLines(pen, camera, place, outlines, [...circles, ...meridians]);
  if (camera.isGlobe) shadeGlobe(pen, camera);
  pen.setLineDash([]);
  drawLabels(pen, camera);
}

export function drawEdges(
  pen: CanvasRenderingContext2D,
  camera: Camera,
  { across, up }: FlatDomain,
  outlines: readonly Outline[],
): void {
  const at = (x: number, y: number): Pair => camera.toScreen(...camera.pointAt(x, y)) ?? [0, 0];
  const { area, scale, centre } = camera;
  pen.save();
  pen.rect(area.x, area.y, area.width, area.height);
  pen.clip();
  drawLines(pen, camera, at, outlines);
  pen.restore();
  const [lon = 0, lat = 0] = camera.toSphere(...centre) ?? [];
  const [[west, south], [east, north]] = [-0.5, 0.5].map((side) =>
    camera
      .sharesOf([lon + (side * area.width) / scale, lat + (side * area.height) / scale])
      .map((share) => Math.max(0, Math.min(1, Number(share.toFixed(9))))),
  );
  const horizontal = fittedAxis(cellRuler(across, west, east), "across", area.width);
  drawRulers(pen, area, horizontal, fittedAxis(cellRuler(up, south, north), "up", area.height));
}
