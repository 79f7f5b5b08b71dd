import type { Element, Kind } from "./values.js";

/** The operations on vectors that each target spells in its own way. language.ts says what they do. */
export type Operation =
  | "+"
  | "-"
  | "*"
  | "/"
  | "<"
  | "negative"
  | "splat"
  | "select"
  | "unless"
  | "min"
  | "max"
  | "abs"
  | "sqrt"
  | "floor"
  | "whole"
  | "real"
  | "bitSum"
  | "bitDifference"
  | "toExponentBits"
  | "fromExponentBits"
  | "laneOf"
  | "swapped"
  | "firsts"
  | "seconds"
  | "evenPairs"
  | "oddPairs";

/** An address as an expression and a constant number of bytes. */
export type Place = readonly [address: string, bytes: number];

/** The bytes at which a caller leaves a kernel's arguments, eight for each, and finds its result. */
export const ARGUMENTS = 64;

/** A language and a vector width to print kernels in. */
export interface Target {
  readonly width: number;
  readonly registers: number;
  readonly operations: Readonly<Record<Operation, (...operands: string[]) => string>>;
  declare(kind: Kind, name: string, value: string): string;
  argument(kind: Kind, bytes: number): string;
  isBefore(kind: Kind, a: string, b: string): string;
  result(value: string): string;
  load(element: Element, place: Place): string;
  store(element: Element, place: Place, value: string): string;
  loadLanes(place: Place): string;
  storeLanes(place: Place, value: string): string;
  /** One double, or one pair, in all lanes. */
  loadSplat(place: Place): string;
  loadEveryPair(place: Place): string;
  loadPairs(places: Place[]): string;
  touch(place: Place): string;
  prefetch(place: Place): string;
  /** The whole source file, from each kernel's name and statements. */
  file(kernels: ReadonlyMap<string, string>): string;
}
