// The times of a user's file: counted from a date, as CF has them, or written as dates, as cdo -a leaves them.

import { DATE_UNITS, daysOfDate } from "../../base/calendar.js";
import { DAY } from "../../base/clock.js";
import { type DataVariable, textAttribute } from "../../base/dataset.js";
import { readUnpacked } from "../../base/packing.js";

const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: DAY };

function holdsDates(coordinate: DataVariable): boolean {
  return DATE_UNITS.test(textAttribute(coordinate, "units") ?? "");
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
