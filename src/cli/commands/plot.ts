import { statSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { badInput, warningLine } from "../../base/errors.js";
import { replaceFile } from "../../io/files.js";
import { openResults } from "../../job/results.js";
import { KINDS, type Kind } from "../../plot/pictures.js";
import { type Choices, flagOf, type Results } from "../../plot/results.js";
import { choicesOf, numbers, oneOf, type PlotOptions } from "../plot-options.js";

const OTHER_NAMES = new Map([
  ["spectrum", "spectra"],
  ["longitude-time", "hovmoller"],
]);
const MOST_PANELS = 12;

/** With no choice made, the picture that the case is known by; else the first kind that the files allow. */
function usualPicture(results: Results, choices: Choices): { kind: Kind; variable?: string } {
  const hint = Object.keys(choices).every((key) => key === "title") ? results.picture : undefined;
  if (hint && results[hint.kind ?? "history"]?.variables.has(hint.variable))
    return { kind: hint.kind ?? "map", variable: hint.variable };
  if (results.history) return { kind: "map" };
  return {
    kind:
      (["mean", "zonal", "spectra"] as const).find((kind) => results[kind]) ??
      (results.mean_maps ? "mean-map" : "series"),
  };
}

function refuseIdle(kind: Kind, choices: Choices): void {
  const keys = Object.keys(choices) as (keyof Choices)[];
  const idle = keys.find((key) => ![...KINDS[kind].takes, "variable", "title"].includes(key));
  if (!idle) return;
  const others = Object.entries(KINDS).flatMap(([name, { takes }]) => (takes.includes(idle) ? name : []));
  const what = idle === "isFilm" ? "A GIF" : flagOf(idle);
  badInput(
    `${what} means nothing in a picture of the kind ${kind}. Leave it out, or change --kind to one of ${others.join(", ")}.`,
  );
}

export async function plot(job: string, options: PlotOptions): Promise<void> {
  const format = extname(options.out ?? "picture.png").toLowerCase();
  if (![".png", ".svg", ".gif"].includes(format))
    badInput(`--out: the name ${options.out} must end in .gif, .png or .svg.`);
  const isFilm = format === ".gif";
  const choices: Choices = {
    ...choicesOf(options),
    ...(isFilm && { isFilm }),
    ...(options.minus !== undefined && { minus: await openResults(options.minus) }),
  };
  const asked = oneOf("kind", OTHER_NAMES.get(options.kind ?? "") ?? options.kind, Object.keys(KINDS) as Kind[]);
  const [zoom] = numbers(
    "zoom",
    options.zoom,
    1,
    ([value]) => value >= 0.25 && value <= 8,
    "a number from 0.25 to 8",
  ) ?? [isFilm ? 1 : 2];
  const [fps] = numbers("fps", options.fps, 1, ([value]) => value >= 0.1 && value <= 50, "a number from 0.1 to 50") ?? [
    5,
  ];
  if (options.fps && !isFilm) badInput("--fps is for a film. Give --out a name that ends in .gif.");
  if (options.zoom && format === ".svg") console.error(warningLine("--zoom has no effect on an SVG."));
  if (!isFilm && (choices.day?.length ?? 0) > MOST_PANELS)
    badInput(`--day: a picture holds ${MOST_PANELS} days at most. Give fewer, or write a .gif.`);
  const results = await openResults(job, console.error);
  const { kind, variable = choices.variable } = asked ? { kind: asked } : usualPicture(results, choices);
  refuseIdle(kind, choices);

  const encode = async (): Promise<Uint8Array> => {
    if (isFilm)
      return (await import("../gif.js")).encodeGif(KINDS[kind].film(results, { ...choices, variable }), zoom, fps);
    const svg = KINDS[kind].draw(results, { ...choices, variable });
    return format === ".svg" ? Buffer.from(svg) : (await (await import("../png.js")).rasterise(svg, zoom)).png;
  };
  const bytes = await encode();
  const name = [kind, variable?.replace(/\W/g, "_")].filter(Boolean).join("-");
  const out = options.out ?? join(statSync(job).isDirectory() ? job : dirname(job), `${name}.png`);
  replaceFile(out, (append) => append(bytes));
  console.error(`Wrote ${out}.`);
}
