// What an expression of a kernel stands for while it is translated. Lists, records and functions exist only then.

import type { ArrowFunctionExpression, FunctionDeclaration } from "@babel/types";

/** The types of the printed code. A mask is a truth value in each lane. */
export type Kind = "int" | "real" | "lanes" | "flag" | "mask" | "address";
export type Element = "doubles" | "ints" | "views" | "bigSingles" | "bigDoubles";

/** Raised anywhere in the translator; the evaluator adds the line. */
export class Unsupported extends Error {}

export function unsupported(cause: string): never {
  throw new Unsupported(cause);
}

/** A name of the printed code. `age` is the order of declaration. */
export class Computed {
  constructor(
    readonly kind: Kind,
    readonly code: string,
    readonly age = 0,
  ) {}
}

/** One that may be assigned to. */
export class Variable {
  constructor(readonly current: Computed) {}
}

/** A whole number as a linear form, so that constants fold into addresses and the rest can leave a loop. */
export class Index {
  constructor(
    readonly constant: number,
    readonly terms: ReadonlyMap<Computed, number> = new Map(),
    readonly hasLane = false,
  ) {}

  static of(int: Computed): Index {
    return new Index(0, new Map([[int, 1]]));
  }

  plus(other: Index): Index {
    if (this.hasLane && other.hasLane) unsupported("two lane indices cannot be added");
    const terms = new Map(this.terms);
    for (const [term, factor] of other.terms) terms.set(term, factor + (terms.get(term) ?? 0));
    return new Index(this.constant + other.constant, terms, this.hasLane || other.hasLane);
  }

  times(factor: number): Index {
    if (this.hasLane) unsupported("a lane index can only be added to");
    const terms = [...this.terms].map(([term, own]) => [term, own * factor] as const);
    return new Index(this.constant * factor, new Map(terms));
  }

  /** The terms times a scale, oldest first: those that a loop does not change then form a sum of their own. */
  parts(scale = 1): string[] {
    return [...this.terms]
      .filter(([, factor]) => factor !== 0)
      .sort(([a], [b]) => a.age - b.age)
      .map(([{ code }, factor]) => (factor * scale === 1 ? code : `${code} * ${factor * scale}`));
  }
}

export class View {
  constructor(
    readonly element: Element,
    readonly start: Computed,
    readonly offset: Index = new Index(0),
    /** Only a whole argument has one. */
    readonly length?: () => Index,
  ) {}
}

/** The values that a `for ... of` loop runs through when the kernel runs. */
export class Span {
  constructor(
    readonly from: Value,
    readonly to: Value,
    readonly step: Value,
    readonly hasLane: boolean,
  ) {}
}

export class Closure {
  constructor(
    readonly node: FunctionDeclaration | ArrowFunctionExpression,
    readonly scope: Scope,
  ) {}
}

/** Members are made on demand, so that a kernel is passed only what it uses of its arguments. */
export class Members {
  constructor(readonly members: ReadonlyMap<string, () => Value>) {}
}

export type Intrinsic = (...values: Value[]) => Value;

export type Value =
  undefined | number | boolean | Computed | Variable | Index | View | Span | Closure | Members | Intrinsic | Value[];

export function known(value: Value, what: string): number {
  return typeof value === "number" ? value : unsupported(`${what} must be known at build time`);
}

export function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}

export class Scope {
  private readonly names = new Map<string, () => Value>();

  constructor(
    /** The path of the source file. */
    readonly file: string,
    private readonly outer?: Scope,
  ) {}

  inner(): Scope {
    return new Scope(this.file, this);
  }

  define(name: string, value: () => Value): void {
    this.names.set(name, value);
  }

  lookUp(name: string): Value {
    const own = this.names.get(name);
    if (own) return own();
    return this.outer ? this.outer.lookUp(name) : unsupported(`${name} is not part of the kernel language`);
  }
}
