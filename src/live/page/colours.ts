// Colours for a dark page, and a scale that follows a changing field without flicker.

import { ticks } from "d3-array";
import { extremes, tabulate } from "../../base/arrays.js";
import type { ShownField } from "../../base/fields.js";
import { COLOUR_MAPS, rgba } from "../../plot/colour-maps.js";
import { capitalised, scaledLabels } from "../../plot/labels.js";
import { isSignedField, type ScaleStyle } from "../../plot/scale.js";
import { byId, create, setText } from "./dom.js";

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

/** Zero is dark, so that what happens glows. */
const DIVERGING = paletteThrough([
  "#d9f6ff",
  "#6cc8f5",
  "#2f86d6",
  "#234a8f",
  "#182038",
  "#7a2c47",
  "#d1493f",
  "#f9a04d",
  "#fff1bf",
]);
const RISING = paletteThrough(tabulate(17, (i) => COLOUR_MAPS.inferno(0.12 + (0.85 * i) / 16)));
const WET = paletteThrough(["#141b33", "#1d3a6b", "#1f6b96", "#2ba3a8", "#7fd6a9", "#f1f7c8"]);

/** The shares of the way to a wider and to a narrower range that a frame goes. */
const EASING = { out: 0.5, in: 0.03 };

export class ColourScale {
  low = 0;
  high = 1;
  palette = DIVERGING;
  private isSet = false;

  forget(): void {
    this.isSet = false;
  }

  follow(style: ScaleStyle, field: Float32Array): void {
    const [least, most] = extremes(field.some(Number.isNaN) ? field.filter(Number.isFinite) : field);
    const largest = Math.max(-least, most);
    const isSigned = isSignedField(style, least, most);
    const palette = isSigned ? DIVERGING : style.palette === "water" ? WET : RISING;
    // Round-off in a flat field must not fill the scale.
    const margin = Math.max(0, (1e-4 * largest || 1e-30) - (most - least)) / 2;
    const floor = least < 0 && !style.isNeverNegative ? least - margin : Math.max(0, least - margin);
    const [low, high] = isSigned ? [-(largest || 1e-30), largest || 1e-30] : [floor, most + margin];
    const ease = (from: number, to: number, isWider: boolean): number =>
      this.isSet && palette === this.palette ? from + (to - from) * (isWider ? EASING.out : EASING.in) : to;
    [this.low, this.high] = [ease(this.low, low, low < this.low), ease(this.high, high, high > this.high)];
    this.palette = palette;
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
