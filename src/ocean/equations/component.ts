// How an equation set declares itself. Every job loads the declarations, so the rest is loaded when it is needed.

import type { Objection } from "../../settings/traits.js";
import type { Core } from "../dynamics/core.js";
import type { EquationSet } from "../dynamics/equation-set.js";
import type { Basin } from "../mesh/basin.js";
import type { Settings } from "../settings/common.js";

/** Something that the step must resolve. */
export interface Limit {
  /** As the subject of a sentence. */
  readonly name: string;
  /** One over the longest step that it allows, 1/s. */
  readonly rate: number;
  /** A longer step is stable, or may be, so it only shapes the default. */
  readonly isSoft?: boolean;
}

/** What a start sets going. */
export type Disturbance = Readonly<Record<"isMoving" | "launchesSurfaceWaves", boolean>>;

export interface Implementation {
  create(core: Core): EquationSet;
  /** Those of its waves. */
  limits(settings: Settings, basin: Basin, start: Disturbance): Limit[];
  /** Lines for the log. */
  notes(settings: Settings, basin: Basin): string[];
}

export interface Equations {
  readonly aliases: string;
  /** The settings that it has no use for. */
  readonly lacks?: RegExp;
  /** It has one body of water. */
  readonly fillsLakes?: boolean;
  /** What it adds to the usual history. */
  readonly history: readonly string[];
  readonly enstrophyUnits: string;
  /** For one cell of one level: a rough time of a step, and the numbers in memory. */
  readonly cost: Readonly<Record<"seconds" | "numbers", number>>;
  objections?(settings: Settings): Objection[];
  load(): Promise<Implementation>;
}
