import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { sum } from "../base/arrays.js";
import type { Stack } from "./layers.js";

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

/** G of M = G d, for the depths d. */
function depthsToPotential({ gravities }: Stack): number[][] {
  return gravities.map((_, k) => gravities.map((_, j) => sum(gravities.slice(0, Math.min(k, j) + 1))));
}
