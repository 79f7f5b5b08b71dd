import type { Clock } from "../../base/clock.js";
import type { Output } from "../../engine/output.js";
import { isOn } from "../../engine/output.js";
import { netcdfRecords } from "../../engine/records.js";
import type { Sample } from "../../engine/sample.js";
import type { Levels } from "../../grid/levels.js";
import { DISTURBANCES } from "../../io/cf.js";
import { stepsIn } from "../../settings/interval.js";
import type { Kinds } from "../../settings/kinds.js";
import type { NoSettings, Objection, Shape, Values } from "../../settings/traits.js";
import type { WholeCoefficients } from "../../transforms/whole-coefficients.js";
import type { Equations } from "../equations/component.js";
import type { GridView, Interval } from "../fluid/view.js";
import type { CommonSettings } from "../settings/common.js";

/** `Keys` are its own in [output], and `Own` its own elsewhere. */
export interface SettingsContext<Keys extends Shape = NoSettings, Own extends Shape = NoSettings> {
  readonly settings: CommonSettings & Values<Own> & { output: Values<Keys> };
  readonly equations: Equations;
  readonly levels: Levels;
}

export interface OutputContext<Keys extends Shape = NoSettings, Own extends Shape = NoSettings>
  extends SettingsContext<Keys, Own> {
  readonly view: GridView;
  readonly clock: Clock;
  readonly whole: WholeCoefficients;
}

export interface OutputComponent<Keys extends Shape = NoSettings, Own extends Shape = NoSettings> {
  outputSettings?(kinds: Kinds): Keys;
  settings?(kinds: Kinds): Own;
  /** By dotted key: the defaults that depend on other settings. */
  defaults?(
    context: SettingsContext<Keys, Own> & { extraVariables: readonly string[]; isGiven(key: string): boolean },
  ): Record<string, unknown>;
  objections?(context: SettingsContext<Keys, Own>): Objection[];
  /** Over which it holds the variables that are averages. */
  interval?(context: SettingsContext<Keys, Own>): Interval | undefined;
  /** None where the settings turn it off. */
  create(context: OutputContext<Keys, Own>): Output[];
}

/** Gives the functions of a component the types of its own settings. */
export function defineOutput<Keys extends Shape = NoSettings, Own extends Shape = NoSettings>(
  output: OutputComponent<Keys, Own>,
): OutputComponent<Keys, Own> {
  return output;
}

export function intervalOf(every: string | undefined, { tstd }: { tstd: number }): Interval | undefined {
  return isOn(every) ? { every: stepsIn(every, tstd), start: 0 } : undefined;
}

/** A file with a record at each interval, unless that is never. */
export function recordsOf(
  name: string,
  every: string | undefined,
  { settings, clock }: OutputContext,
  sample: () => Sample,
): Output[] {
  return isOn(every) ? [netcdfRecords(name, sample(), clock, stepsIn(every, settings.tstd))] : [];
}

export function headingOf({ title, response }: CommonSettings): Pick<Sample, "title" | "attributes"> {
  return { title, attributes: response ? DISTURBANCES : undefined };
}
