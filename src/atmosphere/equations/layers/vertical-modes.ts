import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { short } from "../../../base/format.js";
import { sin } from "../../../base/math.js";
import { DEGREE } from "../../../grid/grid.js";
import type { Planet } from "../../../grid/planet.js";
import { depthsToPotential, type Stack } from "./stack.js";

/** The eigenvectors of G H, the fastest first. */
export interface VerticalModes {
  /** m²/s² */
  readonly squaredSpeeds: readonly number[];
  /** [mode][layer], and its inverse. */
  readonly toModes: readonly number[][];
  readonly toLayers: readonly number[][];
}

/** √H G √H is symmetric, and has the same eigenvalues. */
export function verticalModes(stack: Stack): VerticalModes {
  const roots = stack.depths.map(Math.sqrt);
  const symmetric = depthsToPotential(stack).map((row, k) => row.map((g, j) => g * (roots[k] * roots[j])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(symmetric));
  const vectors = eigenvectorMatrix.transpose().to2DArray().reverse();
  return {
    squaredSpeeds: [...realEigenvalues].reverse(),
    toModes: vectors.map((vector) => vector.map((x, k) => x * roots[k])),
    toLayers: roots.map((root, k) => vectors.map((vector) => vector[k] / root)),
  };
}

/** For the log. */
export function deformationRadii(stack: Stack, { rotation }: Planet, latitude = 45): string | undefined {
  const coriolis = Math.abs(2 * rotation * sin(latitude * DEGREE));
  if (coriolis === 0) return undefined;
  const radii = verticalModes(stack).squaredSpeeds.map((squared) => short(Math.sqrt(squared) / coriolis / 1000));
  return `Deformation ${radii.length > 1 ? "radii" : "radius"} at latitude ${latitude}: ${radii.join(", ")} km.`;
}
