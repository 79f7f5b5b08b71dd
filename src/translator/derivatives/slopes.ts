// The derivative of each formula. All act lane by lane, so each is its own transpose, and serves in both directions.

import type { Code, Formula, Operation } from "../operations.js";

/** Multiplies a disturbance by a partial derivative. */
export type Slope = (disturbance: Operation) => Operation;

export interface Formulas {
  compute(code: Formula, ...operands: Operation[]): Operation;
  zero(): Operation;
}

/** From the values of a formula's operands and of its result: the slope for each operand that has one. */
type Rule = (formulas: Formulas, operands: Operation[], result: Operation) => (Slope | undefined)[];

const same: Slope = (d) => d;

/** For `test ? first : second`. */
function eitherSide({ compute, zero }: Formulas, test: Operation): Slope[] {
  return [(d) => compute("select", test, d, zero()), (d) => compute("unless", test, d)];
}

export const RULES: Partial<Record<Code, Rule>> = {
  "+": () => [same, same],
  "-": ({ compute }) => [same, (d) => compute("negative", d)],
  negative: ({ compute }) => [(d) => compute("negative", d)],
  "*": ({ compute }, [a, b]) => [(d) => compute("*", d, b), (d) => compute("*", a, d)],
  "/": ({ compute }, [, b], quotient) => [
    (d) => compute("/", d, b),
    (d) => compute("negative", compute("*", compute("/", d, b), quotient)),
  ],
  sqrt: ({ compute }, _, root) => [(d) => compute("/", d, compute("+", root, root))],
  abs: ({ compute, zero }, [x]) => [(d) => compute("select", compute("<", x, zero()), compute("negative", d), d)],
  min: (formulas, [a, b]) => eitherSide(formulas, formulas.compute("<", b, a)).reverse(),
  max: (formulas, [a, b]) => eitherSide(formulas, formulas.compute("<", a, b)).reverse(),
  select: (formulas, [test]) => [undefined, ...eitherSide(formulas, test)],
  unless: (formulas, [test]) => [undefined, eitherSide(formulas, test)[1]],
  withSlope: ({ compute }, [, , slope]) => [undefined, (d) => compute("*", slope, d)],
};
