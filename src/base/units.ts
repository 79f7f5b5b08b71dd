// Lengths and times for people, in the unit that suits their scale: from a tank's to a climate's.

import { DAY } from "./clock.js";
import { short } from "./format.js";

/** Its symbol, and its length in metres. */
export function lengthUnit(metres: number): [string, number] {
  return metres >= 2000 ? ["km", 1000] : metres >= 2 ? ["m", 1] : ["cm", 0.01];
}

export function lengthName(metres: number, scale = metres): string {
  const [unit, length] = lengthUnit(scale);
  return `${short(metres / length)} ${unit}`;
}

/** Whether times up to that many days are told in seconds: under an hour. */
export function isBrief(days: number): boolean {
  return days > 0 && days < 1 / 24 - 1e-12;
}

/** A time of a run, as "day 2.5" or "12 s". `last` is the latest day that it stands among. */
export function dayName(day: number, last = day, digits = 6): string {
  return isBrief(last) ? `${short(day * DAY, digits)} s` : `day ${short(day, digits)}`;
}

/** The same for a record among those of `days`. Over four days or less, records such as day 0.083333 are told in hours. */
export function recordName(day: number, days: readonly number[], digits = 6): string {
  const last = days.at(-1) ?? day;
  const isInHours = !isBrief(last) && last <= 4 && days.some((each) => short(each, 4) !== short(each, 8));
  return isInHours ? `${short(24 * day, digits)} h` : dayName(day, last, digits);
}

/** A time with a fixed count of decimals, for a clock that runs. */
export function clockName(day: number, isInSeconds: boolean): string {
  return isInSeconds ? `${(day * DAY).toFixed(2)} s` : `day ${day.toFixed(2)}`;
}

/** The length of a run, as "6 days" or "30 s". */
export function daysName(days: number, digits = 6): string {
  return isBrief(days) ? `${short(days * DAY, digits)} s` : `${short(days, digits)} day${days === 1 ? "" : "s"}`;
}

/** Model time in a second. */
export function paceName(days: number, isInSeconds: boolean, digits = 2): string {
  return isInSeconds ? `${short(days * DAY, digits)} × real time` : `${short(days, digits)} days/s`;
}
