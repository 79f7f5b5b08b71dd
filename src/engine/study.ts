// A study asks of a job's run what its derivatives tell, and writes files of its own.

import type { Layout } from "../io/netcdf/layout.js";
import type { Slice, Snapshot } from "../io/state.js";

/** West, east, south and north, in degrees. */
export type TargetRegion = readonly number[];

export interface SensitivityQuestion {
  readonly kind: "sensitivity";
  readonly variable: string;
  readonly region?: TargetRegion;
  /** hPa, or the number of a layer. */
  readonly level?: number;
}

export interface GrowthQuestion {
  readonly kind: "singular-vectors";
  readonly count: number;
  readonly region?: TargetRegion;
  readonly iterations: number;
}

export type Question = SensitivityQuestion | GrowthQuestion;

/** Sets the part of a variable at an index of its leading dimensions. */
export type PutPiece = (variable: string, index: number, values: Float64Array) => void;

/** What the host offers a study. All ranks call it together, and only rank 0 writes. */
export interface Desk {
  netcdf(name: string, layout: Layout, fill: (put: PutPiece) => void): void;
  saveState(name: string, state: Snapshot<Iterable<Slice>>): void;
  /** A line that the next one replaces. */
  status(text: string): void;
}

/** Right on rank 0. */
export interface Answer {
  /** The model time at the end, and the rest of summary.json. */
  readonly day: number;
  readonly figures: Readonly<Record<string, unknown>>;
  /** For the user. */
  readonly text: string;
  readonly warnings: readonly string[];
  /** By the name of a picture: the options of bob plot that draw it. */
  readonly pictures: Readonly<Record<string, Readonly<Record<string, string | boolean | undefined>>>>;
}
