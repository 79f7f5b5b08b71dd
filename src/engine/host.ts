import type { Dataset } from "../base/dataset.js";
import type { Sampled } from "../grid/sampled.js";
import type { StoredState } from "../io/state.js";
import type { Arena } from "../kernels/arena.js";
import type { Arithmetic } from "../kernels/back-ends.js";
import type { SeaBelow } from "./boundary.js";

/** A user's module as a host has it. */
export interface ModuleFile {
  /** Rejected if the module has a fault. */
  readonly exports: Promise<Record<string, object | undefined>>;
  /** Its text and that of the files it imports, without comments. */
  code(): string;
}

/** By the setting that names the files, then by field. */
export type Readings = Map<string, ReadonlyMap<string, Sampled>>;

/** All that a model needs of the place where it runs. */
export interface Host {
  /** The fields of the user's files, which the plan's trial model reads and leaves here for the job. */
  readonly readings?: Readings;
  /** In a coupled job: an ocean has the first, and an atmosphere the second. */
  readonly isUnderAir?: boolean;
  readonly seaBelow?: SeaBelow;
  newArena(arithmetic: Arithmetic): Arena;
  exists(path: string): boolean;
  openDataset(path: string): Promise<Dataset>;
  openState(path: string): StoredState;
  openModule(path: string): ModuleFile;
}
