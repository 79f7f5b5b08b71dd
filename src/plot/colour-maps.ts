import * as d3 from "d3-scale-chromatic";

type ColourMap = (fraction: number) => string;

function reversed(map: ColourMap): ColourMap {
  return (fraction) => map(1 - fraction);
}

/** Under matplotlib's names, in lower case. */
const FORWARD: Readonly<Record<string, ColourMap>> = {
  viridis: d3.interpolateViridis,
  plasma: d3.interpolatePlasma,
  inferno: d3.interpolateInferno,
  magma: d3.interpolateMagma,
  cividis: d3.interpolateCividis,
  turbo: d3.interpolateTurbo,
  greys: d3.interpolateGreys,
  blues: d3.interpolateBlues,
  reds: d3.interpolateReds,
  ylgnbu: d3.interpolateYlGnBu,
  ylorrd: d3.interpolateYlOrRd,
  rdbu: d3.interpolateRdBu,
  rdylbu: d3.interpolateRdYlBu,
  brbg: d3.interpolateBrBG,
  spectral: d3.interpolateSpectral,
};

export const COLOUR_MAPS: Readonly<Record<string, ColourMap>> = {
  ...FORWARD,
  ...Object.fromEntries(Object.entries(FORWARD).map(([name, map]) => [`${name}_r`, reversed(map)])),
};

export function rgba(colour: string): number[] {
  const parts = colour.startsWith("#")
    ? colour.match(/\w\w/g)?.map((hex) => Number.parseInt(hex, 16))
    : colour.match(/\d+/g)?.map(Number);
  return [...(parts ?? []), 255];
}

/** Mixed with white, so that black lines show on the darkest colours. */
export function paled(colour: string): string {
  return `rgb(${rgba(colour)
    .slice(0, 3)
    .map((part) => Math.round(255 - 0.72 * (255 - part)))
    .join(", ")})`;
}
