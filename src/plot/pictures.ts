// Each kind of picture, from a job's files to SVG.

import { series, spectra } from "./curve-pictures.js";
import { drawFigure, drawFilm, type Figure } from "./figure.js";
import { drawSheet, type Sheet } from "./lines.js";
import { mapFigure } from "./map-pictures.js";
import type { Choices, Results } from "./results.js";
import { meanVariable, sectionFigure, zonalVariable } from "./section-pictures.js";
import { hovmoller, latitudeTime } from "./time-pictures.js";

/** A string is a finished picture. */
type Built = Figure | Sheet | string;

export interface PictureKind<Subject> {
  /** Besides the variable and the title. */
  readonly takes: readonly (keyof Choices)[];
  build(subject: Subject, choices: Choices): Built;
  draw(subject: Subject, choices: Choices): string;
  /** A picture for each day, all on one scale. */
  film(subject: Subject, choices: Choices): Iterable<string>;
}

export function isFigure(built: Built): built is Figure {
  return typeof built !== "string" && "panels" in built;
}

function drawn(built: Built): string {
  if (typeof built === "string") return built;
  return isFigure(built) ? drawFigure(built) : drawSheet(built);
}

export function kind<Subject = Results>(
  build: PictureKind<Subject>["build"],
  takes: PictureKind<Subject>["takes"],
): PictureKind<Subject> {
  return {
    takes,
    build,
    draw: (subject, choices) => drawn(build(subject, choices)),
    film(subject, choices) {
      const built = build(subject, { ...choices, isFilm: true });
      return isFigure(built) ? drawFilm(built) : [drawn(built)];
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
