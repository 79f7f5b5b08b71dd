// The flags of bob plot, checked and turned into choices.

import { badInput, suggest } from "../base/errors.js";
import { clipped } from "../base/format.js";
import type { Aliases } from "../base/near-names.js";
import { DIVISIONS, type Division, type Period } from "../base/year.js";
import { parseCounts } from "../config/ranges.js";
import { PART_NAMES } from "../engines.js";
import { COLOUR_MAPS } from "../plot/colour-maps.js";
import { PROJECTIONS } from "../plot/map.js";
import type { PlotChoices } from "../plot/results.js";
import { daysIn } from "../settings/interval.js";
import { metresIn, parseNumber } from "../settings/typed-text.js";
import { readCoastlines } from "./coastlines.js";

type Switch = "arrows" | "anomaly" | "coastlines" | "part" | "particles" | "paths";

export type PlotOptions = Partial<
  Record<Exclude<keyof PlotChoices, Switch | "variable" | "isFilm"> | "out" | "kind" | "var" | "zoom" | "fps", string> &
    Record<Switch, boolean>
>;

/** The valid names are the keys. */
export function oneOf<T extends string>(
  flag: string,
  given: string | undefined,
  valid: Record<T, object>,
): T | undefined {
  return given === undefined || Object.hasOwn(valid, given)
    ? (given as T)
    : badInput(`--${flag}: "${given}" is unknown. ${suggest(given, Object.keys(valid), valid as Aliases)}`);
}

export function numbers(
  flag: string,
  given: string | undefined,
  count: number,
  isValid: (values: number[]) => boolean,
  form: string,
): number[] | undefined {
  const values =
    given === undefined
      ? undefined
      : (count > 1 ? given.split(",") : [given]).map((text) => parseNumber(text, `--${flag}`));
  return !values || (values.length === count && values.every(Number.isFinite) && isValid(values))
    ? values
    : badInput(`--${flag}: ${given} is not valid. Give ${form}.`);
}

export function wholeNumber(flag: string, given: string | undefined, most: number): number | undefined {
  const isValid = ([value]: number[]): boolean => Number.isInteger(value) && value >= 1 && value <= most;
  return numbers(flag, given, 1, isValid, `a whole number from 1 to ${most}`)?.[0];
}

export function within(flag: string, given: string | undefined, least: number, most: number): number | undefined {
  return numbers(
    flag,
    given,
    1,
    ([value]) => value >= least && value <= most,
    `a number from ${least} to ${most}`,
  )?.[0];
}

function positive(flag: string, given: string | undefined): number | undefined {
  return numbers(flag, given, 1, ([value]) => value > 0, "a positive number")?.[0];
}

/** A length such as 30cm as 0.3m. Other text is kept. */
function inMetres(given: string): string {
  const metres = metresIn(given);
  return metres === undefined ? given : `${metres}m`;
}

export function levelIn(given: string): PlotChoices["level"] {
  const [, text, units] = /^(.*?)\s*(hPa|K|m)?$/is.exec(inMetres(given)) ?? [];
  return {
    value: positive("level", text) ?? 0,
    units: ["hPa", "K", "m"].find((each) => each.toLowerCase() === units?.toLowerCase()),
  };
}

function slopeIn(given: string): { value: number; text: string } {
  const parts = given.split("/").map((text) => parseNumber(text, "--slopes"));
  const value = parts[0] / (parts[1] ?? 1);
  if (parts.length > 2 || !(Math.abs(value) <= 20))
    badInput(`--slopes: ${given} is not valid. Give powers, as -3,-5/3.`);
  return { value, text: parts.join("/") };
}

/** By name, its first three letters or more, or "all"; a month also by its number. */
function periodsIn(by: Period, given: string | undefined): number[] | undefined {
  const { names }: Division = DIVISIONS[by];
  const indexOf = (text: string): number | number[] => {
    if (text === "all") return [...names.keys()];
    const index = names.findIndex(
      (name, i) =>
        (text.length > 2 && name.toLowerCase().startsWith(text)) || (by === "month" && Number(text) === i + 1),
    );
    const choices = by === "month" ? "a number from 1 to 12, a name such as July" : names.join(", ");
    return index >= 0 ? index : badInput(`--${by}: "${clipped(text)}" is no ${by}. Give ${choices}, or all.`);
  };
  const texts = given?.split(",").map((text) => text.trim().toLowerCase());
  return texts && [...new Set(texts.flatMap(indexOf))];
}

