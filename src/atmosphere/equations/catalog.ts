import { alternatives } from "../../base/format.js";
import { balance } from "./balance/component.js";
import { barotropic } from "./barotropic/component.js";
import type { Equations } from "./component.js";
import { hybrid } from "./hybrid/component.js";
import { primitive } from "./primitive/component.js";
import { qg } from "./qg/component.js";
import { shallowWater } from "./shallow-water/component.js";

export const EQUATION_SETS = { "shallow-water": shallowWater, balance, qg, barotropic, primitive, hybrid };

export type EquationsName = keyof typeof EQUATION_SETS;

/** The names of the sets that pass a test, as advice: "primitive or hybrid". */
export function setsWhere(test: (equations: Equations) => unknown): string {
  return alternatives(Object.entries(EQUATION_SETS).flatMap(([name, equations]) => (test(equations) ? name : [])));
}

/** The Fortran program's files do not name their equations. */
export function fortranEquations(levels: number): EquationsName {
  return levels > 1 ? "primitive" : "shallow-water";
}
