import type { Equations } from "../equations/component.js";
import type { GridView, Interval } from "../fluid/view.js";
import type { Levels } from "../grid/levels.js";
import type { CommonSettings } from "../settings/common.js";
import type { Kinds } from "../settings/kinds.js";
import type { Idle, NoSettings, Objection, Shape, Values, ValuesOf } from "../settings/traits.js";
import type { Leapfrog } from "../timestep/leapfrog.js";
import type { WholeCoefficients } from "../transforms/whole-coefficients.js";
import type { Directory } from "./directory.js";

export const sharedOutputSettings = ({ interval, oneOf, oneNumberOf }: Kinds) => ({
  every: interval.default("1d").describe("interval of history.nc, as 4h, 1d or 30m; some cases have their own"),
  precision: oneNumberOf([32, 64]).default(32).describe("bits in history files; the model always has 64"),
  format: oneOf(["netcdf", "bob"]).default("netcdf").describe("bob also writes the Fortran program's files"),
});

/** `Keys` are its own in [output], and `Own` its own elsewhere. */
export interface SettingsContext<Keys extends Shape = NoSettings, Own extends Shape = NoSettings> {
  readonly settings: CommonSettings & ValuesOf<typeof sharedOutputSettings> & Values<Own> & { output: Values<Keys> };
  readonly equations: Equations;
  readonly levels: Levels;
}

export interface OutputContext<Keys extends Shape = NoSettings, Own extends Shape = NoSettings>
  extends SettingsContext<Keys, Own> {
  readonly view: GridView;
  readonly leapfrog: Leapfrog;
  readonly whole: WholeCoefficients;
}

/** Something that a job records. All ranks capture and write together; only rank 0 opens and saves. */
export interface Output {
  /** In steps. It is also written at the start and at the end. */
  readonly every?: number;
  /** Or it says itself when it is due. */
  isDue?(step: number): boolean;
  /** What it holds for each point of the surface. */
  readonly bytesPerPoint?: number;
  /** What restarts carry for it. */
  readonly sums?: Float64Array;
  readonly idle?: readonly Idle[];
  /** Opens its files, and checks that they have the records of a resumed job. It changes no existing record. */
  open?(directory: Directory, records: number): void;
  /** Takes what it needs of the band in hand. */
  capture?(): void;
  write(time: number): void;
  /** Called before each restart is written. */
  save?(directory: Directory): void;
}

export interface OutputComponent<Keys extends Shape = NoSettings, Own extends Shape = NoSettings> {
  /** The result that is drawn and compared, in the job's directory. */
  readonly file?: string;
  outputSettings?(kinds: Kinds): Keys;
  settings?(kinds: Kinds): Own;
  /** By dotted key: the defaults that depend on other settings. */
  defaults?(
    context: SettingsContext<Keys, Own> & { extraVariables: readonly string[]; isGiven(key: string): boolean },
  ): Record<string, unknown>;
  objections?(context: SettingsContext<Keys, Own>): Objection[];
  idle?(context: SettingsContext<Keys, Own>): Idle[];
  /** Over which it holds the variables that are averages. */
  interval?(context: SettingsContext<Keys, Own>): Interval | undefined;
  /** Lines for the log. */
  notes?(context: SettingsContext<Keys, Own>): string[];
  /** None where the settings turn it off. */
  create(context: OutputContext<Keys, Own>): Output[];
}

/** Gives the functions of a component the types of its own settings. */
export function defineOutput<Keys extends Shape = NoSettings, Own extends Shape = NoSettings>(
  output: OutputComponent<Keys, Own>,
): OutputComponent<Keys, Own> {
  return output;
}
