// The one elliptic solver. It is direct, so it has no tolerance, and no mask keeps it from converging.

import type { Strip } from "../mesh/strip.js";
import { withCapacitance } from "./capacitance.js";
import { dissectionSolver } from "./dissection.js";
import type { Operator, Solver } from "./operator.js";
import { separableSolver } from "./separable.js";
import { separableForm } from "./separable-form.js";

/** All ranks must make theirs together. */
export function ellipticSolver(strip: Strip, operator: Operator): Solver {
  const form = separableForm(strip.lattice, operator);
  if (!form) return dissectionSolver(strip, operator);
  const solve = separableSolver(strip, form, operator.shifts);
  return form.held.length > 0 ? withCapacitance(strip, operator, form.held, solve) : solve;
}
