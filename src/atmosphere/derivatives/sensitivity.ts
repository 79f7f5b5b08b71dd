// The gradient of a regional mean at the end of a run, back through time, from one run of the adjoint.

import { magnitude, sum, tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { BobError, badInput, ExitStatus } from "../../base/errors.js";
import { alternatives, short } from "../../base/format.js";
import { globalMaximum } from "../../decomp/collectives.js";
import type { Answer, Desk, SensitivityQuestion } from "../../engine/study.js";
import { GRADIENTS } from "../../io/cf.js";
import { MODE_NAMES } from "../../io/mode-file.js";
import { STUDY_FILES } from "../../io/study-files.js";
import { stepsIn } from "../../settings/interval.js";
import { totalSteps } from "../../settings/job.js";
import { componentContext, equationsOf } from "../config/settings.js";
import { onPressures } from "../diagnostics/interpolation.js";
import { levelLabels } from "../equations/component.js";
import { GridView } from "../fluid/view.js";
import type { Simulation } from "../model/simulation.js";
import { HEATING } from "./controls.js";
import { type Observable, withLinearisation } from "./linearisation.js";
import { meanOver, regionName, sharesIn } from "./region.js";
import { mapVariable, studyLayout } from "./study-layout.js";
import { requireCoverage } from "./taped-fluid.js";

/** Times in a picture. */
const PANELS = 4;
/** A unit of a cause that changes the mean by less than this share of its variable does so by round-off. */
const ROUND_OFF = 1e-13;

interface Cause {
  readonly description: string;
  readonly units: string;
  readonly surface?: boolean;
}

function causesOf({ fluid, settings }: Simulation): Record<string, Cause> {
  const { mass, has } = equationsOf(settings);
  const names = [
    "u",
    "v",
    ...(mass ? [mass.name] : []),
    ...(has.surfacePressure ? ["ps"] : []),
    ...(has.ground ? ["orography"] : []),
  ];
  const source = mass && {
    description: has.pressure ? "steady heating" : "steady source of height",
    units: `${mass.units} s-1`,
  };
  return {
    ...Object.fromEntries(names.map((name) => [name, fluid.fields[name]])),
    ...(source && { [HEATING]: source }),
  };
}

/** The variable on its level, with the words for that. */
function targetOf(
  { fluid, settings, warnings }: Simulation,
  { variable, level }: SensitivityQuestion,
): Observable & { place: string } {
  const { count, surface: usualPressure } = fluid.core.levels;
  const onLevel = (k: number, place: string): Observable & { place: string } => ({
    levels: 1,
    place,
    rows(view) {
      const field = view.field(variable);
      return () => [field()[k]];
    },
  });
  if (new GridView(fluid).recipe(variable, "--var").surface)
    return level === undefined ? onLevel(0, "") : badInput(`--level: ${variable} has no levels. Leave it out.`);
  if (!equationsOf(settings).has.pressure) {
    const layer = level ?? count;
    if (!Number.isInteger(layer) || layer > count)
      badInput(`--level: there is no layer ${layer}. Give a number from 1 to ${count}.`);
    return onLevel(layer - 1, count > 1 ? ` in layer ${layer}` : "");
  }
  if (level === undefined) return onLevel(count - 1, " on the lowest level");
  if (100 * level > 1.1 * usualPressure)
    badInput(`--level: ${level} hPa is far under the ground. Give the pressure in hPa, not in Pa.`);
  const top = fluid.core.levels.full(0) / 100;
  if (level < top)
    warnings.push(
      `--level: ${level} hPa lies above the top level, at ${short(top)} hPa, so ${variable} is extrapolated. A level is a pressure here.`,
    );
  return { levels: 1, place: ` at ${level} hPa`, rows: (view) => onPressures(view, variable, [100 * level]) };
}

export function sensitivity(question: SensitivityQuestion, simulation: Simulation, desk: Desk): Answer {
  const { settings, fluid, leapfrog, warnings } = simulation;
  requireCoverage(simulation);
  const { grid, communicator, radius } = fluid.core.sphere;
  const { variable, region, level } = question;
  const [target, causes, shares] = [targetOf(simulation, question), causesOf(simulation), sharesIn(grid, region)];
  const { description, units } = fluid.fields[variable];
  const subject = `the mean ${description}${target.place} over ${regionName(region)}`;
  const [steps, every] = [totalSteps(settings), stepsIn(settings.every, settings.tstd)];
  const records = [...tabulate(Math.ceil(steps / every), (i) => i * every), steps];
  const times = records.map((step) => leapfrog.time + step * leapfrog.scheme.step);
  const days = times.map((time) => time / DAY);
  const variables = Object.entries(causes).map(([name, cause]) =>
    mapVariable(simulation, name, !cause.surface, {
      long_name: `sensitivity to the ${cause.description}`,
      units: `${units} per ${cause.units.includes(" ") ? `(${cause.units})` : cause.units} per m2`,
    }),
  );
  const layout = studyLayout(simulation, times, shares, {
    variables: [
      ...variables,
      mapVariable(simulation, MODE_NAMES.basic(variable), false, { long_name: description + target.place, units }),
    ],
    attributes: {
      ...GRADIENTS,
      comment: `The change of ${subject} on day ${short(days[days.length - 1], 6)} is the sum of gradient x disturbance x cell_area.`,
    },
  });

  let [value, largest, taken] = [0, 0, 0];
  const idle: string[] = [];
  /** By cause: the level on which the gradient at the start is strongest. */
  const strongest: Record<string, number> = {};
  const onStep = (): void => {
    if (++taken % 16 === 0) desk.status(`${Math.min(99, Math.floor((100 * taken) / (3 * steps)))}%`);
  };
  desk.netcdf(STUDY_FILES.sensitivity, layout, (put) =>
    withLinearisation(
      simulation,
      { steps, controls: Object.keys(causes), observed: { target }, warnings, onStep },
      (linear) => {
        const area = meanOver(grid, shares);
        const seed = (): void =>
          void linear.observed.target.take(shares.map((share) => share / area)).moveTo("shadow", linear.shadows);
        const visit = (step: number): void => {
          const [gradients, basic] = [linear.controls.gatherGradients(linear.shadows), linear.gatherBasic().target];
          const isBounded = Object.values(gradients).every((values) => values.every((each) => Math.abs(each) < 1e40));
          if (globalMaximum(communicator, Number(!isBounded)))
            throw new BobError(
              "the gradient overflowed: the flow is chaotic over this time. Shorten --ndays.",
              ExitStatus.blowUp,
            );
          if (communicator.rank > 0) return;
          if (step === steps) [value, largest] = [meanOver(grid, shares, basic) / area, magnitude(basic)];
          put(MODE_NAMES.basic(variable), records.indexOf(step), basic);
          for (const [name, values] of Object.entries(gradients)) {
            put(
              name,
              records.indexOf(step),
              values.map((each) => each / (4 * Math.PI * radius * radius)),
            );
            if (step > 0) continue;
            strongest[name] = strongestLevel(values, shares.length);
            if (magnitude(values) <= ROUND_OFF * largest) idle.push(name);
          }
        };
        linear.adjoint(seed, visit, every);
      },
    ),
  );

  if (idle.length > 0)
    warnings.push(
      `this mean does not depend on ${alternatives(idle)} at the start, so those maps show only round-off. Is it conserved? Try a --region.`,
    );
  const isOutlined = region && magnitude(shares) > 0.5 && shares.some((share) => share < 0.5);
  if (magnitude(shares) <= 0.5)
    warnings.push(
      "the region covers no more than half of any cell, so its mean is that of the cells around it. Widen it, or raise --res.",
    );
  const labels = levelLabels(componentContext(settings));
  // At the end the gradient is only the region itself.
  const shown = tabulate(
    Math.min(PANELS, records.length - 1),
    (i) => days[Math.floor((i * (records.length - 1)) / Math.min(PANELS, records.length - 1))],
  );
  const pictures = Object.entries(causes).map(([name, { surface }]) => [
    name,
    {
      var: name,
      day: shown.join(),
      ...(isOutlined && { contours: "region", contourInterval: "0.5" }),
      level: surface || labels.length === 1 ? undefined : String(labels[strongest[name]]),
    },
  ]);
  return {
    day: days[days.length - 1],
    figures: { variable, level, region, units, value },
    text: `On day ${short(days[days.length - 1], 6)}, ${subject} is ${short(value, 6)} ${units}.`,
    warnings,
    pictures: Object.fromEntries(pictures),
  };
}

export function strongestLevel(field: Float64Array, size: number): number {
  const powers = tabulate(field.length / size, (k) =>
    sum(field.subarray(k * size, (k + 1) * size).map((each) => each * each)),
  );
  return powers.indexOf(Math.max(...powers));
}
