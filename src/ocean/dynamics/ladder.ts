import { tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { log, pow } from "../../base/math.js";
import { canonicalInterval } from "../../settings/interval.js";

/** Round steps in seconds, from ten days down. */
export const LADDER = [
  ...[10, 6, 5, 4, 3, 2, 1.5].map((days) => DAY * days),
  ...[24, 12, 8, 6, 4, 3, 2, 1.5, 1].map((hours) => 3600 * hours),
  ...[45, 40, 30, 24, 20, 15, 12, 10, 8, 6, 5, 4, 3, 2.5, 2].map((minutes) => 60 * minutes),
  ...[100, 90, 80, 60, 50, 40, 30, 25, 20, 15],
  ...tabulate(7, (decade) => [10, 8, 5, 4, 2.5, 2, 1.25].map((digits) => Number(`${digits}e-${decade}`))).flat(),
];

export function roundStepUnder(seconds: number): number {
  return LADDER.find((step) => step <= seconds) ?? LADDER[LADDER.length - 1];
}

export function stepName(seconds: number): string {
  return canonicalInterval(`${seconds}s`) as string;
}

/** A step to advise, of at most so many seconds. It divides the present one, so all of a job's times still fit it. */
export function stepDividing(present: number, most: number): string {
  const divides = (step: number): boolean =>
    step <= most && Math.abs(present / step - Math.round(present / step)) < 1e-9;
  const round = LADDER.find((step) => step > most / 4 && divides(step));
  const halvings = Math.max(0, Math.ceil(log(present / most) / Math.LN2));
  return stepName(round ?? Number((present / pow(2, halvings)).toPrecision(15)));
}