export function regionIn(given: string | undefined): number[] | undefined {
  const isRegion = ([, , south, north]: number[]): boolean => south < north;
  return numbers("region", given, 4, isRegion, "west,east,south,north, as -60,60,10,80");
}

function viewOf(options: PlotOptions): PlotChoices {
  const region = regionIn(options.region);
  const isPlace = ([, lat]: number[]): boolean => Math.abs(lat) <= 90;
  const centre = numbers("centre", options.centre, 2, isPlace, "longitude,latitude in degrees, as 90,30");
  const isEdge = ([lat]: number[]): boolean => Math.abs(lat) <= 85;
  const edge = numbers("min-lat", options.minLat, 1, isEdge, "a latitude up to 85, negative for the south")?.[0];
  const projection = oneOf("projection", options.projection, PROJECTIONS) ?? (edge === undefined ? undefined : "polar");
  const isGlobe = (projection ?? "lonlat") !== "lonlat";
  if (edge !== undefined && projection !== "polar")
    badInput("--min-lat is for --projection polar. Cut a lonlat map with --region.");
  if (region && isGlobe) badInput("--region is for the lonlat projection. Turn a globe with --centre.");
  if (centre && !isGlobe)
    badInput("--centre is for --projection orthographic or polar. Move a lonlat map with --region.");
  const isSouth = edge !== undefined && edge < 0;
  if (isSouth && centre && centre[1] > 0)
    badInput("--min-lat is in the south and --centre in the north. Give both one sign.");
  return {
    minLat: edge && Math.abs(edge),
    projection,
    centre: isSouth ? [centre?.[0] ?? 0, -90] : centre,
    region,
    coastlines: options.coastlines ? readCoastlines(!!region && region[3] - region[2] < 45) : undefined,
  };
}

/** All but `minus`, which is a job to open. Only the choices that were made have a key. */
export function choicesOf(options: PlotOptions): PlotChoices {
  const { lat, level } = options;
  const isBand = ([south, north = south]: number[]): boolean => south <= north;
  const choices: PlotChoices = {
    variable: options.var,
    title: options.title,
    day: options.day?.split(",").flatMap((day) => daysIn(day) ?? numbers("day", day, 1, () => true, "a day") ?? []),
    month: periodsIn("month", options.month),
    season: periodsIn("season", options.season),
    level: level === undefined ? undefined : levelIn(level),
    interval: positive("interval", options.interval),
    range: numbers("range", options.range, 2, ([low, high]) => low < high, "low,high"),
    colormap: oneOf("colormap", options.colormap?.toLowerCase(), COLOUR_MAPS),
    scale: oneOf("scale", options.scale, { log: {}, linear: {} }),
    axis: oneOf("axis", options.axis, { log: {}, linear: {} }),
    top: positive("top", options.top && inMetres(options.top).replace(/\s*(hPa|m)$/i, "")),
    contours: options.contours,
    contourInterval: positive("contour-interval", options.contourInterval),
    arrows: options.arrows,
    anomaly: options.anomaly,
    part: PART_NAMES.find((name) => name in options),
    particles: options.particles,
    paths: options.paths,
    lon: numbers("lon", options.lon, 1, () => true, "a longitude in degrees")?.[0],
    lat: numbers("lat", lat, lat?.includes(",") ? 2 : 1, isBand, "a latitude or south,north in degrees, as 30,60"),
    slopes: options.slopes?.split(",").map(slopeIn),
    members: options.members === undefined ? undefined : parseCounts(options.members, "--members"),
    wavenumbers: options.wavenumbers === undefined ? undefined : parseCounts(options.wavenumbers, "--wavenumbers"),
    against: options.against,
    every: positive("every", options.every && String(daysIn(options.every) ?? options.every)),
    reference: options.reference,
    ...viewOf(options),
  };
  if (choices.month && choices.season) badInput("--month and --season both choose the time. Give one.");
  if (choices.contourInterval && !choices.contours)
    badInput("--contour-interval is for --contours. Space the colours with --interval.");
  if (choices.scale === "log" && choices.interval) badInput("--scale log has no even --interval. Leave one out.");
  return Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined));
}
