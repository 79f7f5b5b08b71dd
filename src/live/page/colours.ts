// A colour scale that follows a changing field without flicker.

import { ticks } from "d3-array";
import { extremes, tabulate } from "../../base/arrays.js";
import type { ShownField } from "../../base/fields.js";
import { rgba } from "../../plot/colour-maps.js";
import { capitalised, scaledLabels } from "../../plot/labels.js";
import { isSignedField, type ScaleStyle } from "../../plot/scale.js";
import { byId, create, setText } from "./dom.js";
import { type Theme, theme } from "./theme.js";

export const SHADES = 1024;

export interface Palette {
  /** RGBA, as a canvas has them. */
  readonly pixels: Uint32Array;
  readonly gradient: string;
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
    gradient: `linear-gradient(to right, ${colours.join()})`,
  };
}

const PALETTES = new Map<readonly string[], Palette>();

function paletteFor(kind: keyof Theme["palettes"]): Palette {
  const colours = theme().palettes[kind];
  const palette = PALETTES.get(colours) ?? paletteThrough(colours);
  PALETTES.set(colours, palette);
  return palette;
}

/** The shares of the way to a wider and to a narrower range that a frame goes. */
const EASING = { out: 0.5, in: 0.03 };

export class ColourScale {
  low = 0;
  high = 1;
  private kind: keyof Theme["palettes"] = "diverging";
  private isSet = false;

  get palette(): Palette {
    return paletteFor(this.kind);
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
    this.kind = kind;
    this.isSet = true;
  }

  drawBar({ description, units, factor }: ShownField): void {
    const [what, low, high] = [capitalised(description), factor * this.low, factor * this.high];
    const marks = this.high - this.low > 1e-25 ? ticks(low, high, 4) : [0];
    const scaled = scaledLabels(marks, units);
    byId("bar").style.background = this.palette.gradient;
    byId("marks").replaceChildren(
      ...marks.map((value, i) => {
        const mark = create("span", {}, scaled.labels[i]);
        mark.style.left = `${(100 * (value - low)) / (high - low)}%`;
        return mark;
      }),
    );
    setText("legend", scaled.units ? `${what}, ${scaled.units}` : what);
  }
}
