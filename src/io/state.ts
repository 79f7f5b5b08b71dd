// A model's state as named arrays: on its way to a file, from one, or in memory.

import type { Clock } from "../base/clock.js";
import { badInput } from "../base/errors.js";

export interface StateHeader extends Clock {
  /** The oldest version of the format that holds this state. */
  readonly format: number;
  readonly dimensions: Readonly<Record<string, number>>;
  /** Numbers that say what grid it is on. */
  readonly grid: Readonly<Record<string, number>>;
  readonly constants: Readonly<Record<string, number[]>>;
  /** The TOML of the settings that made it; the Fortran program's files have none. */
  readonly settings?: string;
  readonly forcingHash?: string;
  /** Those of the job so far. */
  readonly warnings?: readonly string[];
}

/** The part of an array at some indices of its leading dimensions. */
export interface Slice {
  readonly name: string;
  readonly place: readonly number[];
  readonly values: Float64Array;
  /** Whether the summary's state_hash covers it. */
  readonly isHashed: boolean;
}

export interface Snapshot<Slices extends Iterable<Slice> = readonly Slice[]> {
  readonly header: StateHeader;
  /** The names of each array's dimensions. */
  readonly arrays: Readonly<Record<string, readonly string[]>>;
  /** In the order of the arrays. */
  readonly slices: Slices;
}

/** A state to start from. */
export interface StoredState extends StateHeader {
  readonly path: string;
  /** Nothing for an array that it lacks. */
  shapeOf(name: string): readonly number[] | undefined;
  read(name: string, ...place: number[]): Float64Array;
  close(): void;
}

/** The array of a restart that holds the sums behind its time means. */
export const MEAN_SUMS = "mean_sums";

/** A copy that lasts. */
export function keptWhole({ header, arrays, slices }: Snapshot<Iterable<Slice>>): Snapshot {
  const copies = Array.from(slices, (slice) => ({ ...slice, values: Float64Array.from(slice.values) }));
  return { header: structuredClone(header), arrays, slices: copies };
}

export function openSnapshot({ header, arrays, slices }: Snapshot, path: string): StoredState {
  return {
    ...structuredClone(header),
    path,
    shapeOf: (name) => arrays[name]?.map((dimension) => header.dimensions[dimension]),
    read: (name, ...place) =>
      slices.find((slice) => slice.name === name && String(slice.place) === String(place))?.values ??
      badInput(`${path} has no ${name}.`),
    close() {},
  };
}
