import { DAY, YEAR_DAYS } from "../base/clock.js";

/** As it is recorded: a number and a unit, as in 4h, or the word "never". */
export const INTERVAL = /^(?:never|(\d+(?:\.\d+)?)(s|m|h|d|steps))$/;

const SECONDS: Readonly<Record<string, number>> = { d: DAY, h: 3600, m: 60, s: 1 };

const TYPED = /^\+?((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[\s_-]*([a-z]+)$/i;
const SPELLINGS: Readonly<Record<string, RegExp>> = {
  d: /^(d|dy|days?)$/i,
  h: /^(h|hrs?|hours?)$/i,
  m: /^(m|mins?|minutes?)$/i,
  s: /^(s|secs?|seconds?)$/i,
  ms: /^(ms|msec|milliseconds?)$/,
  y: /^(y|yrs?|years?)$/i,
  steps: /^(time)?steps?$/i,
};

function decimal(amount: number): string {
  // The locale takes 20 ms to load, so it is only for numbers that would have an exponent.
  if (!String(amount).includes("e")) return String(amount);
  return amount.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 17 });
}

/** A time in the largest unit that holds it exactly, if any does. */
function inLargestUnit(seconds: number): string | undefined {
  const unit = Object.keys(SECONDS).find((each) => Number.isSafeInteger(seconds / SECONDS[each]));
  return unit && `${seconds / SECONDS[unit]}${unit}`;
}

/** The one spelling of an interval, so that "24 hours" and 1day are equal as text. Undefined for any other text. */
export function canonicalInterval(text: string): string | undefined {
  if (text.trim().toLowerCase() === "never") return "never";
  const [, digits, word = ""] = TYPED.exec(text.trim()) ?? [];
  const unit = Object.keys(SPELLINGS).find((each) => SPELLINGS[each].test(word));
  const amount = Number(digits);
  // A capital M is often a month.
  if (!unit || word === "M" || !Number.isFinite(amount)) return undefined;
  if (unit === "y") return canonicalInterval(`${amount * YEAR_DAYS}d`);
  if (unit === "ms") return canonicalInterval(`${Number((amount / 1000).toPrecision(15))}s`);
  // Fifteen digits drop the round-off of a product such as 1.1 × 3600.
  const whole = unit in SECONDS ? inLargestUnit(Number((amount * SECONDS[unit]).toPrecision(15))) : undefined;
  return whole ?? `${decimal(amount)}${unit}`;
}

/** The days in a time such as 6h. Undefined for steps, "never" and any other text. */
export function daysIn(text: string): number | undefined {
  const interval = canonicalInterval(text);
  return interval && !/steps|never/.test(interval) ? exactSteps(interval, 1) : undefined;
}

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
  const seconds = (steps * DAY) / stepsPerDay;
  const rounded = Number(seconds.toPrecision(6));
  const isRound = Math.abs(rounded - seconds) < 1e-12 * seconds && stepsPerDay > DAY;
  return inLargestUnit(seconds) ?? (isRound ? `${decimal(rounded)}s` : `${steps}steps`);
}
