// The words of the kernel language: the subset of TypeScript in *.kernel.ts files, which the build translates to
// WebAssembly and to C. docs/kernels.md describes it. What is only declared here, the translator knows by name.

/** A whole number: a count or an index. A plain `number` is a double. */
export type Int = number;
/** A number in each lane. A plain number takes the precision of the lanes that it meets, and singles that of doubles. */
export type Lanes = number;
/** For a variable among coefficients: the doubles of one vector. */
export type DoubleLanes = number;

// Views of a rank's memory. Indexing one with a lane index reads or writes a vector, and with an Int one number.

interface View {
  /** The byte offset, in a plain property, which is several times faster to read than a typed array's own. */
  readonly address: number;
  readonly length: number;
  /** So many elements beyond each end may be read. */
  readonly margin?: number;
  /** The view from an element on. Only kernels have this. */
  from(start: Int): this;
}

export type Doubles = Float64Array & View;
/** Doubles that depend on the state, as every row does, so that derivatives follow them. */
export type ActiveDoubles = Doubles;
/** Singles or doubles, as the job's arithmetic has it. */
export type Reals = (Float32Array | Float64Array) & View & { readonly isReals: true };
export type Ints = Int32Array & View;
/** One level of a field on a band: at each longitude, a value for each of the band's latitudes. */
export type Row = Reals & { readonly kind: "row" };
/** The same in doubles, for what sums many small changes. */
export type DoubleRow = Doubles & { readonly kind: "row" };
/** A value for each latitude of a band. */
export type PerLatitude = Reals & { readonly kind: "latitudes" };
/** A factor for each degree from 0, which is zero beyond the degrees that it keeps. */
export type ByDegree = Doubles & { readonly kind: "degrees" };
/** A list of views, which may lie in the memory of another thread. */
export interface Views extends View {
  readonly [index: Int]: Reals;
}
/** Numbers as NetCDF stores them. Kernels only write these. */
export type BigEndianSingles = Float32Array & View;
export type BigEndianDoubles = Doubles;

/** Reals in a vector, and vector registers in the processor. Sizes of tiles may depend on them, but no result. */
export declare const WIDTH: Int;
export declare const REGISTERS: Int;
/** The lane index 0, 1, ... WIDTH − 1. Any sum with it is a lane index too. */
export declare const LANE: Int;
/** The same for the doubles of one vector. */
export declare const DOUBLE_WIDTH: Int;
export declare const DOUBLE_LANE: Int;

export declare function range(from: Int, to: Int, step?: Int): Iterable<Int>;
/** Lane indices that cover a range of whole vectors of doubles. */
export declare function doubleLanes(from: Int, to: Int): Iterable<Int>;
/** The same for whole vectors of reals. */
export declare function realLanes(from: Int, to: Int): Iterable<Int>;
/** The Int in the first lane of a lane index. */
export declare function firstOf(index: Int): Int;
/** Lane indices that cover a row. */
export declare function points(row: Row | DoubleRow): Iterable<Int>;
/** Lane indices that cover any range. Nothing is stored beyond its end. */
export declare function cells(from: Int, to: Int): Iterable<Int>;
/** A row of zeros as long as another, which lasts until the kernel ends. */
export declare function scratchRow(like: Row): Row;
/** [0, 1, ... count − 1], for a count known to the translator. A loop over any list is unrolled. */
export declare function unrolled(count: Int): Int[];
/** Lists of variables that start at zero: with the lanes of a row, of coefficients, and of a row in doubles. */
export declare function accumulators(count: Int): Lanes[];
export declare function doubleAccumulators(count: Int): DoubleLanes[];
export declare function widenedAccumulators(count: Int): Lanes[];

/** The lanes of a row, in its own precision and in doubles. A store rounds by itself. */
export declare function rounded(x: Lanes): Lanes;
export declare function widened(x: Lanes): Lanes;
/** Known at build time. */
export declare function isSingle(x: Lanes): boolean;

/** If either is NaN, these give the first. */
export declare function min(a: number, b: number): number;
export declare function max(a: number, b: number): number;
export declare function abs(x: Lanes): Lanes;
export declare function sqrt(x: Lanes): Lanes;
export declare function floor(x: Lanes): Lanes;
/** A double as an Int, rounded toward zero. */
export declare function whole(x: number): Int;

/** It is `value`, whose derivative is taken to be `slope` times that of x. */
export declare function withSlope(value: Lanes, x: Lanes, slope: Lanes): Lanes;

/** Integer arithmetic on the bits of numbers, and shifts by the 23 or 52 places between the lowest bit and the exponent. */
export declare function bitSum(a: Lanes, b: Lanes): Lanes;
export declare function bitDifference(a: Lanes, b: Lanes): Lanes;
export declare function toExponentBits(x: Lanes): Lanes;
export declare function fromExponentBits(x: Lanes): Lanes;

export declare function lanesOf(x: Lanes): number[];
/** The lanes of a, and after them those of b, picked by their places. */
export declare function shuffled(a: Lanes, b: Lanes, picks: Int[]): Lanes;

// Lanes come in pairs: the two hemispheres, or the symmetric and the antisymmetric part.

/** The first two numbers of one view in every pair, or of one view for each pair. */
export declare function everyPair(view: Reals): Lanes;
export declare function pairsOf(views: Reals[]): Lanes;

/** Reads a view's start for no other end than to fetch it, where there is no `prefetch`. */
export declare function touch(view: Reals): void;
/** A hint that a view's start will soon be read. WebAssembly has none. */
export declare function prefetch(view: Reals): void;
