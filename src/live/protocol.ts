// What the command writes into the page, and what the page and its worker say to each other.

import type { Snapshot } from "../model/snapshot.js";

/** Beyond this a page would only seem to hang. */
export const MOST_TRUNCATION = 341;

/** How an experiment is first shown. */
export interface View {
  readonly variable?: string;
  /** hPa, or the number of a layer. */
  readonly level?: number;
  /** The middle of the globe, in degrees. */
  readonly centre?: readonly [lon: number, lat: number];
  /** Model days in a second. */
  readonly pace?: number;
}

/** One file of a module. */
export interface PackedFile {
  readonly source: string;
  /** The same as CommonJS. */
  readonly code: string;
  /** The names of the files that it imports, by what it calls them. */
  readonly imports: Readonly<Record<string, string>>;
}

/** A snapshot whose numbers are in base 64. */
export interface PackedState extends Omit<Snapshot, "slices"> {
  readonly slices: readonly (Omit<Snapshot["slices"][number], "values"> & { readonly values: string })[];
}

export interface PackedExperiment {
  readonly id: string;
  readonly group: string;
  readonly title: string;
  /** A sentence on what to watch for. */
  readonly watch: string;
  readonly view: View;
  /** Its experiment file. Files go by their names alone. */
  readonly toml: string;
  readonly files: Readonly<Record<string, PackedFile>>;
  /** Where the start needs data files: the state that they gave, and every setting with it. */
  readonly carried?: { readonly toml: string; readonly state: PackedState };
}

export interface Kernels {
  /** WebAssembly, in base 64. */
  readonly code: string;
  readonly calls: string;
}

export interface Contents {
  readonly version: string;
  readonly experiments: readonly PackedExperiment[];
  readonly kernels: Kernels;
  /** The worker's script. */
  readonly worker: string;
}

/** Settings as typed, by key. */
export type Changes = Readonly<Record<string, string>>;

export interface Control {
  readonly key: string;
  readonly group: string;
  readonly name: string;
  readonly description: string;
  /** Empty if it is not set. */
  readonly value: string;
  readonly choices?: readonly string[];
  /** The experiment's own value, about which a slider goes. */
  readonly usual?: number;
}

export interface Variable {
  readonly name: string;
  readonly description: string;
  readonly units: string;
}

export interface Description {
  readonly nlon: number;
  readonly nlat: number;
  readonly summary: string;
  readonly stepsPerDay: number;
  readonly variables: readonly Variable[];
  /** In hPa if there is pressure, and else the layers' numbers. */
  readonly levels: readonly number[];
  readonly hasPressure: boolean;
  readonly controls: readonly Control[];
  /** Every setting that a page can change, with its description. */
  readonly keys: readonly (readonly [string, string])[];
  readonly experimentFile: string;
}

export interface Frame {
  readonly steps: number;
  readonly day: number;
  readonly variable: string;
  readonly level: number;
  /** [latitude][longitude], from the north. */
  readonly field: Float32Array;
  readonly u: Float32Array;
  readonly v: Float32Array;
  /** [level][latitude] */
  readonly zonalWind: Float32Array;
  /** Kinetic energy on the level, by degree. */
  readonly spectrum: Float32Array;
  readonly warnings: readonly string[];
}

export type Order =
  | {
      readonly kind: "start";
      readonly experiment: PackedExperiment;
      readonly changes: Changes;
      readonly kernels: Kernels;
    }
  /** A pace of 0 pauses. */
  | { readonly kind: "pace"; readonly daysPerSecond: number }
  | { readonly kind: "step" }
  | { readonly kind: "show"; readonly variable: string; readonly level: number }
  /** The page has drawn the last frame, and can take another. */
  | { readonly kind: "drawn" }
  /** In radians; a sense of 1 is a cyclone. */
  | { readonly kind: "vortex"; readonly lon: number; readonly lat: number; readonly sense: number }
  | { readonly kind: "state" };

export type News =
  | { readonly kind: "ready"; readonly description: Description }
  | { readonly kind: "frame"; readonly frame: Frame }
  /** The bytes of which a job's state_hash is the SHA-256. */
  | { readonly kind: "state"; readonly steps: number; readonly bytes: Uint8Array<ArrayBuffer> }
  | { readonly kind: "failure"; readonly message: string; readonly hasRun: boolean };
