// What lies over the field: meridians, parallels, and on a globe the shade that makes it round; or a flat domain's edges.

import { range } from "d3-array";
import type { FlatDomain } from "../../engine/page.js";
import { DEGREE } from "../../grid/grid.js";
import type { Pair } from "../../plot/frame.js";
import { latitudeLabel } from "../../plot/labels.js";
import type { Camera } from "./camera.js";

function trace(pen: CanvasRenderingContext2D, camera: Camera, degrees: readonly Pair[]): void {
  let last: Pair | undefined;
  for (const [lon, lat] of degrees) {
    const point = camera.toScreen(lon * DEGREE, lat * DEGREE);
    if (point && last && Math.abs(point[0] - last[0]) < camera.scale) pen.lineTo(...point);
    else if (point) pen.moveTo(...point);
    last = point;
  }
}

function shadeGlobe(pen: CanvasRenderingContext2D, { width, height, scale }: Camera): void {
  const [x, y, halo] = [width / 2, height / 2, 1.06];
  const shade = pen.createRadialGradient(x, y, 0, x, y, halo * scale);
  // The ring just outside the limb hides the field's ragged last pixels.
  const stops: [number, string][] = [
    [0.6, "rgb(4 7 16 / 0)"],
    [0.88, "rgb(4 7 16 / 0.16)"],
    [1 - 2 / scale, "rgb(4 7 16 / 0.5)"],
    [1, "rgb(44 66 112)"],
    [1 + 2.5 / scale, "rgb(27 41 74)"],
    [1.025, "rgb(27 41 74 / 0.4)"],
    [halo, "rgb(27 41 74 / 0)"],
  ];
  for (const [radius, colour] of stops) shade.addColorStop(Math.max(0, Math.min(1, radius / halo)), colour);
  pen.fillStyle = shade;
  pen.fillRect(0, 0, width, height);
}

export function drawGraticule(pen: CanvasRenderingContext2D, camera: Camera): void {
  const parallels = range(-60, 61, 30);
  pen.beginPath();
  const circles = parallels.map((lat) => range(0, 361).map((lon): Pair => [lon, lat]));
  const meridians = range(0, 360, 30).map((lon) => range(-80, 81).map((lat): Pair => [lon, lat]));
  for (const line of [...circles, ...meridians]) trace(pen, camera, line);
  pen.strokeStyle = "rgb(255 255 255 / 0.13)";
  pen.stroke();
  if (camera.isGlobe) shadeGlobe(pen, camera);
  const [middle = 0] = camera.toSphere(camera.width / 2, camera.height / 2) ?? [];
  pen.fillStyle = "rgb(255 255 255 / 0.6)";
  pen.font = "11px system-ui, sans-serif";
  for (const lat of parallels) {
    const place = camera.toScreen(middle, lat * DEGREE);
    if (place && camera.toSphere(...place, -16)) pen.fillText(latitudeLabel(lat), place[0] + 4, place[1] - 4);
  }
}

export function drawEdges(pen: CanvasRenderingContext2D, camera: Camera, { across, up }: FlatDomain): void {
  const at = (x: number, y: number): Pair => camera.toScreen(...camera.pointAt(x, y)) ?? [0, 0];
  const [[left, bottom], [right, top]] = [at(0, 0), at(1, 1)];
  Object.assign(pen, {
    strokeStyle: "rgb(255 255 255 / 0.3)",
    fillStyle: "rgb(255 255 255 / 0.6)",
    font: "11px system-ui, sans-serif",
  });
  pen.strokeRect(left, top, right - left, bottom - top);
  pen.textAlign = "center";
  for (const { value, text } of across.ticks) pen.fillText(text, at(value, 0)[0], bottom + 13);
  pen.fillText(across.title, (left + right) / 2, bottom + 26);
  pen.textAlign = "right";
  for (const { value, text } of up.ticks) pen.fillText(text, left - 5, at(0, value)[1] + 4);
}
