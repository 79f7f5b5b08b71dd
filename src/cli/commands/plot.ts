import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { textAttribute } from "../../base/dataset.js";
import { badInput, warningLine } from "../../base/errors.js";
import { abridged } from "../../base/format.js";
import { replaceFile } from "../../io/files.js";
import { MODE_FILES } from "../../io/mode-file.js";
import { VECTOR_NAMES } from "../../io/study-files.js";
import { openResults } from "../../job/results.js";
import { MODE_KINDS } from "../../plot/mode-pictures.js";
import { KINDS, type KindName, type PictureKind } from "../../plot/pictures.js";
import { isColumn } from "../../plot/profiles.js";
import { flagOf, type PlotChoices, type Results } from "../../plot/results.js";
import { type Exhibit, MOST_PANELS, sideBySideKinds } from "../../plot/side-by-side.js";
import { VECTOR_KINDS } from "../../plot/vector-pictures.js";
import { isSweep } from "../../sweep/manifest.js";
import { SWEEP_KINDS } from "../../sweep/pictures.js";
import { openSweep } from "../../sweep/results.js";
import { choicesOf, oneOf, type PlotOptions, within } from "../plot-options.js";

const OTHER_NAMES = new Map([
  ["spectrum", "spectra"],
  ["gregory", "scatter"],
  ["longitude-time", "hovmoller"],
]);

const KINDS_OF_SEVERAL = sideBySideKinds<readonly Exhibit[]>((exhibits) => exhibits, "Give fewer jobs.");

const modesIn = (path: string): string => (basename(path) === MODE_FILES.modes ? path : join(path, MODE_FILES.modes));

/** What a path holds, and the pictures that it has. */
interface Drawable {
  readonly kinds: Readonly<Record<string, Pick<PictureKind<never>, "takes">>>;
  readonly usual: { readonly kind: string; readonly variable?: string };
  /** Only a film has more than one. */
  pictures(kind: string, choices: PlotChoices): (() => string)[];
}

function drawable<Subject>(
  kinds: Record<string, PictureKind<Subject>>,
  subject: Subject,
  usual: Drawable["usual"],
): Drawable {
  return {
    kinds,
    usual,
    pictures: (kind, choices) =>
      choices.isFilm ? kinds[kind].film(subject, choices) : [() => kinds[kind].draw(subject, choices)],
  };
}

/** With no choice made, the picture that the case is known by; else the first kind that the files allow. */
function usualPicture(results: Results, choices: PlotChoices): { kind: KindName; variable?: string } {
  if (choices.against) return { kind: "scatter" };
  if (isColumn(results)) return { kind: "profile" };
  const hint =
    Object.keys(choices).every((key) => /^(title|particles|paths)$/.test(key)) &&
    !(results.picture?.kind && (choices.particles || choices.paths))
      ? results.picture
      : undefined;
  if (hint && results[hint.kind ?? "history"]?.variables.has(hint.variable))
    return { kind: hint.kind ?? "map", variable: hint.variable };
  const isOfYear = !!(choices.month || choices.season);
  if (results.history) return { kind: isOfYear ? "mean" : "map" };
  if (results.monthly_maps || results.seasonal_maps) return { kind: "mean-map" };
  if (results.monthly || results.seasonal) return { kind: results.monthly && !isOfYear ? "annual-cycle" : "mean" };
  return {
    kind:
      (["mean", "zonal", "spectra", "parcels"] as const).find((kind) => results[kind]) ??
      (results.mean_maps ? "mean-map" : "series"),
  };
}

/** Several results may each have the same to say. */
function once(note: Results["note"]): Results["note"] {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) note(message);
    told.add(message);
  };
}

function usualOfAll(exhibits: readonly Exhibit[], choices: PlotChoices): Drawable["usual"] {
  const pictures = new Set(exhibits.map(({ results }) => JSON.stringify(usualPicture(results, choices))));
  return pictures.size === 1 ? usualPicture(exhibits[0].results, choices) : { kind: "map" };
}

/** They are named by their folders, or by their whole paths where two folders have one name. */
async function openSeveral(paths: readonly string[], choices: PlotChoices): Promise<Drawable> {
  const unfit = paths.find((path) => isSweep(path) || existsSync(modesIn(path)));
  if (unfit) badInput(`${unfit} is not one job, so it shares no picture with others. Draw it alone, or give jobs.`);
  const whole = paths.map((path) => resolve(path));
  const twice = paths.find((_, i) => whole.indexOf(whole[i]) < i);
  if (twice) badInput(`${twice} is given twice. Leave one out.`);
  const names = whole.map((path) => basename(path));
  const labels = new Set(names).size === names.length ? names : paths;
  const [title, note, exhibits] = [abridged(labels, 4), once(console.error), [] as Exhibit[]];
  for (const [i, path] of paths.entries())
    exhibits.push({ label: labels[i], results: { ...(await openResults(path, note)), title } });
  return drawable(KINDS_OF_SEVERAL, exhibits, usualOfAll(exhibits, choices));
}

