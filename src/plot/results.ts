// What pictures are drawn from: a job's files, and the user's choices.

import type { Dataset } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import type { MapView } from "./map.js";

export interface Results {
  readonly path: string;
  readonly title: string;
  readonly history?: Dataset;
  readonly zonal?: Dataset;
  readonly mean?: Dataset;
  readonly mean_maps?: Dataset;
  readonly spectra?: Dataset;
  readonly series?: Dataset;
  /** The picture that the case is known by. */
  readonly picture?: { readonly kind?: "mean"; readonly variable: string };
  /** A few sentences on the run. */
  readonly about: string;
  readonly isForced: boolean;
  /** Of the planet, m. */
  readonly radius: number;
  /** Of a column of the series. */
  seriesUnits(name: string): string;
  /** Tells the user something that the picture might hide. */
  note(message: string): void;
}

export interface Choices extends Partial<MapView> {
  readonly variable?: string;
  readonly title?: string;
  readonly day?: readonly number[];
  readonly level?: { readonly value: number; readonly units?: string };
  readonly interval?: number;
  readonly range?: readonly number[];
  readonly colormap?: string;
  readonly scale?: "log" | "linear";
  readonly axis?: "log" | "linear";
  /** hPa. */
  readonly top?: number;
  readonly contours?: string;
  readonly contourInterval?: number;
  readonly arrows?: boolean;
  readonly anomaly?: boolean;
  readonly minus?: Results;
  /** One latitude, or the two edges of a band. */
  readonly lat?: readonly number[];
  readonly slopes?: readonly { readonly value: number; readonly text: string }[];
  /** Of a sweep, by their numbers; of modes, by their wavenumbers. */
  readonly members?: readonly number[];
  readonly wavenumbers?: readonly number[];
  /** The varied setting or the quantity along the horizontal axis. */
  readonly against?: string;
  /** Whether the days are frames, and not panels. */
  readonly isFilm?: boolean;
}

export function flagOf(choice: string): string {
  return `--${choice.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

const HINTS = {
  history: "",
  series: "",
  spectra: "",
  mean: " A job has time means once it has passed mean.start.",
  mean_maps: " A job has it if mean.maps is set, once it has passed mean.start.",
};

export function need(results: Results, file: keyof typeof HINTS): Dataset {
  const name = `${file}.${file === "series" ? "csv" : "nc"}`;
  return results[file] ?? badInput(`${results.path} has no ${name}, which this kind of picture needs.${HINTS[file]}`);
}
