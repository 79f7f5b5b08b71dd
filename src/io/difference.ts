// Compares two datasets variable by variable.

import { type Dataset, type DataVariable, numberAttribute } from "../base/dataset.js";
import { readUnpacked } from "../base/packing.js";
import { startsEmpty } from "../base/time-bounds.js";

export interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
}

export interface Difference {
  readonly variable: string;
  readonly passed: boolean;
  /** Why the two cannot agree whatever the tolerance. */
  readonly problem?: string;
  readonly max?: number;
  readonly rms?: number;
  /** The largest magnitude in B, which rtol multiplies. */
  readonly scale?: number;
  /** The coordinates of the largest difference, and the two values there. */
  readonly worst?: { readonly at: Readonly<Record<string, number>>; readonly a: number; readonly b: number };
}

/** Coordinates must agree to about single precision, however loose the tolerance for the fields. */
const COORDINATE_RTOL = 1e-6;

/** These follow from the coordinates, and references made by older releases lack them. */
const RESTATED = ["lat_bnds", "lon_bnds", "time_bnds", "ap_cdo", "b_cdo", "cell_area"];

function coordinatesOf(
  dataset: Dataset,
  { dimensions, shape }: DataVariable,
  flatIndex: number,
): Record<string, number> {
  const entries = dimensions.map((dimension, axis) => {
    const index = Math.floor(flatIndex / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % shape[axis];
    const coordinate = dataset.variables.get(dimension);
    return [dimension, coordinate?.shape.length === 1 ? coordinate.read(index)[0] : index];
  });
  return Object.fromEntries(entries);
}

/** A horizontal slice at a time, so that the files may be larger than memory. */
function* slices(shape: readonly number[], leading: number[] = []): Generator<number[]> {
  if (shape.length - leading.length <= 2) yield leading;
  else for (let index = 0; index < shape[leading.length]; index++) yield* slices(shape, [...leading, index]);
}

/** `firstRecord` counts from 0. */
function compareValues(
  datasetB: Dataset,
  a: DataVariable,
  b: DataVariable,
  tolerance: Tolerance,
  firstRecord: number,
): Difference {
  const skipped = firstRecord * b.shape.slice(1).reduce((size, length) => size * length, 1);
  let [count, squares, scale] = [0, 0, 0];
  // Places that both files declare missing, as under the ground, agree.
  const fill = numberAttribute(b, "_FillValue");
  let worst = { size: 0, index: 0, a: 0, b: 0 };
  for (const leading of slices(b.shape)) {
    const [first, second] = [readUnpacked(a, ...leading), readUnpacked(b, ...leading)];
    const [storedA, storedB] = fill === undefined ? [] : [a.read(...leading), b.read(...leading)];
    for (let i = 0; i < first.length; i++, count++) {
      if (count < skipped) continue;
      if (storedA && storedA[i] === fill && storedB?.[i] === fill) continue;
      const size = Math.abs(first[i] - second[i]);
      if (!Number.isFinite(size)) {
        const at = coordinatesOf(datasetB, b, count);
        const problem = `a NaN, an infinity or a missing value in ${Number.isFinite(first[i]) ? "B" : "A"}`;
        return { variable: b.name, passed: false, problem, worst: { at, a: first[i], b: second[i] } };
      }
      if (size > worst.size) worst = { size, index: count, a: first[i], b: second[i] };
      squares += size * size;
      scale = Math.max(scale, Math.abs(second[i]));
    }
  }
  const allowed = Math.min(
    tolerance.atol + tolerance.rtol * scale,
    b.dimensions[0] === b.name ? COORDINATE_RTOL * scale : Number.POSITIVE_INFINITY,
  );
  const place = worst.size > 0 ? { at: coordinatesOf(datasetB, b, worst.index), a: worst.a, b: worst.b } : undefined;
  return {
    variable: b.name,
    passed: worst.size <= allowed,
    max: worst.size,
    rms: Math.sqrt(squares / Math.max(count - skipped, 1)),
    scale,
    worst: place,
  };
}

/** A variable passes if max |A − B| ≤ atol + rtol × max |B|: relative to the field, which crosses zero, and not to each point. */
export function compareDatasets(
  a: Dataset,
  b: Dataset,
  tolerance: Tolerance,
  ignored: readonly string[],
  restated: readonly string[] = [],
): Difference[] {
  const names = [...new Set([...b.variables.keys(), ...a.variables.keys()])].filter(
    (name) =>
      !ignored.includes(name) &&
      !([...RESTATED, ...restated].includes(name) && a.variables.has(name) !== b.variables.has(name)),
  );
  if (names.length === 0) return [{ variable: "", passed: false, problem: "there is no variable to compare" }];
  return names.map((variable) => {
    const [first, second] = [a.variables.get(variable), b.variables.get(variable)];
    if (!first || !second) return { variable, passed: false, problem: `missing from ${first ? "B" : "A"}` };
    const [shapeA, shapeB] = [first, second].map(({ dimensions, shape }) =>
      dimensions.map((name, axis) => `${name} ${shape[axis]}`).join(", "),
    );
    if (shapeA !== shapeB)
      return { variable, passed: false, problem: `other records or shape: (${shapeA}) in A, (${shapeB}) in B` };
    // Older releases wrote the value of the moment there.
    return compareValues(b, first, second, tolerance, Number(startsEmpty(a, first) || startsEmpty(b, second)));
  });
}