async function open(path: string, choices: PlotChoices): Promise<Drawable> {
  if (isSweep(path)) {
    const sweep = await openSweep(path, once(console.error), choices.members);
    return drawable(
      SWEEP_KINDS,
      sweep,
      choices.against
        ? { kind: "quantity" }
        : choices.reference
          ? { kind: "distance" }
          : usualOfAll(sweep.exhibits, choices),
    );
  }
  const modes = modesIn(path);
  if (existsSync(modes)) {
    // Its fields lie along latitude, as those of zonal.nc do.
    const { zonal, ...results } = await openResults(modes, once(console.error));
    const file = zonal ?? badInput(`${modes} is not a file of bob modes.`);
    const subject = { ...results, file, title: textAttribute(file, "title") ?? path };
    return drawable(MODE_KINDS, subject, { kind: "map" });
  }
  const results = await openResults(path, console.error);
  if (results.history?.dimensions.has(VECTOR_NAMES.vector)) return drawable(VECTOR_KINDS, results, { kind: "map" });
  return drawable(KINDS, results, usualPicture(results, choices));
}

function refuseIdle({ kinds }: Drawable, kind: string, choices: PlotChoices): void {
  const keys = Object.keys(choices) as (keyof PlotChoices)[];
  const idle = keys.find((key) => ![...kinds[kind].takes, "variable", "title"].includes(key));
  if (!idle) return;
  const others = Object.entries(kinds).flatMap(([name, { takes }]) => (takes.includes(idle) ? name : []));
  const what = idle === "isFilm" ? "A GIF" : idle === "part" ? `--${choices.part}` : flagOf(idle);
  const cure = others.length > 0 ? `, or change --kind to one of ${others.join(", ")}` : "";
  badInput(`${what} means nothing in a picture of the kind ${kind}. Leave it out${cure}.`);
}

/** Returns the path of the picture. */
export async function drawPlot(paths: string | readonly string[], options: PlotOptions): Promise<string> {
  const jobs = [paths].flat();
  const [job, isSeveral] = [jobs[0], jobs.length > 1];
  const format = extname(options.out ?? "picture.png").toLowerCase();
  if (![".png", ".svg", ".gif"].includes(format))
    badInput(`--out: the name ${options.out} must end in .gif, .png or .svg.`);
  const isFilm = format === ".gif";
  const choices: PlotChoices = {
    ...choicesOf(options),
    ...(isFilm && { isFilm }),
    ...(options.minus !== undefined && { minus: await openResults(options.minus) }),
  };
  const zoom = within("zoom", options.zoom, 0.25, 8) ?? (isFilm ? 1 : 2);
  const fps = within("fps", options.fps, 0.1, 50) ?? 5;
  if (options.fps && !isFilm) badInput("--fps is for a film. Give --out a name that ends in .gif.");
  if (options.zoom && format === ".svg") console.error(warningLine("--zoom has no effect on an SVG."));
  if (!isFilm && (choices.day?.length ?? 0) > MOST_PANELS)
    badInput(`--day: a picture holds ${MOST_PANELS} days at most. Give fewer, or write a .gif.`);
  const subject = await (isSeveral ? openSeveral(jobs, choices) : open(job, choices));
  const asked = oneOf("kind", OTHER_NAMES.get(options.kind ?? "") ?? options.kind, subject.kinds);
  const { kind, variable = choices.variable } = asked ? { kind: asked } : subject.usual;
  refuseIdle(subject, kind, choices);

  const encode = async (): Promise<Uint8Array> => {
    const pictures = subject.pictures(kind, { ...choices, variable });
    if (isFilm) return (await import("../gif.js")).encodeGif(pictures, zoom, fps);
    const svg = pictures[0]();
    return format === ".svg" ? Buffer.from(svg) : (await (await import("../png.js")).rasterise(svg, zoom)).png;
  };
  const bytes = await encode();
  const name = [kind, variable?.replace(/\W/g, "_")].filter(Boolean).join("-");
  const out = options.out ?? join(isSeveral ? "." : statSync(job).isDirectory() ? job : dirname(job), `${name}.png`);
  replaceFile(out, (append) => append(bytes));
  return out;
}

export async function plot(paths: string | readonly string[], options: PlotOptions): Promise<void> {
  console.error(`Wrote ${await drawPlot(paths, options)}.`);
}
