import type { Levels } from "../../grid/levels.js";
import type { Kinds } from "../../settings/kinds.js";
import type { NoSettings, Objection, Shape, Values } from "../../settings/traits.js";
import type { Budgets } from "../diagnostics/budget.js";
import type { ZonalStatistics } from "../diagnostics/zonal.js";
import type { Core } from "../fluid/core.js";
import type { EquationSet } from "../fluid/equation-set.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import type { MassField } from "../fluid/prognostics.js";
import type { CommonSettings } from "../settings/common.js";

/** How the Fortran program's files hold an equation set. */
export interface FortranForm {
  /** The history's variable in the files of the letter t. */
  readonly field?: string;
  /** The third variable of an .ini file. Without one, a file gives only its vorticity, and none can be written. */
  readonly variable?: string;
  /** Whether that variable lacks its mean, which case.depth gives. */
  readonly lacksMean?: boolean;
  /** What an .ini file lacks to start these equations. */
  readonly needs?: string;
}

/** All that the rest of the program knows of an equation set. */
export interface Equations<Own extends Shape = NoSettings> {
  /** What else it may be called, as words with blanks between them. */
  readonly aliases?: string;
  settings(kinds: Kinds): Own;
  levels(settings: CommonSettings & Values<Own>): Levels;
  /** m, from the top, if the settings couple layers. */
  restingDepths?(settings: Values<Own>): readonly number[] | undefined;
  objections?(settings: CommonSettings & Values<Own>): Objection[];
  /** The terms. They are loaded on demand, as some need a library. */
  load(settings: CommonSettings & Values<Own>): Promise<(core: Core) => EquationSet>;
  /** With `pressure` the levels make columns of air; `surfacePressure` is one that moves. */
  readonly has: Readonly<Record<"pressure" | "ground" | "surfacePressure", boolean>>;
  readonly mass?: MassField;
  /** Whether that field follows from the wind. */
  readonly isBalanced?: boolean;
  /** Whether all that it does to a state is done in differentiable kernels. */
  readonly isDifferentiable?: boolean;
  /** Constants of the planet and initial fields that it takes and does not use, as planet.kappa or initial.h. */
  readonly ignores: readonly string[];
  /** What history.nc holds by default, beside the wind. */
  readonly history: readonly string[];
  readonly budgets: Budgets;
  /** For zonal.nc and mean.nc, beside those of the wind. */
  readonly statistics?: ZonalStatistics;
  /** Adapts the initial fields to that ground, which may differ from the one they were given for. */
  fitInitial?(state: InitialState, ground: Field | undefined, settings: CommonSettings & Values<Own>): InitialState;
  /** A warning about a fresh initial state. All ranks must ask together. */
  doubtStart?(fluid: Fluid): string | undefined;
  readonly fortran: FortranForm;
}

/** Gives the functions of a component the types of its own settings. */
export function defineEquations<Own extends Shape>(equations: Equations<Own>): Equations<Own> {
  return equations;
}

/** What the levels are called in settings and plots: hPa at the usual surface pressure, or layer numbers. */
export function levelLabels({ equations, levels }: { equations: Equations; levels: Levels }): number[] {
  return levels.map((k) => (equations.has.pressure ? levels.full(k) / 100 : k + 1));
}
