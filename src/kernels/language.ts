// The words of the kernel language: the subset of TypeScript in *.kernel.ts files, which the build translates to
// WebAssembly and to C. docs/kernels.md describes it. What is only declared here, the translator knows by name.

/** A whole number: a count or an index. A plain `number` is a double. */
export type Int = number;
/** A double in each lane of a vector. Arithmetic with a plain number treats all lanes alike. */
export type Lanes = number;

// Views of a rank's memory. Indexing one with a lane index reads or writes a vector, and with an Int one number.

interface View {
  /** The byte offset, in a plain property, which is several times faster to read than a typed array's own. */
  readonly address: number;
  /** The view from an element on. Only kernels have this. */
  from(start: Int): this;
}

export type Doubles = Float64Array & View;
export type Ints = Int32Array & View;
/** One level of a field on a band: at each longitude, a value for each of the band's latitudes. */
export type Row = Doubles & { readonly kind: "row" };
/** A value for each latitude of a band. */
export type PerLatitude = Doubles & { readonly kind: "latitudes" };
/** A factor for each degree from 0, which is zero beyond the degrees that it keeps. */
export type ByDegree = Doubles & { readonly kind: "degrees" };
/** A list of views, which may lie in the memory of another thread. */
export interface Views extends View {
  readonly [index: Int]: Doubles;
}
/** Numbers as NetCDF stores them. Kernels only write these. */
export type BigEndianSingles = Float32Array & View;
export type BigEndianDoubles = Doubles;

/** Lanes in a vector, and vector registers in the processor. Sizes of tiles may depend on them, but no result. */
export declare const WIDTH: Int;
export declare const REGISTERS: Int;
/** The lane index 0, 1, ... WIDTH − 1. Any sum with it is a lane index too. */
export declare const LANE: Int;

export declare function range(from: Int, to: Int, step?: Int): Iterable<Int>;
/** Lane indices that cover a range of whole vectors. */
export declare function lanes(from: Int, to: Int): Iterable<Int>;
/** The Int in the first lane of a lane index. */
export declare function firstOf(index: Int): Int;
/** Lane indices that cover a row. */
export declare function points(row: Row): Iterable<Int>;
/** [0, 1, ... count − 1], for a count known to the translator. A loop over any list is unrolled. */
export declare function unrolled(count: Int): Int[];
/** A list of variables that start at zero. */
export declare function accumulators(count: Int): Lanes[];

/** If either is NaN, these give the first. */
export declare function min(a: number, b: number): number;
export declare function max(a: number, b: number): number;
export declare function abs(x: Lanes): Lanes;
export declare function sqrt(x: Lanes): Lanes;
export declare function floor(x: Lanes): Lanes;
/** Spreads a double once, where several operations would each do so. */
export declare function inAllLanes(x: number): Lanes;
/** A double as an Int, rounded toward zero. */
export declare function whole(x: number): Int;

/** Integer arithmetic on the bits of doubles, and on the 52 places between the lowest bit and the exponent. */
export declare function bitSum(a: Lanes, b: Lanes): Lanes;
export declare function bitDifference(a: Lanes, b: Lanes): Lanes;
export declare function toExponentBits(x: Lanes): Lanes;
export declare function fromExponentBits(x: Lanes): Lanes;

// Lanes come in pairs: the two hemispheres, or the symmetric and the antisymmetric part.

export declare function laneOf(x: Lanes, lane: Int): number;
export declare function swapped(x: Lanes): Lanes;
/** In each pair: (a₀, b₀), or (a₁, b₁). */
export declare function firsts(a: Lanes, b: Lanes): Lanes;
export declare function seconds(a: Lanes, b: Lanes): Lanes;
/** Every other pair of a, and then of b. */
export declare function evenPairs(a: Lanes, b: Lanes): Lanes;
export declare function oddPairs(a: Lanes, b: Lanes): Lanes;
/** The first two numbers of one view in every pair, or of one view for each pair. */
export declare function everyPair(view: Doubles): Lanes;
export declare function pairsOf(views: Doubles[]): Lanes;

/** Reads a view's start for no other end than to fetch it, where there is no `prefetch`. */
export declare function touch(view: Doubles): void;
/** A hint that a view's start will soon be read. WebAssembly has none. */
export declare function prefetch(view: Doubles): void;
