// The page is dark, or light with larger text for a projector. The style sheet has the same two themes.

import { tabulate } from "../../base/arrays.js";
import { COLOUR_MAPS } from "../../plot/colour-maps.js";

export type Palettes = Readonly<Record<"diverging" | "rising" | "water", readonly string[]>>;

export interface Theme {
  /** Red, green and blue of lines and labels, and of what lies behind them. */
  readonly ink: string;
  readonly paper: string;
  /** Of a label on a canvas, in pixels. */
  readonly textSize: number;
  readonly curves: Readonly<Record<"chosen" | "others" | "spectrum", string>>;
  /**
   * Zero is near the colour of the page, so that what happens stands out.
   * A section has its own scale, and so must not have the map's colours.
   */
  readonly palettes: Readonly<Record<"map" | "section", Palettes>>;
}

const DARK: Theme = {
  ink: "255 255 255",
  paper: "4 7 16",
  textSize: 11,
  curves: { chosen: "#f9a04d", others: "#5d6b8f", spectrum: "#6cc8f5" },
  palettes: {
    map: {
      diverging: ["#d9f6ff", "#6cc8f5", "#2f86d6", "#234a8f", "#182038", "#7a2c47", "#d1493f", "#f9a04d", "#fff1bf"],
      rising: tabulate(17, (i) => COLOUR_MAPS.inferno(0.12 + (0.85 * i) / 16)),
      water: ["#141b33", "#1d3a6b", "#1f6b96", "#2ba3a8", "#7fd6a9", "#f1f7c8"],
    },
    section: {
      diverging: ["#f0dcff", "#b583e8", "#6a3fa8", "#1c2226", "#1f7a45", "#5fc46b", "#dcf7c4"],
      rising: ["#10301f", "#17603a", "#2c9450", "#6cc46e", "#b9e8a8", "#f0fbe8"],
      water: ["#26262b", "#77777f", "#f2f2f5"],
    },
  },
};

const LIGHT: Theme = {
  ink: "10 16 32",
  paper: "255 255 255",
  textSize: 15,
  curves: { chosen: "#b4480a", others: "#8792ad", spectrum: "#1463b0" },
  palettes: {
    map: {
      diverging: ["#1450a0", "#3a88cc", "#9ccbe8", "#f6f5f0", "#f7b592", "#e0603f", "#b01224"],
      rising: ["#fffbd8", "#fee08b", "#fdae54", "#f2693a", "#cf2f4a", "#942a78"],
      water: ["#fbfbe6", "#cdebb9", "#7fcdbb", "#3fa9c9", "#2a72b8", "#3446a0"],
    },
    section: {
      diverging: ["#5e2a8c", "#9970c4", "#d3bfe6", "#f5f5f5", "#b5e0ab", "#55ab5e", "#146b33"],
      rising: ["#f0f9ee", "#c2e6bb", "#7cc67c", "#379e54", "#0b6b32"],
      water: ["#f7f7f7", "#adadb3", "#55555c"],
    },
  },
};

export function isLight(): boolean {
  return document.documentElement.classList.contains("light");
}

export function theme(): Theme {
  return isLight() ? LIGHT : DARK;
}

export function ink(opacity: number): string {
  return `rgb(${theme().ink} / ${opacity})`;
}

export function font(): string {
  return `${theme().textSize}px system-ui, sans-serif`;
}
