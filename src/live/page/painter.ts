// Paints a field through the camera. A smooth raster is made for each frame, and the pixels' places in it for each view.

import type { Pair } from "../../plot/frame.js";
import type { Camera } from "./camera.js";
import { type ColourScale, SHADES } from "./colours.js";

/** More pixels would cost more than they show of a smooth field. */
const MOST_PIXELS = 700_000;
const RASTER = { least: 512, most: 1024 };

export interface GridSize {
  readonly nlon: number;
  readonly nlat: number;
  readonly flat?: object;
}

/** RGBA, as a canvas has it. */
const LAND = 0xff4a5a63;

/** The place of a latitude among the Gaussian ones, which are even to a hundredth of their spacing. */
export function lineAt(lat: number, nlat: number): number {
  return (0.5 - lat / Math.PI) * (nlat + 0.5) - 0.75;
}

/** Catmull and Rom's weights for the four nodes around a place. */
function cubicWeights(place: number): [number, number, number, number] {
  const t = place - Math.floor(place);
  const s = 1 - t;
  return [-0.5 * t * s * s, s + t * s * (1 - 1.5 * t), t + t * s * (1 - 1.5 * s), -0.5 * t * t * s];
}

export class Painter {
  private image = new ImageData(1, 1);
  /** For each pixel that shows the sphere: its index, the raster's point above and left of it, and its offsets from that. */
  private pixels = new Int32Array();
  private corners = new Int32Array();
  private offsets = new Float32Array();
  private columns = RASTER.least;
  private raster = new Float32Array();
  private lines = new Float32Array();
  private isLand = new Uint8Array();

  constructor(private readonly canvas: HTMLCanvasElement) {}

  aim(camera: Camera, { nlon, nlat, flat }: GridSize): void {
    const { canvas } = this;
    const ratio = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (camera.width * camera.height)));
    const [width, height] = [camera.width, camera.height].map((length) => Math.max(1, Math.round(length * ratio)));
    if (width !== this.image.width || height !== this.image.height) {
      [canvas.width, canvas.height] = [width, height];
      this.image = new ImageData(width, height);
      [this.corners, this.offsets] = [new Int32Array(width * height), new Float32Array(2 * width * height)];
    }
    this.image.data.fill(0);
    const columns = flat ? nlon + 1 : Math.max(RASTER.least, Math.min(RASTER.most, 2 * nlon));
    const placeOf = (point: Pair): Pair => {
      if (flat) return [camera.sharesOf(point)[0] * nlon + 0.5, (1 - camera.sharesOf(point)[1]) * nlat + 0.5];
      const turns = point[0] / (2 * Math.PI);
      return [(turns - Math.floor(turns)) * (columns - 1e-6), (0.5 - point[1] / Math.PI) * (columns / 2 - 1e-6)];
    };
    const [pixels, { corners, offsets }] = [new Int32Array(width * height), this];
    let count = 0;
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      const point = camera.toSphere(((pixel % width) + 0.5) / ratio, (Math.floor(pixel / width) + 0.5) / ratio, 1);
      if (!point) continue;
      const [x, y] = placeOf(point);
      pixels[count] = pixel;
      corners[count] = Math.floor(y) * (columns + 1) + Math.floor(x);
      offsets[2 * count] = x - Math.floor(x);
      offsets[2 * count++ + 1] = y - Math.floor(y);
    }
    this.pixels = pixels.subarray(0, count);
    this.columns = columns;
  }

  paint(field: Float32Array, shape: GridSize, scale: ColourScale): void {
    if (shape.flat) this.border(field, shape, scale);
    else this.smooth(field, shape, scale);
    const { pixels, corners, offsets, raster, image } = this;
    const [out, colours, stride] = [new Uint32Array(image.data.buffer), scale.palette.pixels, this.columns + 1];
    for (let i = 0; i < pixels.length; i++) {
      const corner = corners[i];
      const across = offsets[2 * i];
      const upper = raster[corner] + across * (raster[corner + 1] - raster[corner]);
      const lower = raster[corner + stride] + across * (raster[corner + stride + 1] - raster[corner + stride]);
      out[pixels[i]] = colours[(upper + offsets[2 * i + 1] * (lower - upper)) | 0];
    }
    for (let i = 0; shape.flat && i < pixels.length; i++) {
      const nearest = corners[i] + Math.round(offsets[2 * i]) + stride * Math.round(offsets[2 * i + 1]);
      if (this.isLand[nearest]) out[pixels[i]] = LAND;
    }
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
  }

  /** Fills the raster with a flat domain's shades and a rim. A cell on land takes the shade of the sea beside it. */
  private border(field: Float32Array, { nlon, nlat }: GridSize, { low, high }: ColourScale): void {
    const size = (nlon + 2) * (nlat + 2);
    if (this.isLand.length !== size || this.raster.length !== size)
      [this.raster, this.isLand] = [new Float32Array(size), new Uint8Array(size)];
    const at = (i: number, j: number): number =>
      field[Math.max(0, Math.min(nlat - 1, j)) * nlon + Math.max(0, Math.min(nlon - 1, i))];
    for (let j = -1, place = 0; j <= nlat; j++) {
      for (let i = -1; i <= nlon; i++, place++) {
        let value = at(i, j);
        this.isLand[place] = Number(Number.isNaN(value));
        for (let n = 0; n < 9 && Number.isNaN(value); n++) value = at(i + (n % 3) - 1, j + Math.floor(n / 3) - 1);
        this.raster[place] = Math.max(0.5, Math.min(SHADES - 0.5, (SHADES * (value - low)) / (high - low) || 0));
      }
    }
  }

  /** Fills the raster with shades, from pole to pole and once round with both ends. */
  private smooth(field: Float32Array, { nlon, nlat }: GridSize, { low, high }: ColourScale): void {
    const { columns } = this;
    const [stride, rows] = [columns + 1, columns / 2 + 1];
    if (this.raster.length !== stride * rows) this.raster = new Float32Array(stride * rows);
    if (this.lines.length !== stride * (nlat + 4)) this.lines = new Float32Array(stride * (nlat + 4));
    const { raster, lines } = this;
    const perUnit = SHADES / (high - low);
    for (let x = 0; x <= columns; x++) {
      const place = (x * nlon) / columns;
      const [a, b, c, d] = cubicWeights(place);
      for (let line = -2; line < nlat + 2; line++) {
        // Two lines beyond each pole come from the other side of it.
        const mirrored = line < 0 ? -1 - line : Math.min(line, 2 * nlat - 1 - line);
        const i = Math.floor(place) + nlon + (mirrored === line ? 0 : nlon / 2);
        const start = mirrored * nlon;
        const west = a * field[start + ((i - 1) % nlon)] + b * field[start + (i % nlon)];
        const east = c * field[start + ((i + 1) % nlon)] + d * field[start + ((i + 2) % nlon)];
        lines[(line + 2) * stride + x] = (west + east - low) * perUnit;
      }
    }
    for (let y = 0; y < rows; y++) {
      const place = Math.max(-0.5, Math.min(nlat - 0.5, lineAt(Math.PI * (0.5 - y / (rows - 1)), nlat)));
      const [a, b, c, d] = cubicWeights(place);
      for (let x = 0, at = (Math.floor(place) + 1) * stride; x < stride; x++, at++) {
        const shade = a * lines[at] + b * lines[at + stride] + c * lines[at + 2 * stride] + d * lines[at + 3 * stride];
        raster[y * stride + x] = Math.max(0.5, Math.min(SHADES - 0.5, shade));
      }
    }
  }
}
