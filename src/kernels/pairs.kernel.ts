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
export function interleaved(a: Lanes, b: Lanes, size: Int, width = WIDTH): Lanes[] {
  const picks = unrolled(width).map((lane) => (lane % (2 * size) < size ? lane : lane - size + width));
  return [0, size].map((first) =>
    shuffled(
      a,
      b,
      picks.map((pick) => pick + first),
    ),
  );
}

/** Transposes a square, one vector to a row, by exchanging ever larger blocks. Its items have `size` lanes: pairs, unless told. */
export function transposed(rows: Lanes[], size: Int = 2, items: Int = 1): Lanes[] {
  if (items === rows.length) return rows;
  const swap = (a: Lanes, b: Lanes): Lanes[] => interleaved(a, b, size * items, size * rows.length);
  const exchanged = rows.map((row, i) =>
    i % (2 * items) < items ? swap(row, rows[i + items])[0] : swap(rows[i - items], row)[1],
  );
  return transposed(exchanged, size, 2 * items);
}
