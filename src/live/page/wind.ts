// The wind, as drifting specks or as arrows.

import type { Pair } from "../../plot/frame.js";
import type { LiveFrame } from "../protocol.js";
import type { Camera } from "./camera.js";
import { type GridSize, lineAt } from "./painter.js";
import { ink } from "./theme.js";

const PIXELS_PER_SPECK = 260;
const MOST_SPECKS = 3000;
/** In frames. */
const LONGEST_LIFE = 70;
/** Of the fastest wind: the pixels that a speck goes in a frame, and the length of an arrow. */
const FASTEST = { speck: 3, arrow: 34 };
const ARROW_SPACING = 26;

interface Speck {
  lon: number;
  lat: number;
  life: number;
}

export class Wind {
  /** m/s. Lengths are in proportion to it. */
  fastest = 0;
  private specks: Speck[] = [];
  private frame?: LiveFrame;
  private shape: GridSize = { nlon: 1, nlat: 1 };

  constructor(private readonly camera: Camera) {}

  take(frame: LiveFrame, shape: GridSize, calm: number): void {
    const { east: u, north: v } = frame;
    let most = 0;
    for (let i = 0; i < u.length; i++) most = Math.max(most, u[i] * u[i] + v[i] * v[i]);
    // A flow that is next to none should look so.
    this.fastest = Math.max(calm, Math.sqrt(most));
    [this.frame, this.shape] = [frame, shape];
  }

  /** Moves each speck on, and lets its trail fade. */
  drift(pen: CanvasRenderingContext2D): void {
    const { camera } = this;
    const { width, height } = camera;
    const count = Math.min(MOST_SPECKS, Math.round((width * height) / PIXELS_PER_SPECK));
    if (this.specks.length !== count) this.specks = Array.from({ length: count }, () => ({ lon: 0, lat: 0, life: 0 }));
    pen.globalCompositeOperation = "destination-out";
    pen.fillStyle = "rgb(0 0 0 / 0.11)";
    pen.fillRect(0, 0, width, height);
    pen.globalCompositeOperation = "source-over";
    pen.beginPath();
    for (const speck of this.specks) {
      if (speck.life-- <= 0) {
        const birthplace = camera.toSphere(Math.random() * width, Math.random() * height);
        if (birthplace) [speck.lon, speck.lat, speck.life] = [...birthplace, LONGEST_LIFE * Math.random()];
        continue;
      }
      const from = camera.toScreen(speck.lon, speck.lat);
      [speck.lon, speck.lat] = this.carried(speck.lon, speck.lat, FASTEST.speck);
      const to = camera.toScreen(speck.lon, speck.lat);
      if (from && to && Math.abs(to[0] - from[0]) < width / 4 && Math.abs(speck.lat) < 1.56 && camera.toSphere(...to)) {
        pen.moveTo(...from);
        pen.lineTo(...to);
      } else speck.life = 0;
    }
    this.stroke(pen, 0.5);
  }

  drawArrows(pen: CanvasRenderingContext2D): void {
    const { camera } = this;
    pen.clearRect(0, 0, camera.width, camera.height);
    pen.beginPath();
    for (let y = ARROW_SPACING / 2; y < camera.height; y += ARROW_SPACING) {
      for (let x = ARROW_SPACING / 2; x < camera.width; x += ARROW_SPACING) {
        const point = camera.toSphere(x, y, -8);
        const ahead = point && camera.toScreen(...this.carried(...point, 0.1));
        if (!ahead || Math.abs(ahead[0] - x) > camera.width / 4) continue;
        const [dx, dy] = [ahead[0] - x, ahead[1] - y].map((part) => 5 * FASTEST.arrow * part);
        const head = Math.min(0.7, 4.5 / Math.hypot(dx, dy));
        pen.moveTo(x - dx, y - dy);
        pen.lineTo(x + dx, y + dy);
        for (const side of [-0.55, 0.55]) {
          pen.moveTo(x + dx, y + dy);
          pen.lineTo(x + dx - head * (dx + side * dy), y + dy - head * (dy - side * dx));
        }
      }
    }
    this.stroke(pen, 0.85);
  }

  private stroke(pen: CanvasRenderingContext2D, opacity: number): void {
    pen.strokeStyle = ink(opacity);
    pen.lineWidth = 1;
    pen.stroke();
  }

  /** Where the wind takes a point while the fastest goes that many pixels. */
  private carried(lon: number, lat: number, pixels: number): Pair {
    if (!this.frame) return [lon, lat];
    const { nlon, nlat, flat } = this.shape;
    const [across, up] = this.camera.sharesOf([lon, lat]);
    const x = flat
      ? Math.max(0, Math.min(nlon - 1.001, across * nlon - 0.5))
      : (lon / (2 * Math.PI) - Math.floor(lon / (2 * Math.PI))) * nlon;
    const y = Math.max(0, Math.min(nlat - 1.001, flat ? (1 - up) * nlat - 0.5 : lineAt(lat, nlat)));
    const [west, east, north] = [Math.floor(x) % nlon, (Math.floor(x) + 1) % nlon, Math.floor(y) * nlon];
    const along = (values: Float32Array, line: number): number =>
      values[line + west] + (x % 1) * (values[line + east] - values[line + west]);
    const reach = pixels / (this.fastest * this.camera.scale);
    const step = (values: Float32Array): number =>
      reach * ((1 - (y % 1)) * along(values, north) + (y % 1) * along(values, north + nlon));
    return [lon + step(this.frame.east) / (flat ? 1 : Math.cos(lat)), lat + step(this.frame.north)];
  }
}
