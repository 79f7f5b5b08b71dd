// dx/dt = scale × (the file's field) − rate × x, for components of the wind and for the mass field.

import { extremes } from "../../base/arrays.js";
import type { Dataset, DataVariable } from "../../base/dataset.js";
import { short } from "../../base/format.js";
import type { Term } from "../../fluid/equation-set.js";
import type { Fluid } from "../../fluid/fluid.js";
import { readLattice } from "../../io/gridded/fields.js";
import type { Quantity } from "../../io/gridded/units.js";
import type { BuildContext, Contribution } from "../component.js";
import { FileField, type FileVariable } from "./field.js";
import { type RecordOptions, Records } from "./records.js";

export interface FileLaw {
  /** u, v, or the name of the mass field. */
  readonly field: string;
  readonly variable: DataVariable;
  readonly quantity: Quantity;
  readonly scale: number;
  /** 1/s */
  readonly rate: number;
}

const COMPONENTS: Readonly<Record<string, "east" | "north" | undefined>> = { u: "east", v: "north" };

function termOf(fluid: Fluid, { field, scale, rate }: FileLaw, variable: FileVariable): Term {
  const { flow, mass } = fluid.equations;
  const { kernels } = fluid.oldAir.view;
  const component = COMPONENTS[field];
  const values = new FileField(fluid, variable);
  const old = rate > 0 && (component ? fluid.oldAir.wind(component) : fluid.oldAir.mass());
  const product = component ? flow.force[component] : mass?.source();
  return {
    needsOldLevel: true,
    bytesPerPoint: values.bytesPerPoint,
    multiply(band, k, { time }) {
      const tendency = values.at(band, k, time);
      kernels.scaleRow(tendency, tendency, scale, 0);
      if (old) kernels.addScaled(tendency, old()[k], -rate);
      if (product && component) kernels.addTimesZonal(product.rows[k], tendency, band.secant);
      else if (product && mass) kernels.addScaled(product.rows[k], tendency, mass.scale[k]);
    },
  };
}

/** The dataset stays open as long as the model, which reads each record when it gets there. */
export function fileContribution(
  dataset: Dataset,
  laws: readonly FileLaw[],
  options: RecordOptions,
  section: string,
  { settings, equations, notes }: BuildContext,
): Contribution {
  const oneLayer = !equations.has.pressure;
  const pressure = oneLayer && options.pressure ? 100 * options.pressure : undefined;
  const opened = laws.map((law) => {
    const records = new Records(dataset, law.variable, options, section);
    const read = (record: number) =>
      readLattice(dataset, law.variable, law.quantity, {
        record: record + 1,
        gravity: settings.planet.gravity,
        oneLayer,
        pressure,
        section,
      });
    const first = read((options.record ?? 1) - 1);
    const [least, most] = extremes(first.values);
    notes.push(
      `${section}: ${law.variable.name} of ${dataset.path}, ${records.describe()}; at first ${short(least)} to ${short(most)} in SI units.`,
    );
    const pressures = oneLayer || first.pressures.length < 2 ? [pressure ?? settings.planet.pressure] : first.pressures;
    return { law, most, variable: { records, pressures, read } };
  });
  const [onWind, onMass] = [true, false].map((isWind) =>
    opened.filter(({ law }) => law.field in COMPONENTS === isWind && law.rate > 0),
  );
  const [{ records }] = opened.map(({ variable }) => variable).sort((a, b) => (a.records.end < b.records.end ? -1 : 1));
  return {
    extremes: { drag: onWind[0]?.law.rate, relaxation: onMass[0]?.law.rate, target: onMass[0]?.most },
    covers: { to: records.end, refusal: records.refusal },
    attach(fluid) {
      const terms = opened.map(({ law, variable }) => termOf(fluid, law, variable));
      fluid.terms.push(...terms, { close: () => dataset.close() });
    },
  };
}
