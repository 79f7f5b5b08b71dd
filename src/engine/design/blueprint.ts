// What an engine makes of a user's settings.

import type { MessagePiece } from "../../base/message.js";
import type { Layout } from "../../io/netcdf/layout.js";
import type { StateHeader } from "../../io/state.js";
import type { Entries } from "../../settings/entries.js";
import type { JobSettings } from "../../settings/job.js";
import type { SeaSurface } from "../boundary.js";

export interface Occasion {
  /** Whether to take an initial state that genini left in ics/. */
  readonly useIcs: boolean;
  /** The restart of a job that goes on. */
  readonly restart?: string;
  /** The processes of an MPI launcher. */
  readonly processes?: number;
}

/** A stored state to begin with. A resumed job keeps its step count; a new one keeps only the model time. */
export interface Start {
  readonly path: string;
  readonly resume: boolean;
  /** genini made it from these very settings, so it only saves work. */
  readonly isPrepared?: boolean;
}

/** How a stored state was made. */
export interface Origin {
  /** A Fortran file has neither. */
  readonly settings: Entries;
  readonly header?: StateHeader;
  /** Whether it was made with the job's module, by its text, or like the job without one. */
  readonly hasSameModule: boolean;
}

/** All that is needed to start a run. It crosses to threads and processes as plain data. */
export interface Blueprint<Settings extends JobSettings = JobSettings> {
  readonly settings: Settings;
  readonly start?: Start;
  /** Whether the exact solution of its case still holds. */
  readonly hasSolution?: boolean;
  /** What to advise after a blow-up, if the design knows: a step in seconds, and the warning of a limit that the job's passes. */
  readonly safeStep?: number;
  readonly passedLimit?: readonly MessagePiece[];
  /** As bti.T42L1, for the names of jobs and of initial states. */
  readonly caseName: string;
  /** For the summary: the truncation or the cells along x, and the levels. */
  readonly size: Readonly<Record<"res" | "plev", number>>;
  /** The size in words, for the log. */
  readonly grid: string;
  /** The files that the start is made from, and those that a resumed job reads again. */
  readonly startFiles: readonly string[];
  readonly forcingFiles: readonly string[];
  /** What to tell the user first. */
  readonly notes: readonly string[];
  /** Of input that has no effect or is doubtful. A resumed job's earlier ones are in its restart. */
  readonly warnings: readonly string[];
  /** These hold only for a job of this length, so no restart carries them. */
  readonly warningsOfLength?: readonly string[];
}

export interface Cost {
  /** For messages: the job by its size, and how to make it smaller. */
  readonly subject: string;
  readonly cure: string;
  /** A rough time of one step on one core. */
  readonly stepSeconds: number;
  /** More have too little of the grid each. */
  readonly mostRanks: number;
  /** The memory of the rank that needs the most, and the part of that which no other rank needs. */
  rankBytes(ranks: number): number;
  readonly rootBytes?: number;
}

export interface Design<Settings extends JobSettings = JobSettings> {
  readonly blueprint: Blueprint<Settings>;
  readonly cost: Cost;
  /** Those of the settings that have no effect. */
  readonly idleKeys?: readonly string[];
  /** Of an ocean under an atmosphere. */
  readonly surface?: SeaSurface;
  /** Of the cycles of an atmosphere's forcing, as far as its settings tell; s. */
  readonly periods?: readonly number[];
  /** Refuses a job that could not reach its end, as when a forcing's records run out. By default it lasts its `ndays`. */
  checkLength?(days?: number): void;
  /** The keys that these entries lack, and that a new job from them would not have as this one does. */
  omittedFrom?(given: Entries): Promise<string[]>;
  /** What gengrid writes. Without it, that is the Gaussian grid. */
  gridFile?(): Layout;
  /** Refuses a start that the Fortran program's .ini file cannot hold. Without it, none fits. */
  checkFortran?(): void;
}

export function initialPath(caseName: string): string {
  return `ics/${caseName}.nc`;
}

export function jobName({ settings, caseName }: Pick<Blueprint, "settings" | "caseName">): string {
  return settings.name ?? `${settings.label}.${caseName}`;
}
