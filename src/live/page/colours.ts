// A colour scale that follows a changing field without flicker.

import { extremes, tabulate } from "../../base/arrays.js";
import { rgba } from "../../plot/colour-maps.js";
import { isSignedField, type ScaleStyle } from "../../plot/scale.js";
import { type Palettes, type Theme, theme } from "./theme.js";

export const SHADES = 1024;

export interface Palette {
  /** RGBA, as a canvas has them. */
  readonly pixels: Uint32Array;
  readonly colours: readonly string[];
}

function paletteThrough(colours: readonly string[]): Palette {
  const stops = colours.map(rgba);
  const bytes = tabulate(SHADES, (shade) => {
    const place = (shade / SHADES) * (stops.length - 1);
    const [low, high] = stops.slice(Math.floor(place));
    return low.map((part, i) => part + (high[i] - part) * (place % 1));
  });
  return {
    pixels: new Uint32Array(Uint8ClampedArray.from(bytes.flat()).buffer),
    colours,
  };
}

const PALETTES = new Map<readonly string[], Palette>();

function paletteFor(colours: readonly string[]): Palette {
  const palette = PALETTES.get(colours) ?? paletteThrough(colours);
  PALETTES.set(colours, palette);
  return palette;
}

/** The shares of the way to a wider and to a narrower range that a frame goes. */
const EASING = { out: 0.5, in: 0.03 };

export class ColourScale {
  low = 0;
  high = 1;
  /** The field's value, if it has the same everywhere. */
  uniform?: number;
  private kind: keyof Palettes = "diverging";
  private isSet = false;

  constructor(private readonly picture: keyof Theme["palettes"]) {}

  get palette(): Palette {
    return paletteFor(theme().palettes[this.picture][this.kind]);
  }

  forget(): void {
    this.isSet = false;
  }

  follow(style: ScaleStyle, field: Float32Array): void {
    const [least, most] = extremes(field.some(Number.isNaN) ? field.filter(Number.isFinite) : field);
    const largest = Math.max(-least, most);
    const isSigned = isSignedField(style, least, most);
    const kind = isSigned ? "diverging" : style.palette === "water" ? "water" : "rising";
    // Round-off in a flat field must not fill the scale.
    const margin = Math.max(0, (1e-4 * largest || 1e-30) - (most - least)) / 2;
    const floor = least < 0 && !style.isNeverNegative ? least - margin : Math.max(0, least - margin);
    const [low, high] = isSigned ? [-(largest || 1e-30), largest || 1e-30] : [floor, most + margin];
    const ease = (from: number, to: number, isWider: boolean): number =>
      this.isSet && kind === this.kind ? from + (to - from) * (isWider ? EASING.out : EASING.in) : to;
    [this.low, this.high] = [ease(this.low, low, low < this.low), ease(this.high, high, high > this.high)];
    this.uniform = least === most ? least : undefined;
    this.kind = kind;
    this.isSet = true;
  }
}
