// Moves between the pairs of lanes of a row.

import { type Int, type Lanes, shuffled, unrolled, WIDTH } from "./language.js";

export function swapped(x: Lanes): Lanes {
  return shuffled(
    x,
    x,
    unrolled(WIDTH).map((lane) => lane + 1 - 2 * (lane % 2)),
  );
}

/** With the lanes in blocks of that size: the even blocks of a and b in turn, and then the odd ones. */
export function interleaved(a: Lanes, b: Lanes, size: Int): Lanes[] {
  const picks = unrolled(WIDTH).map((lane) => (lane % (2 * size) < size ? lane : lane - size + WIDTH));
  return [0, size].map((first) =>
    shuffled(
      a,
      b,
      picks.map((pick) => pick + first),
    ),
  );
}

/** Transposes a square of pairs, one vector to a row, by exchanging ever larger blocks. */
export function transposed(rows: Lanes[], pairs: Int = 1): Lanes[] {
  if (pairs === rows.length) return rows;
  const exchanged = rows.map((row, i) =>
    i % (2 * pairs) < pairs
      ? interleaved(row, rows[i + pairs], 2 * pairs)[0]
      : interleaved(rows[i - pairs], row, 2 * pairs)[1],
  );
  return transposed(exchanged, 2 * pairs);
}
