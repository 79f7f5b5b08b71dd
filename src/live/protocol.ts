// What the command writes into the page, and what the page and its worker say to each other.

import { DAY } from "../base/clock.js";
import { short } from "../base/format.js";
import type { FirstView, FrameFields, Scene, SliderLimits } from "../engine/page.js";
import type { Snapshot } from "../io/state.js";
import type { Arithmetic } from "../kernels/back-ends.js";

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
  readonly view: FirstView;
  readonly limits?: SliderLimits;
  /** Its experiment file. Files go by their names alone. */
  readonly toml: string;
  readonly files: Readonly<Record<string, PackedFile>>;
  /** Where the start needs data files: the state that they gave, and every setting with it. */
  readonly carried?: { readonly toml: string; readonly state: PackedState };
}

export interface PackedKernels {
  /** WebAssembly, in base 64. */
  readonly code: string;
  readonly calls: string;
}

export interface Contents {
  readonly version: string;
  readonly experiments: readonly PackedExperiment[];
  readonly kernels: Record<Arithmetic, PackedKernels>;
  /** The worker's script. */
  readonly worker: string;
}

/** Settings as typed, by key. */
export type Changes = Readonly<Record<string, string>>;

/** The new one comes last. An empty value takes a change back. */
export function withChange(changes: Changes, key: string, value: string): Changes {
  const { [key]: _, ...others } = changes;
  return value ? { ...others, [key]: value } : others;
}

export interface Control {
  readonly key: string;
  readonly group: string;
  readonly name: string;
  readonly description: string;
  /** Its meaning and its unit, where the name is only the end of its key. */
  readonly note?: string;
  readonly isChanged: boolean;
  /** Empty if it is not set. */
  readonly value: string;
  readonly choices?: readonly string[];
  /** The values of its slider, at even ratios about the experiment's own. */
  readonly stops?: readonly number[];
}

export interface LiveDescription extends Scene {
  readonly stepsPerDay: number;
  /** The changes, less those that a later one has replaced. */
  readonly changes: Changes;
  readonly takesLand: boolean;
  readonly controls: readonly Control[];
  /** Every setting that a page can change, with its description. */
  readonly keys: readonly (readonly [string, string])[];
  readonly experimentFile: string;
}

export interface LiveFrame extends FrameFields {
  readonly steps: number;
  readonly day: number;
  readonly variable: string;
  readonly level: number;
  readonly warnings: readonly string[];
  /** Two numbers for each, as a click has them. */
  readonly particles?: Float32Array;
}

export type Order =
  | {
      readonly kind: "start";
      readonly experiment: PackedExperiment;
      readonly changes: Changes;
      readonly kernels: Record<Arithmetic, PackedKernels>;
    }
  /** A pace of 0 pauses. */
  | { readonly kind: "pace"; readonly daysPerSecond: number }
  | { readonly kind: "step" }
  | { readonly kind: "show"; readonly variable: string; readonly level: number }
  /** The page has drawn the last frame, and can take another. */
  | { readonly kind: "drawn" }
  /** In radians; a sense of 1 is a cyclone. */
  | { readonly kind: "vortex"; readonly lon: number; readonly lat: number; readonly sense: number }
  | { readonly kind: "particles"; readonly lon: number; readonly lat: number }
  | { readonly kind: "land"; readonly stroke: readonly (readonly number[])[] }
  | { readonly kind: "state" };

export interface Stoppage {
  readonly message: string;
  readonly hasRun?: boolean;
  /** Settings that may cure it. */
  readonly offers?: readonly (readonly [key: string, value: string])[];
}

export type News =
  | { readonly kind: "ready"; readonly description: LiveDescription }
  | { readonly kind: "frame"; readonly frame: LiveFrame }
  /** The bytes of which a job's state_hash is the SHA-256. */
  | { readonly kind: "state"; readonly steps: number; readonly bytes: Uint8Array<ArrayBuffer> }
  | ({ readonly kind: "failure" } & Stoppage);

export function levelName({ levels, levelUnits }: LiveDescription, level: number): string {
  return levelUnits ? `${short(levels[level], 3)} ${levelUnits}` : `layer ${levels[level]}`;
}

/** Whether the page tells its time in seconds: where a step takes less than one. */
export function countsSeconds({ stepsPerDay }: LiveDescription): boolean {
  return stepsPerDay > DAY;
}
