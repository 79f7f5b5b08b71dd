// The times of a user's file: counted from a date, as CF has them, or written as dates, as cdo -a leaves them.

import { type DataVariable, textAttribute } from "../../base/dataset.js";
import { readUnpacked } from "../../base/packing.js";
import { DAY } from "../../grid/planet.js";

const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: DAY };

/** For each calendar whose years are all alike, a real year with the same months. */
const YEAR_LIKE: readonly [RegExp, number][] = [
  [/365|no_?leap/i, 2001],
  [/366|all_?leap/i, 2000],
];

/** Unlike Date.UTC, it does not take the year 1 for 1901. */
function daysSince1970(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / (1000 * DAY);
}

/** Of a date such as 20010130.25. In the world's calendar the days count from 1970. */
function daysOfDate(date: number, calendar: string): number {
  const [year, month, day] = [Math.floor(date / 1e4), Math.floor(date / 100) % 100, Math.floor(date) % 100];
  const fraction = date - Math.floor(date);
  if (/360/.test(calendar)) return 360 * year + 30 * month + day + fraction;
  const like = YEAR_LIKE.find(([pattern]) => pattern.test(calendar))?.[1];
  if (!like) return daysSince1970(year, month, day) + fraction;
  const length = daysSince1970(like + 1, 1, 1) - daysSince1970(like, 1, 1);
  return length * year + daysSince1970(like, month, day) + fraction;
}

function holdsDates(coordinate: DataVariable): boolean {
  return /^\s*days? as %Y%m%d/i.test(textAttribute(coordinate, "units") ?? "");
}

/** The records' times in seconds, from any origin; none if they are in months or are mere numbers. */
export function secondsOf(coordinate: DataVariable): number[] | undefined {
  const values = [...readUnpacked(coordinate)];
  const [units, calendar] = ["units", "calendar"].map((name) => textAttribute(coordinate, name) ?? "");
  // The fraction of such a date is good to a millisecond, and cdo's times are whole seconds.
  if (holdsDates(coordinate)) return values.map((date) => Math.round(DAY * daysOfDate(date, calendar)));
  const unit = SECONDS_IN[/^\s*(s(ec(ond)?)?|min(ute)?|h(ou)?r?|d(ay)?)s?\b/i.exec(units)?.[1][0].toLowerCase() ?? ""];
  return unit ? values.map((value) => value * unit) : undefined;
}

/** As 2024-01-01 06:00, if its calendar is the world's. Records count from 1. */
export function dateAt(coordinate: DataVariable, record: number): string | undefined {
  if (/360|365|366|leap|julian|none/i.test(textAttribute(coordinate, "calendar") ?? "")) return undefined;
  const origin = holdsDates(coordinate) ? "1970-1-1" : textAttribute(coordinate, "units")?.split(" since ")[1];
  const [year, month, day, hour = 0, minute = 0] = (origin?.match(/\d+/g) ?? []).map(Number);
  const seconds = secondsOf(coordinate)?.[record - 1] ?? Number.NaN;
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute) + 60_000 * Math.round(seconds / 60));
  return year > 1582 && date.getTime() ? date.toISOString().slice(0, 16).replace("T", " ") : undefined;
}
