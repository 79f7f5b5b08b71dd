import { expect, test } from "vitest";
import { eigenpairs } from "../../src/atmosphere/modes/eigen.js";
import { addMultiple, entry, norm } from "../../src/atmosphere/modes/vectors.js";
import { hashedUniform } from "../../src/base/random.js";

/** By columns, from (row, column) => [re, im]. */
const matrix = (size, at) =>
  Array.from({ length: size }, (_, j) => Float64Array.from(Array.from({ length: size }, (_, i) => at(i, j)).flat()));
const random = (i, j) => [0, 1].map((part) => hashedUniform(7, i, j, part) - 0.5);

test.each([
  ["a random matrix", matrix(40, random)],
  ["one of Arnoldi's form", matrix(30, (i, j) => (i > j + 1 ? [0, 0] : random(i, j)))],
  ["a Jordan block", matrix(30, (i, j) => [Number(j === i + 1), 2 * Number(j === i)])],
  ["one with two eigenvalues, each many times", matrix(12, (i, j) => [1 + Number(i === j), 0])],
  ["zero", matrix(3, () => [0, 0])],
])("%s has eigenvectors, and eigenvalues that sum to its trace", (_, columns) => {
  const pairs = eigenpairs(columns);
  for (const { value, vector } of pairs) {
    const image = columns.reduce(
      (total, column, j) => addMultiple(total, entry(vector, j), column),
      vector.map(() => 0),
    );
    expect(norm(vector)).toBeCloseTo(1, 12);
    expect(norm(addMultiple(image, { re: -value.re, im: -value.im }, vector))).toBeLessThan(1e-12);
  }
  for (const part of ["re", "im"])
    expect(pairs.reduce((total, { value }, j) => total + value[part] - entry(columns[j], j)[part], 0)).toBeCloseTo(
      0,
      11,
    );
});

test("a cyclic shift, on which plain shifts make no progress, has the roots of unity", () => {
  const values = eigenpairs(matrix(8, (i, j) => [Number(i === (j + 1) % 8), 0])).map(({ value }) => value);
  const eighths = values.map(({ re, im }) => (Math.round((4 * Math.atan2(im, re)) / Math.PI) + 8) % 8);
  expect(eighths.sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  for (const { re, im } of values) expect(Math.hypot(re, im)).toBeCloseTo(1, 13);
});
