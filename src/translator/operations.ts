// The typed list of operations: what the evaluator makes of a kernel, the checks judge, and the printers spell.

export type Precision = "singles" | "doubles";
/** The last four are one vector register each. A mask is a truth value in each lane. */
export type Type = "none" | "int" | "double" | "flag" | "address" | Precision | `${Precision}Mask`;
export type Element = Precision | "ints" | "views" | "bigSingles" | "bigDoubles";

export const BYTES: Readonly<Record<Element, number>> = {
  singles: 4,
  doubles: 8,
  ints: 4,
  views: 8,
  bigSingles: 4,
  bigDoubles: 8,
};

/** What a kernel is translated for. `reals` is the precision of rows. */
export interface Machine {
  readonly vectorBytes: number;
  readonly registers: number;
  readonly reals: Precision;
}

/** These only compute a value from their operands. kernels/language.ts says what the words do. */
export type Formula = Words<
  | "+ - * / % >> < <= === !== and or not negative select unless min max abs sqrt floor"
  | "bitSum bitDifference toExponentBits fromExponentBits whole toDouble splat laneOf shuffle narrow widen vector"
  | "withSlope"
>;
export type Access = Words<"load loadSplat loadEveryPair loadPairs store touch prefetch">;
export type Code = Formula | Access | Words<"argument constant sum variable read assign result if loop">;
type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;

export interface Operation {
  /** Rises in the order of the source. */
  readonly id: number;
  readonly code: Code;
  readonly type: Type;
  /** Those of a loop are its start, end and step, and the loop itself stands for its counter. */
  readonly operands: readonly Operation[];
  /** Known at build time: a constant, the lanes of a shuffle, the slot of an argument. */
  readonly numbers: readonly number[];
  readonly form?: Index;
  readonly places?: readonly Place[];
  /** The body of a loop, or the two sides of an `if`. */
  readonly blocks?: readonly Operation[][];
  /** The file and the line. */
  readonly where: string;
}

export interface Place {
  readonly start: Operation;
  readonly element: Element;
  /** In elements from the start. */
  readonly index: Index;
  /** The part of the index that `from` gave. */
  readonly offset: Index;
  /** The part that is the lanes of an earlier register. */
  readonly skipped?: number;
  /** At the end of a row: how many lanes count. */
  readonly active?: Operation;
}

/** A whole number as a linear form, so that constants fold into addresses and the rest can leave a loop. */
export class Index {
  constructor(
    readonly constant: number,
    readonly terms: ReadonlyMap<Operation, number> = new Map(),
    /** A lane index stands for so many consecutive numbers. */
    readonly lanes = 0,
  ) {}

  static of(int: Operation, lanes = 0): Index {
    return new Index(0, new Map([[int, 1]]), lanes);
  }

  /** The number in its first lane. */
  get first(): Index {
    return new Index(this.constant, this.terms);
  }

  plus(other: Index): Index {
    if (this.lanes && other.lanes) unsupported("two lane indices cannot be added");
    const terms = new Map(this.terms);
    for (const [term, factor] of other.terms) terms.set(term, factor + (terms.get(term) ?? 0));
    return new Index(
      this.constant + other.constant,
      new Map([...terms].filter(([, factor]) => factor)),
      this.lanes || other.lanes,
    );
  }

  times(factor: number): Index {
    if (this.lanes) unsupported("a lane index can only be added to");
    const terms = [...this.terms].map(([term, own]) => [term, own * factor] as const);
    return new Index(0).plus(new Index(this.constant * factor, new Map(terms)));
  }

  minus(other: Index): Index {
    return this.plus(other.times(-1));
  }
}

/** Raised anywhere in the translator; the evaluator adds the line. */
export class Unsupported extends Error {}

export function unsupported(cause: string): never {
  throw new Unsupported(cause);
}

/** A kernel that is outside the language, with its file and line. */
export class KernelError extends Error {}

export function isMask(type: Type): boolean {
  return type.endsWith("Mask");
}

/** That of a vector or a mask, and nothing for other types. */
export function precisionOf(type: Type): Precision | undefined {
  return (["singles", "doubles"] as const).find((precision) => type.startsWith(precision));
}

/** In the order of the source, with those inside loops and branches. */
export function everyOperation(block: readonly Operation[]): Operation[] {
  return block.flatMap((operation) => [operation, ...(operation.blocks ?? []).flatMap(everyOperation)]);
}

export function inputsOf({ operands, form, places = [] }: Operation): Operation[] {
  const ofPlaces = places.flatMap(({ start, index, active }) => [
    start,
    ...index.terms.keys(),
    ...(active ? [active] : []),
  ]);
  return [...operands, ...(form?.terms.keys() ?? []), ...ofPlaces];
}

/** Without the values that nothing uses: V8 would load those all the same. */
export function withoutUnused(block: readonly Operation[], used = new Set<Operation>()): Operation[] {
  const kept: Operation[] = [];
  for (const operation of block.toReversed()) {
    if (operation.type !== "none" && !operation.blocks && !used.has(operation)) continue;
    for (const inner of operation.blocks ?? []) inner.splice(0, inner.length, ...withoutUnused(inner, used));
    for (const input of inputsOf(operation)) used.add(input);
    kept.push(operation);
  }
  return kept.reverse();
}
