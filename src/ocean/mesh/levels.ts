// Levels over a bottom. The lowest cell of a column is as thin as the bottom makes it (Adcroft et al. 1997).

import { sum } from "../../base/arrays.js";

/** The thinnest partial cell, as a share of its level. A thinner one would limit the step. */
const THINNEST = 0.2;
const ROUND_OFF = 1e-9;

/** The depths of the levels' tops, and last that of the lowest one's floor. */
export function edgesOf(thicknesses: readonly number[]): number[] {
  return [...thicknesses, 0].map((_, k) => sum(thicknesses.slice(0, k)));
}

export function middlesOf(thicknesses: readonly number[]): number[] {
  return thicknesses.map((own, k) => sum(thicknesses.slice(0, k)) + own / 2);
}

/** Returns the thickness of a level's water over a bottom of that depth. */
export function partialCells(thicknesses: readonly number[]): (depth: number, k: number) => number {
  const edges = edgesOf(thicknesses);
  return (depth, k) => {
    const share = (depth - edges[k]) / thicknesses[k];
    return share < ROUND_OFF ? 0 : share > 1 - ROUND_OFF ? thicknesses[k] : depth - edges[k];
  };
}

/** Returns the nearest depth that leaves no cell too thin. */
export function fittedDepths(thicknesses: readonly number[]): (depth: number) => number {
  const edges = edgesOf(thicknesses);
  return (depth) => {
    const k = edges.findLastIndex((edge) => edge < depth);
    const least = THINNEST * thicknesses[k];
    return depth - edges[k] < least ? edges[k] + least * Math.round((depth - edges[k]) / least) : depth;
  };
}
