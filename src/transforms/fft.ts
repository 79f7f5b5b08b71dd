import { tabulate } from "../base/arrays.js";
import { cos, sin } from "../base/math.js";
import type { Grid } from "../grid/grid.js";
import { type Arena, oddLines, PAIR } from "../wasm/arena.js";

const ELEMENT = 2 * PAIR;

/** The last pass needs no twiddle factors, so a lone 2 goes there, as part of an 8 if it can. */
function radices(length: number): number[] {
  const found: number[] = [];
  let rest = length;
  for (const radix of [5, 3, 4, 2]) {
    for (; rest % radix === 0; rest /= radix) found.push(radix);
  }
  return found.at(-1) === 2 && found.at(-2) === 4 ? [...found.slice(0, -2), 8] : found;
}

function unitCircle(turn: number): number[] {
  return [cos(2 * Math.PI * turn), sin(2 * Math.PI * turn)];
}

function planComplexFft(arena: Arena, length: number): number {
  let run = 1;
  const passes = radices(length).flatMap((radix) => {
    const span = length / run;
    const twiddles = tabulate(span / radix, (p) => tabulate(radix - 1, (k) => unitCircle((p * (k + 1)) / span)));
    const words = [radix, run * ELEMENT, (length / radix) * ELEMENT, arena.storeDoubles(twiddles.flat(2))];
    run *= radix;
    return words;
  });
  return arena.storeWords(passes);
}

/** Builds the tables and work arrays that fft.kernel.ts calls a set-up, and returns its address. */
export function setUpFft(arena: Arena, { nlon, truncation }: Grid): number {
  const half = nlon / 2;
  const turns = arena.storeDoubles(tabulate(half / 2 + 1, (m) => unitCircle(m / nlon)).flat());
  const plan = planComplexFft(arena, half);
  const work = tabulate(3, () => arena.allocate(oddLines((half + 1) * ELEMENT)));
  return arena.storeWords([half, truncation, turns, plan, ...work]);
}
