/** [f(0), f(1), ... f(count − 1)] */
export function tabulate<T>(count: number, value: (index: number) => T): T[] {
  const values: T[] = [];
  for (let index = 0; index + 1 <= count; index++) values.push(value(index));
  return values;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function concatenated(parts: readonly Float64Array[]): Float64Array<ArrayBuffer> {
  const all = new Float64Array(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** The least and the greatest of one or more values. A NaN among them makes both NaN. */
export function extremes(values: Iterable<number>): [least: number, most: number] {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

/** The greatest absolute value. */
export function magnitude(values: Iterable<number>): number {
  return Math.max(...extremes(values).map(Math.abs));
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** The index of the value closest to the target. */
export function nearestIndex(values: ArrayLike<number>, target: number): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) {
    if (Math.abs(values[i] - target) < Math.abs(values[best] - target)) best = i;
  }
  return best;
}

/** A costly function of one number, such as an integral over latitude, computed once for each argument. */
export function remembered<T, X extends number = number>(compute: (x: X) => T): (x: X) => T {
  const known = new Map<number, T>();
  return (x) => {
    let value = known.get(x);
    if (value === undefined) {
      value = compute(x);
      known.set(x, value);
    }
    return value;
  };
}

/** Made when it is first asked for. */
export function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}

/** The unbroken runs of the items that belong. */
export function runsOf<T>(items: readonly T[], belongs: (item: T) => boolean): T[][] {
  const runs: T[][] = [[]];
  for (const item of items) {
    if (belongs(item)) runs[runs.length - 1].push(item);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}
