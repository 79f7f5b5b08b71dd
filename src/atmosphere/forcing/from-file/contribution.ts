// dx/dt = scale × (the file's field) − rate × x, for components of the wind and for the mass field.

import type { Found } from "../../../io/gridded/archive.js";
import type { ReadField } from "../../archives/archive.js";
import type { Term } from "../../fluid/equation-set.js";
import type { Fluid } from "../../fluid/fluid.js";
import type { BuildContext, Contribution } from "../component.js";
import { FileField, type FileVariable } from "./field.js";
import type * as Kernels from "./field.kernel.js";
import type { ForcingFile, RecordOptions } from "./open.js";

export interface FileLaw extends Found {
  readonly scale: number;
  /** 1/s */
  readonly rate: number;
}

const COMPONENTS: Readonly<Record<string, "east" | "north" | undefined>> = { u: "east", v: "north" };

function termOf(fluid: Fluid, { field, scale, rate }: FileLaw, variable: FileVariable): Term {
  const { flow, mass, surface } = fluid.equations;
  const { kernels } = fluid.oldAir.view;
  const component = COMPONENTS[field];
  const { sphere, levels } = fluid.core;
  const [values, [logPressure, fixedPs]] = [new FileField(sphere, variable), sphere.newRows(2)];
  const ps = surface?.pressureRow ?? fixedPs.fill(levels.surface);
  const fileKernels = sphere.arena.kernels<typeof Kernels>();
  const middles = levels.map((k) => ({
    a: (levels.a[k] + levels.a[k + 1]) / 2,
    b: (levels.b[k] + levels.b[k + 1]) / 2,
  }));
  const old = rate > 0 && (component ? fluid.oldAir.wind(component) : fluid.oldAir.mass());
  const product = component ? flow.force[component] : mass?.source();
  const into = product && fluid.hold.into(component ?? "mass", product);
  return {
    isHeld: true,
    sourceOf: rate === 0 ? product : undefined,
    bytesPerPoint: values.bytesPerPoint,
    beginBand: (band, { time }) => values.moveTo(band, time),
    multiply(band, k) {
      if (variable.a.length > 1) fileKernels.logPressureOf(logPressure, ps, middles[k]);
      const tendency = values.at(logPressure);
      kernels.scaleRow(tendency, tendency, scale, 0);
      if (old) kernels.addScaled(tendency, old()[k], -rate);
      if (into && component) kernels.addTimesZonal(into(k), tendency, band.secant);
      else if (into && mass) kernels.addScaled(into(k), tendency, mass.scale[k]);
    },
  };
}

/** Reads the first record, and tells of it. `most` is its greatest value. */
export function openLevels(
  file: ForcingFile,
  found: Found,
  { grid, log }: BuildContext,
  { oneLayer, yearDays }: { oneLayer?: { pressure?: number }; yearDays?: number },
): { most: number; variable: FileVariable } {
  const records = file.recordsOf(found, yearDays);
  const read = (record: number): ReadField => file.archive.read(found, { target: grid, record: record + 1, oneLayer });
  const { sampled, most, note, warnings } = read(records.first);
  log.notes.push(`Read for ${file.section} (${records.describe()}) ${note}`);
  log.warnings.push(...warnings);
  return { most, variable: { records, a: sampled.a, b: sampled.b, read: (record) => read(record).sampled } };
}

/** The file stays open as long as the model, which reads each record when it gets there. */
export function fileContribution(
  file: ForcingFile,
  laws: readonly FileLaw[],
  options: RecordOptions,
  context: BuildContext,
): Contribution {
  const oneLayer = context.equations.has.pressure
    ? undefined
    : { pressure: options.pressure && 100 * options.pressure };
  const opened = laws.map((law) => ({ law, ...openLevels(file, law, context, { oneLayer }) }));
  file.accountFor(laws);
  const [onWind, onMass] = [true, false].map((isWind) =>
    opened.filter(({ law }) => law.field in COMPONENTS === isWind && law.rate > 0),
  );
  const [{ records }] = opened.map(({ variable }) => variable).sort((a, b) => (a.records.end < b.records.end ? -1 : 1));
  return {
    extremes: { drag: onWind[0]?.law.rate, relaxation: onMass[0]?.law.rate, target: onMass[0]?.most },
    covers: records,
    periods: opened.flatMap(({ variable }) => variable.records.periods),
    attach: (fluid) => void fluid.terms.push(...opened.map(({ law, variable }) => termOf(fluid, law, variable))),
    close: () => file.archive.close(),
  };
}
