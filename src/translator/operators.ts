// Arithmetic, comparison and choice: at build time if all is known, else on whole numbers, doubles or lanes.

import type { Builder, LaneShape } from "./builder.js";
import { type Formula, Index, isMask, type Operation, type Type, unsupported } from "./operations.js";
import { asIndex, Computed, isWhole, lanesPrecision, type Value } from "./values.js";

export const FOLDS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  ">>": (a, b) => a >> b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  min: (a, b) => (a === b || Number.isNaN(b) ? a : Math.min(a, b)),
  max: (a, b) => (a === b || Number.isNaN(b) ? a : Math.max(a, b)),
};

export function onLanes(builder: Builder, code: Formula, operands: Value[], numbers?: number[]): Computed {
  const shape = builder.commonShape(operands) ?? unsupported(`${code} takes lanes`);
  const type: Type = /[<=]/.test(code) ? `${shape.precision}Mask` : shape.precision;
  const registers = operands.map((each) => builder.lanes(each, shape));
  return builder.apply(code, type, registers, numbers);
}

function onScalars(builder: Builder, code: Formula, type: Type, operands: Value[]): Value {
  const scalars = operands.map((each) => builder.scalar(each, type));
  const result = builder.emit(code, /[<=]/.test(code) ? "flag" : type, scalars);
  return result.type === "int" ? Index.of(result) : new Computed([result]);
}

export function binary(builder: Builder, operator: string, a: Value, b: Value): Value {
  if (operator === ">" || operator === ">=") return binary(builder, operator.replace(">", "<"), b, a);
  if (!Object.hasOwn(FOLDS, operator)) unsupported(`the operator ${operator} is not part of the kernel language`);
  if (typeof a === "number" && typeof b === "number") return FOLDS[operator](a, b);
  const code = operator as Formula;
  const isSafe = isWhole(a) && typeof b === "number" && isWhole(b) && b >= (code === "%" ? 1 : 0);
  if ((code === "%" || code === ">>") && !isSafe)
    unsupported(`${code} takes a whole number, and a positive one that is known at build time`);
  if (lanesPrecision(a) || lanesPrecision(b)) return onLanes(builder, code, [a, b]);
  // As in TypeScript, a quotient is a double.
  if (!isWhole(a) || !isWhole(b) || code === "/") return onScalars(builder, code, "double", [a, b]);
  if (code === "+") return asIndex(a).plus(asIndex(b));
  if (code === "-") return asIndex(a).minus(asIndex(b));
  if (code === "*" && typeof a === "number") return asIndex(b).times(a);
  if (code === "*" && typeof b === "number") return asIndex(a).times(b);
  return onScalars(builder, code, "int", [a, b]);
}

export function negative(builder: Builder, value: Value): Value {
  if (typeof value === "number") return -value;
  if (value instanceof Index) return value.times(-1);
  return lanesPrecision(value)
    ? onLanes(builder, "negative", [value])
    : onScalars(builder, "negative", "double", [value]);
}

function isLaneTest(value: Value): value is Computed {
  return value instanceof Computed && isMask(value.type);
}

export function not(builder: Builder, test: Value): Value {
  if (typeof test === "boolean") return !test;
  return isLaneTest(test) ? builder.apply("not", test.type, [test.parts]) : onScalars(builder, "not", "flag", [test]);
}

/** A truth value of any kind as a mask. */
function maskOf(builder: Builder, test: Value, shape: LaneShape): readonly Operation[] {
  if (isLaneTest(test)) return builder.mask(test, shape);
  const ones = builder.lanes(branchingChoice(builder, test, [() => 1, () => 0]), shape);
  return builder.apply("<", `${shape.precision}Mask`, [builder.lanes(0, shape), ones]).parts;
}

export function logical(builder: Builder, operator: string, left: Value, right: () => Value): Value {
  if (operator === "??") unsupported("the operator ?? is not part of the kernel language");
  const isAnd = operator === "&&";
  if (!isLaneTest(left))
    return isAnd ? choice(builder, left, right, () => false) : choice(builder, left, () => true, right);
  const operands = [left, builder.withoutEffects(right)];
  const shape = builder.commonShape(operands) as LaneShape;
  const masks = operands.map((each) => maskOf(builder, each, shape));
  return builder.apply(isAnd ? "and" : "or", `${shape.precision}Mask`, masks);
}

/** Only the side that is taken is computed. */
function branchingChoice(builder: Builder, test: Value, sides: (() => Value)[]): Value {
  const blocks = sides.map((): Operation[] => []);
  const flag = builder.scalar(test, "flag");
  const values = sides.map((side, i) => builder.within(blocks[i], side));
  const shape = builder.commonShape(values);
  const isTest = values.some(
    (value) => typeof value === "boolean" || (value instanceof Computed && /flag|Mask/.test(value.type)),
  );
  const isInt = values.every(isWhole);
  const registers = (value: Value): readonly Operation[] =>
    isTest && shape
      ? maskOf(builder, value, shape)
      : builder.registers(value, shape ?? (isTest ? "flag" : isInt ? "int" : "double"));
  const chosen = values.every((value) => value === undefined)
    ? undefined
    : builder.variable(registers(isTest ? false : 0));
  for (const [i, block] of chosen ? blocks.entries() : [])
    builder.within(block, () => builder.apply("assign", "none", [chosen?.current.parts ?? [], registers(values[i])]));
  builder.emit("if", "none", [flag], { blocks });
  return builder.read(chosen);
}

export function choice(builder: Builder, test: Value, ...sides: [() => Value, () => Value]): Value {
  if (typeof test === "boolean") return sides[test ? 0 : 1]();
  if (!isLaneTest(test)) return branchingChoice(builder, test, sides);
  const [a, b] = sides.map((side) => builder.withoutEffects(side));
  const { count, precision: ofTest } = builder.commonShape([test, a, b]) as LaneShape;
  const shape = { count, precision: builder.commonShape([a, b])?.precision ?? ofTest };
  const [mask, otherwise] = [builder.mask(test, shape), builder.lanes(b, shape)];
  if (Object.is(a, 0)) return builder.apply("unless", shape.precision, [mask, otherwise]);
  return builder.apply("select", shape.precision, [mask, builder.lanes(a, shape), otherwise]);
}
