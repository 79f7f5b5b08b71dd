// Each kind of picture, from a job's files to SVG.

import { series, spectra } from "./curve-pictures.js";
import { drawFigure, drawFilm, type Figure } from "./figure.js";
import { mapFigure } from "./map-pictures.js";
import type { Choices, Results } from "./results.js";
import { meanVariable, sectionFigure, zonalVariable } from "./section-pictures.js";
import { hovmoller, latitudeTime } from "./time-pictures.js";

interface PictureKind {
  /** Besides the variable and the title. */
  readonly takes: readonly (keyof Choices)[];
  draw(results: Results, choices: Choices): string;
  /** A picture for each day, all on one scale. */
  film(results: Results, choices: Choices): Iterable<string>;
}

function kind(
  build: (results: Results, choices: Choices) => Figure | string,
  takes: PictureKind["takes"],
): PictureKind {
  return {
    takes,
    draw(results, choices) {
      const built = build(results, choices);
      return typeof built === "string" ? built : drawFigure(built);
    },
    film(results, choices) {
      const built = build(results, { ...choices, isFilm: true });
      return typeof built === "string" ? [built] : drawFilm(built);
    },
  };
}

const SHADED = [
  "level",
  "interval",
  "range",
  "colormap",
  "scale",
  "region",
  "contours",
  "contourInterval",
  "minus",
] as const;
const MAP = [...SHADED, "projection", "centre", "minLat", "coastlines", "arrows", "anomaly"] as const;
const SECTION = [...SHADED, "axis", "top", "arrows"] as const;

export const KINDS = {
  map: kind((results, choices) => mapFigure(results, choices, "history"), [...MAP, "day", "isFilm"]),
  "mean-map": kind((results, choices) => mapFigure(results, choices, "mean_maps"), MAP),
  zonal: kind((results, choices) => sectionFigure(results, choices, zonalVariable), [...SECTION, "day", "isFilm"]),
  mean: kind((results, choices) => sectionFigure(results, choices, meanVariable), SECTION),
  "latitude-time": kind(latitudeTime, SHADED),
  hovmoller: kind(hovmoller, [...SHADED, "lat", "anomaly"]),
  series: kind(series, []),
  spectra: kind(spectra, ["day", "level", "slopes"]),
};

export type Kind = keyof typeof KINDS;
