import { statSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { badInput, suggest } from "../../base/errors.js";
import { CASES } from "../../cases/catalog.js";
import { parseNumber } from "../../config/keys.js";
import { replaceFile } from "../../io/files.js";
import { openResults } from "../../job/results.js";
import { PROJECTIONS } from "../../plot/map.js";
import { type Choices, KINDS, type Kind, type Results } from "../../plot/pictures.js";
import { daysIn } from "../../settings/interval.js";

type PlotOptions = Partial<
  Record<
    | "out"
    | "kind"
    | "var"
    | "day"
    | "level"
    | "projection"
    | "centre"
    | "region"
    | "interval"
    | "range"
    | "title"
    | "zoom",
    string
  >
>;

function oneOf<T extends string>(flag: string, given: string | undefined, valid: readonly T[]): T | undefined {
  return given === undefined || valid.includes(given as T)
    ? (given as T)
    : badInput(`--${flag}: "${given}" is unknown. ${suggest(given, valid)}`);
}

function numbers(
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

function choicesOf(options: PlotOptions): Choices {
  const { day } = options;
  const isRegion = ([west, east, south, north]: number[]): boolean =>
    south >= -90 && south < north && north <= 90 && Math.abs(east - west) <= 360 && Math.abs(west) <= 360;
  const choices: Choices = {
    variable: options.var,
    title: options.title,
    day: daysIn(day ?? "") ?? numbers("day", day, 1, () => true, "a day")?.[0],
    level: numbers("level", options.level?.replace(/\s*hPa$/i, ""), 1, () => true, "a level")?.[0],
    interval: numbers("interval", options.interval, 1, ([value]) => value > 0, "a positive number")?.[0],
    range: numbers("range", options.range, 2, ([low, high]) => low < high, "low,high"),
    projection: oneOf("projection", options.projection, PROJECTIONS),
    centre: numbers(
      "centre",
      options.centre,
      2,
      ([, lat]) => Math.abs(lat) <= 90,
      "longitude,latitude in degrees, as 90,30",
    ),
    region: numbers("region", options.region, 4, isRegion, "west,east,south,north in degrees, as -60,60,10,80"),
  };
  const isGlobe = (choices.projection ?? "lonlat") !== "lonlat";
  if (choices.region && isGlobe) badInput("--region is for the lonlat projection. Turn a globe with --centre.");
  if (choices.centre && !isGlobe)
    badInput("--centre is for --projection orthographic or polar. Move a lonlat map with --region.");
  return Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined));
}

/** With no choice made, the picture that the case is known by; else the first kind that the files allow. */
function usualPicture(results: Results & { icn?: string }, choices: Choices): { kind: Kind; variable?: string } {
  const hint = Object.keys(choices).every((key) => key === "title") ? CASES[results.icn ?? ""]?.picture : undefined;
  if (hint && results[hint.kind ?? "history"]?.variables.has(hint.variable))
    return { kind: hint.kind ?? "map", variable: hint.variable };
  return {
    kind: results.history ? "map" : ((["mean", "zonal", "spectra"] as const).find((kind) => results[kind]) ?? "series"),
  };
}

export async function plot(job: string, options: PlotOptions): Promise<void> {
  const choices = choicesOf(options);
  const asked = oneOf("kind", options.kind, Object.keys(KINDS) as Kind[]);
  const [zoom] = numbers(
    "zoom",
    options.zoom,
    1,
    ([value]) => value >= 0.25 && value <= 8,
    "a number from 0.25 to 8",
  ) ?? [2];
  const format = extname(options.out ?? "picture.png").toLowerCase();
  if (format !== ".png" && format !== ".svg") badInput(`--out: the name ${options.out} must end in .png or .svg.`);
  const results = await openResults(job);
  const { kind, variable = choices.variable } = asked ? { kind: asked } : usualPicture(results, choices);
  const idle = Object.keys(choices).find((key) => ![...KINDS[kind].takes, "variable", "title"].includes(key));
  if (idle) badInput(`--${idle} means nothing in a picture of the kind ${kind}. Leave it out, or change --kind.`);

  const svg = KINDS[kind].draw(results, { ...choices, variable });
  const name = [kind, variable?.replace(/\W/g, "_")].filter(Boolean).join("-");
  const out = options.out ?? join(statSync(job).isDirectory() ? job : dirname(job), `${name}.png`);
  const bytes = format === ".svg" ? Buffer.from(svg) : (await (await import("../png.js")).rasterise(svg, zoom)).png;
  replaceFile(out, (append) => append(bytes));
  console.error(`Wrote ${out}.`);
}
