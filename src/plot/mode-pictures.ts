// The pictures of normal modes. Each mode is dressed as a job's history, so that maps and sections draw it.

import { tabulate } from "../base/arrays.js";
import { type DataVariable, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { derivedFields, MAGNITUDE } from "../base/fields.js";
import { abridged, short } from "../base/format.js";
import { MODE_NAMES, modeColumn } from "../io/mode-file.js";
import { axisThrough, type Chart } from "./chart.js";
import { numberLabel } from "./labels.js";
import { type Built, KINDS, kind, type PictureKind } from "./pictures.js";
import type { PlotChoices, ResultFile, Results } from "./results.js";
import { type Exhibit, sideBySide } from "./side-by-side.js";

export interface Modes extends Results {
  readonly file: ResultFile;
}

type Form = "map" | "amplitude";

const FEWER = "Choose with --wavenumbers, or with --members for their numbers.";

function column({ file }: Modes, name: string): number[] {
  return [...modeColumn(file, name)];
}

function computed(name: string, like: Partial<DataVariable>, read: DataVariable["read"]): DataVariable {
  const readBox = (): never => badInput(`${name} cannot be read in boxes.`);
  return { type: "double", dimensions: [], shape: [], attributes: {}, ...like, name, read, readBox };
}

/** Its fields on a grid, or their amplitudes, beside the basic state's as NAME_basic. */
function historyOf(file: ResultFile, index: number, m: number, form: Form): ResultFile {
  const nlon = form === "map" ? Math.max(2 * (file.dimensions.get("lat") ?? 0), 12 * m) : 1;
  const [across, length] = form === "map" ? [["lon"], [nlon]] : [[], []];
  const alongLatitude = (values: Float64Array, at: (line: number, lon: number) => number): Float64Array =>
    Float64Array.from({ length: values.length * nlon }, (_, i) =>
      at(Math.floor(i / nlon), (2 * Math.PI * (i % nlon)) / nlon),
    );
  const fields = [...file.variables.keys()].flatMap((stored) => {
    const name = stored.replace(/_[a-z]+$/, "");
    const [real, imaginary, basic] = [MODE_NAMES.real, MODE_NAMES.imaginary, MODE_NAMES.basic].map((nameOf) =>
      file.variables.get(nameOf(name)),
    );
    if (!real || !imaginary || !basic || stored !== real.name) return [];
    const like = { ...basic, dimensions: [...basic.dimensions, ...across], shape: [...basic.shape, ...length] };
    const what = textAttribute(real, "long_name")?.split(",")[0];
    const attributes = { ...real.attributes, long_name: form === "map" ? what : `amplitude of ${what}` };
    return [
      computed(name, { ...like, attributes }, (...level) => {
        const [re, im] = [real, imaginary].map((part) => part.read(index, ...level));
        return alongLatitude(re, (j, lon) =>
          form === "map" ? re[j] * Math.cos(m * lon) - im[j] * Math.sin(m * lon) : Math.hypot(re[j], im[j]),
        );
      }),
      computed(basic.name, like, (...level) => {
        const values = basic.read(...level);
        return alongLatitude(values, (j) => values[j]);
      }),
    ];
  });
  const lon = computed("lon", { dimensions: ["lon"], shape: [nlon] }, () =>
    Float64Array.from(tabulate(nlon, (i) => (360 * i) / nlon)),
  );
  const axes = ["lat", "lev"].flatMap((name) => file.variables.get(name) ?? []);
  const variables = new Map([...fields, ...axes, lon].map((variable) => [variable.name, variable]));
  const own = derivedFields(file.fields, "", form === "map" ? { isSigned: true } : MAGNITUDE);
  return { ...file, variables, fields: { ...derivedFields(file.fields, MODE_NAMES.basic("")), ...own } };
}

/** The indices of the modes that the choices name. */
function chosen(modes: Modes, { wavenumbers, members }: PlotChoices): number[] {
  const [ms, numbers] = [column(modes, "m"), column(modes, "number")];
  const lacking = wavenumbers?.find((m) => !ms.includes(m));
  if (lacking)
    badInput(`--wavenumbers: ${modes.file.path} has ${abridged([...new Set(ms)].map(String))}, and not ${lacking}.`);
  const indices = [...ms.keys()].filter(
    (i) => (wavenumbers?.includes(ms[i]) ?? true) && (members?.includes(numbers[i]) ?? true),
  );
  return indices.length > 0 ? indices : badInput(`--members: ${modes.file.path} has no mode with such a number.`);
}

function exhibitsOf(modes: Modes, choices: PlotChoices, form: Form): Exhibit[] {
  const [ms, numbers, growth, frequency, converged] = ["m", "number", "growth", "frequency", "converged"].map((name) =>
    column(modes, name),
  );
  return chosen(modes, choices).map((i) => {
    const number = numbers.some((each) => each > 1) ? ` (${numbers[i]})` : "";
    const rate = Math.abs(growth[i]) < 1e-4 ? `${short(frequency[i], 3)} rad/day` : `growth ${short(growth[i], 3)}/day`;
    return {
      label: `m = ${ms[i]}${number}, ${rate}${converged[i] ? "" : ", not converged"}`,
      results: { ...modes, history: historyOf(modes.file, i, ms[i], form), isAmplitude: form === "amplitude" },
    };
  });
}

function structures(form: Form, drawnAs: PictureKind<Results>, not: readonly string[]): PictureKind<Modes> {
  const build = (modes: Modes, choices: PlotChoices): Built =>
    sideBySide(
      drawnAs,
      exhibitsOf(modes, choices, form),
      { ...choices, variable: choices.variable ?? modes.usual.map },
      FEWER,
    );
  const idle = ["day", "isFilm", "minus", "anomaly", ...not];
  return kind(build, [...drawnAs.takes.filter((key) => !idle.includes(key)), "wavenumbers", "members"]);
}

function growthCurves(modes: Modes, choices: PlotChoices): Chart {
  if (choices.variable) badInput("--var means nothing in a picture of the kind growth. Leave it out.");
  const [ms, numbers, converged] = ["m", "number", "converged"].map((name) => column(modes, name));
  const indices = chosen(modes, choices);
  const panels = [
    ["growth", "Growth rate", "day-1"],
    ["frequency", "Frequency", "rad day-1"],
  ].map(([name, caption, units]) => {
    const values = column(modes, name);
    // The modes of a list are not in the same order at each wavenumber, so no line joins them.
    const runs = numbers.some((each) => each > 1) ? indices.map((i) => [i]) : [indices];
    const lines = runs.map((run) => ({
      name: "",
      xs: run.map((i) => ms[i]),
      ys: run.map((i) => values[i]),
      remarks: run.map((i) => (converged[i] ? "" : "not converged")),
    }));
    return { caption, units, lines };
  });
  const heading = { title: choices.title ?? "Normal modes", details: [modes.title] };
  return { heading, horizontal: axisThrough("Zonal wavenumber", numberLabel), panels, hasMarkers: true };
}

export const MODE_KINDS: Readonly<Record<string, PictureKind<Modes>>> = {
  map: structures("map", KINDS.map, []),
  amplitude: structures("amplitude", KINDS.zonal, ["arrows"]),
  growth: kind(growthCurves, ["wavenumbers", "members"]),
};
