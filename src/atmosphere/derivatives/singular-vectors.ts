// The disturbances whose energy grows most over a run. With M for the tangent-linear model and E for the energy at
// the end, within the region, they are the leading eigenvectors of Mᵀ E M among vectors of unit energy.

import { extremes, tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { BobError, badInput, ExitStatus } from "../../base/errors.js";
import { short, table } from "../../base/format.js";
import { broadcastValue } from "../../decomp/collectives.js";
import { type LeadingPair, leadingPairs } from "../../derivatives/lanczos.js";
import type { Answer, Desk, GrowthQuestion, PutPiece } from "../../engine/study.js";
import { coefficientCount } from "../../grid/grid.js";
import { DISTURBANCES, simpleAxis } from "../../io/cf.js";
import { MODE_FILES, MODE_NAMES } from "../../io/mode-file.js";
import type { Layout, VariableLayout } from "../../io/netcdf/layout.js";
import { STUDY_FILES, VECTOR_FORMAT, VECTOR_NAMES } from "../../io/study-files.js";
import { totalSteps } from "../../settings/job.js";
import { GridField } from "../../transforms/grid-field.js";
import { componentContext, equationsOf } from "../config/settings.js";
import { energyWeights, logOfSurfacePressure } from "../diagnostics/energy-norm.js";
import { levelLabels } from "../equations/component.js";
import type { Simulation } from "../model/simulation.js";
import { EnergySpace } from "./energy-space.js";
import { type Linearisation, variable, withLinearisation } from "./linearisation.js";
import { regionName, sharesIn } from "./region.js";
import { strongestLevel } from "./sensitivity.js";
import { mapVariable, studyLayout } from "./study-layout.js";

const LOG_PRESSURE = "ln ps";

function layoutOf(
  simulation: Simulation,
  names: readonly string[],
  pairs: readonly LeadingPair[],
  times: readonly number[],
  shares: Float64Array,
): Layout {
  const { fluid, settings } = simulation;
  const { vector, amplification } = VECTOR_NAMES;
  const maps = names.flatMap((name) => {
    const { description, units, surface } = fluid.fields[name];
    return [
      mapVariable(simulation, name, !surface, { long_name: description, units }, [vector]),
      mapVariable(simulation, MODE_NAMES.basic(name), !surface, {
        long_name: `${description} of the basic flow`,
        units,
      }),
    ];
  });
  const doubles = (name: string, dimensions: string[], description: string, values?: number[]): VariableLayout => ({
    name,
    type: "double",
    dimensions: [vector, ...dimensions],
    attributes: { long_name: description },
    values,
  });
  const coefficients = fluid.core.state.variables.map(({ name, now }) =>
    doubles(
      MODE_NAMES.coefficients(name),
      [now.count > 1 ? "lev" : "single", "coefficient", "part"],
      `spectral coefficients of the state's ${name}, at the start`,
    ),
  );
  return studyLayout(simulation, times, shares, {
    axes: [
      simpleAxis(
        vector,
        tabulate(pairs.length, (i) => i + 1),
        { long_name: "number of the singular vector", units: "1" },
      ),
      { dimensions: { single: 1, coefficient: coefficientCount(settings.res), part: 2 }, variables: [] },
    ],
    variables: [
      doubles(
        amplification,
        [],
        "energy in the region at the end, over that at the start",
        pairs.map(({ value }) => value),
      ),
      doubles(
        "converged",
        [],
        "whether the iteration converged",
        pairs.map(({ converged }) => Number(converged)),
      ),
      ...maps,
      ...coefficients,
    ],
    attributes: {
      ...DISTURBANCES,
      comment: "Each vector has a largest wind of 1 m/s at the start.",
      format_version: [VECTOR_FORMAT],
      equations: settings.equations,
      truncation: [settings.res],
    },
  });
}

/** The factor that makes the largest wind speed 1 m/s, and the largest vorticity positive. */
function normalising({ u, v, vor }: Record<string, Float64Array>): number {
  const [[, squaredSpeed], [least, most]] = [extremes(u.map((each, i) => each * each + v[i] * v[i])), extremes(vor)];
  return (most >= -least ? 1 : -1) / Math.sqrt(squaredSpeed > 0 ? squaredSpeed : 1);
}

class Growth {
  readonly space: EnergySpace;
  private readonly weights: Record<string, readonly number[]>;
  private readonly region: GridField;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly simulation: Simulation,
    private readonly linear: Linearisation,
    shares: Float64Array,
  ) {
    const { fluid } = simulation;
    const weights = energyWeights(fluid);
    const { mass } = fluid.equations;
    this.space = new EnergySpace(fluid, weights);
    this.weights = {
      u: weights.wind,
      v: weights.wind,
      ...(mass && { [mass.field.name]: weights.mass }),
      [LOG_PRESSURE]: weights.surface,
    };
    this.region = new GridField(fluid.core.sphere);
    this.region.take(shares);
    this.coefficients = linear.shadows.of(fluid.core.state.now.values);
  }

  /** Mᵀ E M x */
  apply(x: Float64Array): Float64Array {
    const { linear, space, region } = this;
    const fields = Object.entries(linear.observed).filter(([name]) => name in this.weights);
    let gradient = x;
    linear.tangent(() => space.store(x, this.coefficients));
    for (const [name, field] of fields) {
      for (const [k, { rows }] of field.moveTo("values", linear.shadows).levels.entries()) {
        const weight = this.weights[name][k];
        for (const [band, row] of rows.entries())
          for (let i = 0; i < row.length; i++) row[i] *= weight * region.rows[band][i];
      }
    }
    linear.adjoint(
      () => {
        for (const [, field] of fields) field.moveTo("shadow", linear.shadows);
      },
      () => {
        gradient = space.gradientIn(this.coefficients);
      },
    );
    if (Number.isFinite(space.dot(gradient, gradient))) return gradient;
    throw new BobError(
      "the disturbances overflowed: the flow is chaotic over this time. Shorten --ndays.",
      ExitStatus.blowUp,
    );
  }

  /** Writes the index-th vector. Returns the level of its strongest vorticity, at the start and at the end. */
  write(x: Float64Array, index: number, names: readonly string[], put: PutPiece): number[] {
    const { linear, simulation } = this;
    const { sphere, state } = simulation.fluid.core;
    const evolved = (scale: number, steps: number): Record<string, Float64Array> => {
      linear.tangent(
        () =>
          this.space.store(
            x.map((each) => scale * each),
            this.coefficients,
          ),
        steps,
      );
      return linear.gatherDisturbance();
    };
    const scale = broadcastValue(sphere.communicator, normalising(evolved(1, 0)));
    return [0, totalSteps(simulation.settings)].map((steps, record) => {
      const [fields, basic] = [evolved(scale, steps), linear.gatherBasic()];
      for (const name of names) {
        put(name, 2 * index + record, fields[name]);
        put(MODE_NAMES.basic(name), record, basic[name]);
      }
      for (const { name, now } of record === 0 ? state.variables : [])
        for (let k = 0; k < now.count; k++)
          put(
            MODE_NAMES.coefficients(name),
            index * now.count + k,
            simulation.whole.gather(linear.shadows.ofField(now), k),
          );
      return strongestLevel(fields.vor, sphere.grid.nlat * sphere.grid.nlon);
    });
  }
}

