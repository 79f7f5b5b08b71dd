// The one interface between the host, which has the jobs, files and pictures, and a model, which has the physics.

import type { FieldCatalog, FieldInfo } from "../base/fields.js";
import type { Communicator } from "../decomp/communicator.js";
import type { StoredState } from "../io/state.js";
import type { Results } from "../plot/results.js";
import type { Entries } from "../settings/entries.js";
import type { JobSettings } from "../settings/job.js";
import type { Kinds } from "../settings/kinds.js";
import type { Shape } from "../settings/traits.js";
import type { Part } from "./boundary.js";
import type { Blueprint, Design, Occasion } from "./design/blueprint.js";
import type { Host } from "./host.js";
import type { PageSupport } from "./page.js";
import type { Run } from "./run.js";
import type { Answer, Desk, Question } from "./study.js";

export interface CaseSummary {
  readonly description: string;
  readonly equations: string;
  /** By their names in an experiment file. */
  readonly defaults: Readonly<Record<string, unknown>>;
}

/** What a sweep needs to find how the error falls with the resolution. */
export interface Refinement {
  /** The setting that refines the grid, and the title of its axis. */
  readonly key: string;
  readonly title: string;
  readonly variable: string;
  resolutionOf(state: StoredState): number;
  /** The rms of that variable's difference from the finest state's, over the rms of the latter. */
  error(state: StoredState, finest: StoredState): number;
}

/** Every job loads every engine's declaration, so that must be light. The rest is loaded when a job needs it. */
export interface Engine<Settings extends JobSettings = JobSettings> {
  readonly name: string;
  readonly cases: Readonly<Record<string, CaseSummary>>;
  /** Beside its cases, the settings that choose it, as key=value. A job that chooses none has the first engine of the list. */
  readonly chosenBy?: RegExp;
  /** What it has in place of another engine's setting or section. */
  readonly insteadOf?: Readonly<Record<string, string>>;
  /** All of them, with those of `jobSettings`. */
  readonly settings: (kinds: Kinds) => Shape;
  /** From what the user gave to a job that can run, or a refusal. It may read the disk, and writes nothing. */
  design(given: Entries, host: Host, occasion: Occasion): Promise<Design<Settings>>;
  /** All ranks start together. */
  start(plan: Blueprint<Settings>, host: Host, communicator: Communicator): Promise<Run>;
  /** If it has derivatives. All ranks study together. */
  study?(
    question: Question,
    plan: Blueprint<Settings>,
    host: Host,
    communicator: Communicator,
    desk: Desk,
  ): Promise<Answer>;
  /** The variables of its files, and the columns of its series. */
  readonly fields: FieldCatalog;
  /** What pictures need to know of a job that has these settings, if any are recorded. `summary` is that of a case that is not its own. */
  describe(
    recorded: Entries,
    summary?: string,
  ): Pick<Results, "about" | "picture" | "isForced" | "usual" | "yearDays"> & {
    /** Where a column of the series depends on the settings. */
    column?(name: string): Partial<FieldInfo>;
  };
  /** The columns that the series of older releases lack, for a job whose restart has these arrays. */
  laterColumns?(arrays: readonly string[]): string[];
  /** What the names of a job's files in the Fortran program's format start with. */
  fortranStem?(recorded: Entries): string;
  /** If it can be coupled. */
  readonly asPart?: Part;
  /** The two engines that it is made of. */
  readonly parts?: readonly Engine[];
  /** A host through which one of them sees this engine's states as its own, for a job without the other. */
  hostOfPart?(host: Host, part: Engine): Promise<Host>;
  /** The second has files of its own, which start with its name. */
  readonly secondPart?: Pick<Engine, "name" | "fields" | "describe">;
  readonly refinement?: Refinement;
  /** Without it, the engine does not run in a browser. */
  page?(): Promise<PageSupport>;
}
