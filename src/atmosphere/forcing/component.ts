import type { Dataset } from "../../base/dataset.js";
import type { SeaBelow } from "../../engine/boundary.js";
import { type ForcingSection, optionsOf } from "../../engine/components.js";
import type { Grid } from "../../grid/grid.js";
import type { Levels } from "../../grid/levels.js";
import type { Log } from "../../io/gridded/archive.js";
import type { Records } from "../../io/gridded/records.js";
import type { Idle, NoSettings, Objection, Shape, Values } from "../../settings/traits.js";
import { setsWhere } from "../equations/catalog.js";
import type { Equations } from "../equations/component.js";
import type { Field, Forcing, InitialState } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import type { CommonSettings } from "../settings/common.js";
import type { ForcingExtremes } from "./laws/survey.js";
import type { AnyPhysics } from "./physics/band-physics.js";

export interface ForcingContext {
  readonly settings: CommonSettings;
  readonly equations: Equations;
  readonly levels: Levels;
}

export interface BuildContext extends ForcingContext {
  /** The fields of the case, the module and the data. */
  initial(): Promise<InitialState>;
  /** The module's initial.land. */
  readonly land?: Field;
  /** In a coupled job it takes the slab's place, and says where the land is. */
  readonly seaBelow?: SeaBelow;
  openDataset(path: string): Promise<Dataset>;
  /** A surface field of the state that the job starts from, if that has it; [latitude][longitude]. */
  storedSurface(name: string): Float64Array | undefined;
  readonly grid: Grid;
  readonly log: Log;
}

/** What a forcing adds to a model. */
export interface Contribution {
  /** As a user's module gives them. */
  readonly laws?: readonly Forcing[];
  readonly physics?: readonly AnyPhysics[];
  /** Of its own terms, for the choice of the step. */
  readonly extremes?: Partial<ForcingExtremes>;
  /** The last model time that it has data for, s, and what to do about later ones. */
  readonly covers?: Pick<Records, "end" | "refusal">;
  /** Of its cycles, such as the year and the day; s. */
  readonly periods?: readonly number[];
  /** Adds terms of its own. The fluid has no state yet. */
  attach?(fluid: Fluid): void;
  /** Closes its files. */
  close?(): void;
}

/** A section of [forcing]. Its functions are called only if it is enabled. */
export interface ForcingComponent<Own extends Shape = NoSettings> extends ForcingSection<Own> {
  objections?(options: Values<Own>, context: ForcingContext): Objection[];
  /** Why all of it, or a part, has no effect. A single setting says so itself. */
  idle?(options: Values<Own>, context: ForcingContext): Idle[];
  /** Those that depend on other settings, such as `fast`. The step and the interval of physics are chosen by then. */
  defaults?(options: Values<Own>, context: ForcingContext): object | undefined;
  /** Whether all that it does with the state is done in laws or in differentiable kernels. */
  readonly isDifferentiable?: boolean;
  /** The keys of its shortest e-folding times, to name when those are too short for the step. */
  readonly timeScales?: Partial<Record<"drag" | "relaxation" | "adjustment", string>>;
  /** Its surface fields that are not prescribed, each with the keys that give nothing but that field's start. */
  initialises?(options: Values<Own>, settings: CommonSettings): Readonly<Record<string, readonly string[]>>;
  /** Whether it needs the initial fields, also in a job that starts from a stored state. */
  needsInitial?(options: Values<Own>, settings: CommonSettings): boolean;
  /** The files that it reads, which a resumed job reads again. */
  files?(options: Values<Own>): (string | undefined)[];
  build(options: Values<Own>, context: BuildContext): Contribution | Promise<Contribution>;
}

/** Whether the settings turn on that section of [forcing]. */
export function isEnabled(settings: CommonSettings, section: string): boolean {
  return !!optionsOf(settings, section);
}

/** Gives the functions of a component the types of its own settings. */
export function defineForcing<Own extends Shape>(forcing: ForcingComponent<Own>): ForcingComponent<Own> {
  return forcing;
}

/** Refuses equations whose levels are no columns of air. */
export function needsColumns(key: string, { equations }: ForcingContext, subject = "it", advice = ""): Objection[] {
  return [
    { key, cause: !equations.has.pressure && `${subject} needs ${setsWhere(({ has }) => has.pressure)}.${advice}` },
  ];
}
