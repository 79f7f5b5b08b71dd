// Where the sphere's points lie on the screen, as a globe or a map. Angles are in radians, and places in CSS pixels.
// A flat domain is a map of another width, which does not wrap round.

import type { Pair } from "../../plot/frame.js";
import type { Box } from "../../plot/svg.js";

const TURN = 2 * Math.PI;
const MOST_ZOOM = 8;
/** Of the stage, for the whole globe. */
const GLOBE_SHARE = 0.47;

export type Margins = Readonly<Record<"left" | "right" | "top" | "bottom", number>>;

const NO_MARGINS: Margins = { left: 0, right: 0, top: 0, bottom: 0 };

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

export class Camera {
  /** The user's choice, which a flat domain overrides. */
  prefersGlobe = true;
  /** Of a flat domain: its width over its height. */
  aspect?: number;
  /** Whether it is still to be turned to where something happens. Any turn of the view settles that. */
  isSeeking = false;
  width = 1;
  height = 1;
  /** What a flat domain leaves free for its axes, however far it is zoomed. */
  margins = NO_MARGINS;
  /** The part of the stage that shows the sphere or the domain. */
  area: Box = { x: 0, y: 0, width: 1, height: 1 };
  /** Pixels for a radian in the middle. */
  scale = 1;
  private lon = 0;
  private lat = 0;
  private zoom = 1;
  /** The latitude in the middle of the stage, with its sine and cosine. A map never leaves an edge bare to centre it. */
  private middle = { lat: 0, sine: 0, cosine: 1 };

  constructor(private readonly onChange: () => void) {}

  get isGlobe(): boolean {
    return this.prefersGlobe && !this.aspect;
  }

  get centre(): Pair {
    const { x, y, width, height } = this.area;
    return [x + width / 2, y + height / 2];
  }

  /** The width of the map. */
  private get span(): number {
    return this.aspect ? this.aspect * Math.PI : TURN;
  }

  /** A point of a flat domain as shares of its sides, from the south-west; and back. */
  sharesOf([lon, lat]: Pair): Pair {
    return [0.5 + lon / this.span, 0.5 + lat / Math.PI];
  }

  pointAt(across: number, up: number): Pair {
    return [(across - 0.5) * this.span, (up - 0.5) * Math.PI];
  }

  aim(lon: number, lat: number, zoom = this.zoom): void {
    const [{ isGlobe }, { left, right, top, bottom }] = [this, this.aspect ? this.margins : NO_MARGINS];
    const [width, height] = [this.width - left - right, this.height - top - bottom].map((room) => Math.max(1, room));
    this.zoom = Math.max(1, Math.min(MOST_ZOOM, zoom));
    const filling = Math.min(width / this.span, height / Math.PI);
    this.scale = this.zoom * (isGlobe ? GLOBE_SHARE * Math.min(width, height) : filling);
    const [across, down] = this.aspect
      ? [Math.min(width, this.scale * this.span), Math.min(height, this.scale * Math.PI)]
      : [width, height];
    this.area = { x: left + (width - across) / 2, y: top + (height - down) / 2, width: across, height: down };
    this.lon = this.aspect ? clamp(lon, Math.max(0, (this.span - width / this.scale) / 2)) : lon;
    this.lat = clamp(lat, Math.PI / 2);
    const middle = isGlobe ? this.lat : clamp(lat, Math.max(0, (Math.PI - height / this.scale) / 2));
    this.middle = { lat: middle, sine: Math.sin(middle), cosine: Math.cos(middle) };
    this.onChange();
  }

  reshape(shape: Partial<Pick<Camera, "prefersGlobe" | "aspect" | "width" | "height" | "margins">>): void {
    Object.assign(this, shape);
    this.aim(this.lon, this.lat);
  }

  drag(right: number, down: number): void {
    this.isSeeking = false;
    this.aim(this.lon - right / this.scale, this.middle.lat + down / this.scale);
  }

  magnify(factor: number): void {
    this.aim(this.lon, this.lat, this.zoom * factor);
  }

  /** Nothing beside the globe or the map. A margin in pixels counts as their edge. */
  toSphere(x: number, y: number, margin = 0): Pair | undefined {
    const { area, scale } = this;
    const [right, up] = [x - area.x - area.width / 2, area.y + area.height / 2 - y];
    const [east, north] = [right / scale, up / scale];
    const { lat, sine, cosine } = this.middle;
    if (!this.isGlobe) {
      const isInside = this.aspect
        ? Math.abs(right) < area.width / 2 && Math.abs(up) < area.height / 2
        : Math.abs(east) <= Math.PI && Math.abs(lat + north) <= Math.PI / 2;
      return isInside ? [this.lon + east, lat + north] : undefined;
    }
    const squared = east * east + north * north;
    if (squared > (1 + margin / this.scale) ** 2) return undefined;
    const near = Math.sqrt(Math.max(0, 1 - squared));
    return [
      this.lon + Math.atan2(east, near * cosine - north * sine),
      Math.asin(clamp(near * sine + north * cosine, 1)),
    ];
  }

  /** Nothing on the far side. */
  toScreen(lon: number, lat: number): Pair | undefined {
    const { area, scale } = this;
    const [x, y] = [area.x + area.width / 2, area.y + area.height / 2];
    const east = lon - this.lon - (this.aspect ? 0 : TURN * Math.round((lon - this.lon) / TURN));
    if (!this.isGlobe) return [x + scale * east, y - scale * (lat - this.middle.lat)];
    const { sine, cosine } = this.middle;
    const [up, out] = [Math.sin(lat), Math.cos(lat)];
    const forward = out * Math.cos(east);
    if (up * sine + forward * cosine < 0) return undefined;
    return [x + scale * out * Math.sin(east), y - scale * (up * cosine - forward * sine)];
  }
}
