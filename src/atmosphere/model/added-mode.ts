// A normal mode of bob modes, or a vector of bob singular-vectors, added to a start.

import { type Dataset, numberAttribute, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { abridged, short } from "../../base/format.js";
import type { Host } from "../../engine/host.js";
import { coefficientIndex } from "../../grid/grid.js";
import type { Log } from "../../io/gridded/archive.js";
import { MODE_FILES, MODE_FORMAT, MODE_NAMES, modeColumn } from "../../io/mode-file.js";
import { STUDY_FILES, VECTOR_FORMAT, VECTOR_NAMES } from "../../io/study-files.js";
import type { Settings } from "../config/settings.js";
import type { Fluid } from "../fluid/fluid.js";

type ModeChoice = NonNullable<Settings["mode"]>;

/** By default the one that grows fastest. */
function indexOf(file: Dataset, { wavenumber, number }: ModeChoice, column: (name: string) => Float64Array): number {
  const [ms, numbers, growth] = ["m", "number", "growth"].map(column);
  const fitting = [...ms.keys()].filter((i) => ms[i] === (wavenumber ?? ms[i]) && numbers[i] === number);
  if (fitting.length > 0) return fitting.reduce((a, b) => (growth[b] > growth[a] ? b : a));
  if (wavenumber === undefined || ms.includes(wavenumber))
    badInput(`mode.number: ${file.path} has no mode number ${number} there. bob modes --all lists every mode.`);
  return badInput(
    `mode.wavenumber: ${file.path} has ${abridged([...new Set(ms)].map(String))}, and not ${wavenumber}.`,
  );
}

/** What a file has of the chosen disturbance. */
interface Chosen {
  readonly index: number;
  /** 0 for a singular vector, which has all. */
  readonly m: number;
  readonly description: string;
  /** From a level's stored coefficients: those of one wavenumber, from the degree m on. */
  atWavenumber(stored: Float64Array, m: number): Float64Array;
}

function chooseMode(file: Dataset, choice: ModeChoice, { res }: Settings): Chosen {
  const index = indexOf(file, choice, (name) => modeColumn(file, name));
  const [m, growth] = ["m", "growth"].map((name) => modeColumn(file, name)[index]);
  if (m > res) badInput(`mode.wavenumber: T${res} cannot hold wavenumber ${m}. Raise --res.`);
  return {
    index,
    m,
    description: `Mode: wavenumber ${m}, which grows at ${short(growth)} a day`,
    atWavenumber: (stored, wanted) => stored.subarray(wanted === m ? 2 * m : stored.length),
  };
}

function chooseVector(file: Dataset, { wavenumber, number }: ModeChoice): Chosen {
  const [growths, truncation] = [
    modeColumn(file, VECTOR_NAMES.amplification),
    Number(numberAttribute(file, "truncation")),
  ];
  if (wavenumber !== undefined)
    badInput("mode.wavenumber: a singular vector has many. Choose one with mode.number alone.");
  if (number > growths.length)
    badInput(
      `mode.number: ${file.path} has no vector ${number}, only up to ${growths.length}. Find more with --count.`,
    );
  const startOf = (m: number): number => 2 * coefficientIndex(truncation, m, m);
  return {
    index: number - 1,
    m: 0,
    description: `Singular vector ${number}, whose energy grows ${short(growths[number - 1])} times`,
    atWavenumber: (stored, m) =>
      m > truncation ? new Float64Array() : stored.subarray(startOf(m), startOf(m) + 2 * (truncation + 1 - m)),
  };
}

/** Of the directory that mode.from names. */
export function modeFileIn(directory: string, host: Pick<Host, "exists">): string {
  const vectors = `${directory}/${STUDY_FILES.vectors}`;
  return host.exists(vectors) ? vectors : `${directory}/${MODE_FILES.modes}`;
}

/** Adds it to both time levels. A state never gets the same mode twice. The fluid may be a small copy of the job's. */
export function addMode(
  fluid: Fluid,
  file: Dataset,
  choice: ModeChoice,
  settings: Settings,
  time: number,
  log: Log,
): void {
  const { sphere, state, constants } = fluid.core;
  const hasVectors = file.dimensions.has(VECTOR_NAMES.vector);
  if (Number(numberAttribute(file, "format_version")) > (hasVectors ? VECTOR_FORMAT : MODE_FORMAT))
    badInput(`${file.path} is of a later release. Update bob-model.`);
  const { index, m, description, atWavenumber } = hasVectors
    ? chooseVector(file, choice)
    : chooseMode(file, choice, settings);
  const equations = textAttribute(file, "equations");
  if (equations !== fluid.name) badInput(`${file.path} has modes of the ${equations} equations, not of ${fluid.name}.`);
  const mark = [choice.size, m, choice.number, time];
  if (String(constants.mode) === String(mark)) return;
  constants.mode = mark;
  log.notes.push(`${description}, with a wind of up to ${choice.size} m/s.`);
  if (!modeColumn(file, "converged")[index])
    log.warnings.push(`that mode of ${file.path} has not converged, so it is a mixture of modes.`);

  for (const { name, old, now } of state.variables) {
    const stored = file.variables.get(MODE_NAMES.coefficients(name));
    if (stored && stored.shape[1] !== now.count)
      badInput(`${file.path} has modes on ${stored.shape[1]} levels, and this job has ${now.count}.`);
    for (let k = 0; stored && k < now.count; k++) {
      const level = stored.read(index, k);
      for (const wave of sphere.wavenumbers) {
        const coefficients = atWavenumber(level, wave.m).subarray(0, 2 * wave.degrees);
        for (const field of [old, now])
          for (const [i, coefficient] of coefficients.entries())
            field.table.values[field.indexOf(wave, wave.m + (i >> 1), k) + (i & 1) * wave.length] +=
              choice.size * coefficient;
      }
    }
  }
}