export function singularVectors(
  { count, region, iterations }: GrowthQuestion,
  simulation: Simulation,
  desk: Desk,
): Answer {
  const { settings, fluid, leapfrog, warnings } = simulation;
  const { mass, has } = equationsOf(settings);
  const names = ["vor", "u", "v", ...(mass ? [mass.name] : []), ...(has.surfacePressure ? ["ps"] : [])];
  const observed = {
    ...Object.fromEntries(names.map((name) => [name, variable(simulation, name)])),
    ...(has.surfacePressure && { [LOG_PRESSURE]: { levels: 1, rows: logOfSurfacePressure } }),
  };
  const [steps, shares] = [totalSteps(settings), sharesIn(fluid.core.sphere.grid, region)];
  const times = [leapfrog.time, leapfrog.time + steps * leapfrog.scheme.step];
  let levels: number[][] = [];
  const pairs = withLinearisation(simulation, { steps, controls: [], observed, warnings }, (linear) => {
    const growth = new Growth(simulation, linear, shares);
    const { space } = growth;
    if (count > space.dimension)
      badInput(`--count: this model has only ${space.dimension} independent disturbances. Ask for fewer.`);
    const problem = {
      dimension: space.dimension,
      apply: (x: Float64Array) => growth.apply(x),
      dot: (a: Float64Array, b: Float64Array) => space.dot(a, b),
      random: (seed: number) => space.random(seed),
      progress: (runs: number, values: readonly number[]) =>
        desk.status(
          `${runs} runs: ${values
            .slice(0, 4)
            .map((value) => short(value, 6))
            .join(", ")}`,
        ),
    };
    const found = leadingPairs(problem, count, iterations);
    desk.netcdf(STUDY_FILES.vectors, layoutOf(simulation, names, found, times, shares), (put) => {
      levels = found.map(({ vector }, index) => growth.write(vector, index, names, put));
    });
    return found;
  });
  // As a restart, so that a job from it has the same step.
  desk.saveState(MODE_FILES.basic, simulation.state("restart"));

  const open = pairs.flatMap(({ converged }, i) => (converged ? [] : i + 1));
  if (open.length > 0)
    warnings.push(
      `no convergence for the vectors ${open.join(", ")} in ${iterations} iterations, so their growth is too small. Raise --iterations.`,
    );
  const labels = levelLabels(componentContext(settings));
  const pictureAt = (record: number): Answer["pictures"][string] => ({
    day: String(times[record] / DAY),
    level: labels.length > 1 ? String(labels[levels[0][record]]) : undefined,
  });
  const rows = pairs.map(({ value, converged }, i) => [
    String(i + 1),
    value.toPrecision(6),
    converged ? "" : "NOT CONVERGED",
  ]);
  return {
    day: times[1] / DAY,
    figures: { region, amplifications: pairs.map(({ value }) => value), converged: open.length === 0 },
    text: table([["vector", `growth of energy over ${regionName(region)}`, ""], ...rows]),
    warnings,
    pictures: { start: pictureAt(0), end: pictureAt(1) },
  };
}
