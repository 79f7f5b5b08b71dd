import { tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { formatSteps } from "../../settings/interval.js";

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

function stepName(seconds: number): string {
  return seconds < 1 ? `${seconds}s` : formatSteps(seconds, DAY).replace("steps", "s");
}

/** A round step that is at most that share of this one. */
export function shorterStep(seconds: number, share: number): string {
  return stepName(roundStepUnder(share * seconds));
}

/** The warning of a limit that the step passes starts so. */
export const TOO_LONG = "the step is too long for ";
