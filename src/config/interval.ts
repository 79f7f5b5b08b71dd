import { DAY } from "../grid/planet.js";

/** A number and a unit, as in 4h, or the word "never". */
export const INTERVAL = /^(?:never|(\d+\.?\d*|\.\d+)\s*(s|m|min|h|d|steps?))$/;

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, min: 60, h: 3600, d: DAY };

/** An interval in steps, which may be a fraction; Infinity for "never". */
export function exactSteps(interval: string, stepsPerDay: number): number {
  const [, amount, unit] = INTERVAL.exec(interval) ?? [];
  if (amount === undefined) return Number.POSITIVE_INFINITY;
  return unit in SECONDS ? (Number(amount) * SECONDS[unit] * stepsPerDay) / DAY : Number(amount);
}

/** For resolved settings, whose intervals are whole numbers of steps. */
export function stepsIn(interval: string, stepsPerDay: number): number {
  return Math.round(exactSteps(interval, stepsPerDay));
}

/** Allows for a length typed with a few decimals, such as 6.666667 days. */
export function isWhole(steps: number): boolean {
  return !Number.isFinite(steps) || Math.abs(steps - Math.round(steps)) < 1e-3 * Math.min(1, steps + 1e-9);
}

/** A whole number of steps in the largest unit that holds it exactly. */
export function formatSteps(steps: number, stepsPerDay: number): string {
  for (const unit of ["d", "h", "m", "s"]) {
    const amount = (steps * (DAY / SECONDS[unit])) / stepsPerDay;
    if (Number.isInteger(amount)) return `${amount}${unit}`;
  }
  return `${steps}steps`;
}
