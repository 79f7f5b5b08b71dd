// The normal modes about the zonal mean of a model's state.

import { sum, tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import { cos, sin } from "../../base/math.js";
import type { Host } from "../../engine/host.js";
import type { Simulation } from "../model/simulation.js";
import { eigenpairs } from "./eigen.js";
import { type Eigenmode, fastestModes, randomDisturbance } from "./fastest.js";
import { Linearised } from "./linearised.js";
import { type Lineariser, narrowing } from "./narrowed.js";
import { addMultiple, type ComplexVector, multiple, norm } from "./vectors.js";

/** The unknowns of a wavenumber up to which a dense matrix is quicker than iterating, and up to which it is bearable. */
const DENSE = { quick: 130, bearable: 520 };
/** m/s. Central differences cancel the quadratic terms, so this can lie far above round-off. */
const CENTRAL_AMPLITUDE = 1e-3;
/** The share of a mode's energy in the last tenth of the degrees from which it counts as unresolved. */
const UNRESOLVED = 1e-3;
/** 1/day. Growth rates that differ by less are taken as equal. */
const SAME_GROWTH = 1e-4;

/** It goes as exp(growth t) exp(i (m λ − frequency t)), in 1/day and rad/day. */
export interface Mode {
  readonly m: number;
  /** Among those of its wavenumber, from 1. */
  readonly number: number;
  readonly growth: number;
  readonly frequency: number;
  readonly converged: boolean;
  readonly resolved: boolean;
  readonly vector: ComplexVector;
}

export interface Search {
  /** Rising. */
  readonly wavenumbers: readonly number[];
  /** Whether to give every mode, and not only the fastest-growing. */
  readonly all: boolean;
  readonly iterations: number;
  progress(text: string): void;
}

const negated = (x: ComplexVector): ComplexVector => x.map((value) => -value);

/** Linear, zonally symmetric equations commute with a phase shift of each wavenumber. */
function refuseUnlessLinear(linear: Linearised): void {
  const disturbance = randomDisturbance(linear, 3);
  const moved = (vectors: readonly ComplexVector[]): ComplexVector[] =>
    vectors.map((x, w) => multiple({ re: cos(1 + w * w), im: sin(1 + w * w) }, x));
  const [expected, found] = [moved(linear.apply(disturbance)), linear.apply(moved(disturbance))];
  if (found.some((rate, w) => !(norm(addMultiple(rate, { re: -1, im: 0 }, expected[w])) <= 1e-4 * norm(expected[w])))) {
    badInput(
      "this model has no normal modes: its physics has a threshold, or its damping depends on longitude. Turn off that forcing, as --forcing.convection=false, or take it out of your module.",
    );
  }
  linear.load([], []);
}

const rank = ({ value }: Eigenmode): number => Math.round((value.re * DAY) / SAME_GROWTH);

/** Of those that grow fastest, as neutral waves all do, the one of the largest scale. */
function leading(modes: readonly Eigenmode[], degrees: readonly number[]): Eigenmode {
  const meanDegree = ({ vector }: Eigenmode): number => sum(vector.map((part, i) => degrees[i] * part * part));
  const alike = modes.filter((mode) => rank(mode) === rank(modes[0]));
  return alike.reduce((a, b) => (meanDegree(b) < meanDegree(a) - 1e-6 ? b : a));
}

/** By falling growth, and those that grow alike by rising frequency. */
function denseModes(linear: Linearised, chosen: readonly boolean[], { progress }: Search): Eigenmode[][] {
  const sizes = linear.unknowns.map(({ places }, w) => (chosen[w] ? places.length / 2 : 0));
  const columns = tabulate(Math.max(...sizes), (j) => {
    const unit = sizes.map((size) => new Float64Array(j < size ? 2 * size : 0).fill(1, 2 * j, 2 * j + 1));
    if (linear.isExact) return linear.apply(unit);
    const [ahead, behind] = [unit, unit.map(negated)].map((x) => linear.apply(x, CENTRAL_AMPLITUDE));
    return ahead.map((rate, w) => rate.map((value, i) => (value - behind[w][i]) / 2));
  });
  return sizes.map((size, w) => {
    if (size === 0) return [];
    progress(`eigenvalues of wavenumber ${linear.wavenumbers[w]}`);
    return eigenpairs(columns.slice(0, size).map((column) => column[w]))
      .map((pair) => ({ ...pair, converged: true }))
      .sort((a, b) => rank(b) - rank(a) || b.value.im - a.value.im);
  });
}

async function solve(linearise: Lineariser, truncation: number, search: Search): Promise<Eigenmode[][]> {
  const linear = await linearise(search.wavenumbers);
  const sizes = linear.unknowns.map(({ places }) => places.length / 2);
  if (search.all && Math.max(...sizes) > DENSE.bearable) {
    badInput(
      `--all: a wavenumber has ${Math.max(...sizes)} modes here, and at most ${DENSE.bearable} can be listed. Lower --res.`,
    );
  }
  const isDense = search.all || Math.max(...sizes) <= DENSE.quick;
  const fastest = isDense
    ? []
    : await fastestModes(linear, linearise, truncation, search.iterations, (count, open) =>
        search.progress(`iteration ${count} of at most ${search.iterations}, ${open} wavenumbers to go`),
      );
  // Among modes that grow alike, as neutral ones, the iteration finds none.
  const dense = denseModes(
    linear,
    sizes.map((size, w) => !fastest[w]?.converged && size <= DENSE.bearable),
    search,
  );
  return dense.map((modes, w) =>
    modes.length === 0 ? [fastest[w]] : search.all ? modes : [leading(modes, linear.unknowns[w].degrees)],
  );
}

export async function findModes(
  host: Host,
  simulation: Simulation,
  search: Search,
): Promise<{ linear: Linearised; modes: Mode[] }> {
  const { truncation } = simulation.fluid.core.sphere.grid;
  if (simulation.fluid.core.tilt !== 0)
    badInput("about a tilted axis the zonal wavenumbers do not evolve apart. Set case.alpha to 0.");
  refuseUnlessLinear(
    new Linearised(
      simulation,
      tabulate(truncation, (i) => i + 1),
    ),
  );
  const solutions = await solve(narrowing(host, simulation), truncation, search);
  const linear = new Linearised(simulation, search.wavenumbers);
  const modes = solutions.flatMap((found, w) =>
    found.map(({ value, vector, converged }, index): Mode => {
      const { wave, degrees } = linear.unknowns[w];
      const tail = sum(vector.map((part, i) => (degrees[i] > 0.9 * truncation ? part * part : 0)));
      const [growth, frequency] = [value.re * DAY, -value.im * DAY];
      return { m: wave.m, number: index + 1, growth, frequency, converged, resolved: tail < UNRESOLVED, vector };
    }),
  );
  return { linear, modes };
}
