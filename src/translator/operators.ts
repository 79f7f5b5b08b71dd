// Arithmetic and comparison: at build time if both sides are known, else on whole numbers, doubles or lanes.

import { Index, unsupported, type Value } from "./values.js";
import { asIndex, isLanes, type Writer } from "./writer.js";

const FOLDS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  ">>": (a, b) => a >> b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
};

export function isWhole(value: Value): boolean {
  return value instanceof Index || Number.isInteger(value);
}

function onWholeNumbers(writer: Writer, operator: string, a: Value, b: Value): Value {
  if (operator === "+") return asIndex(a).plus(asIndex(b));
  if (operator === "-") return asIndex(a).plus(asIndex(b).times(-1));
  if (operator === "*" && typeof a === "number") return asIndex(b).times(a);
  if (operator === "*" && typeof b === "number") return asIndex(a).times(b);
  return Index.of(writer.compute("int", `${writer.code(a, "int")} ${operator} ${writer.code(b, "int")}`));
}

export function binary(writer: Writer, operator: string, a: Value, b: Value): Value {
  if (!(operator in FOLDS)) unsupported(`the operator ${operator} is not part of the kernel language`);
  if (typeof a === "number" && typeof b === "number") return FOLDS[operator](a, b);
  const isComparison = typeof FOLDS[operator](0, 0) === "boolean";
  // As in TypeScript, a quotient is a double.
  const kind = isWhole(a) && isWhole(b) && operator !== "/" ? "int" : "real";
  if (isLanes(a) || isLanes(b)) {
    if (operator === "<" || operator === ">") return writer.apply("<", operator === "<" ? [a, b] : [b, a], "mask");
    if (/^[-+*/]$/.test(operator)) return writer.apply(operator as "+", [a, b]);
    unsupported(`lanes have no operator ${operator}`);
  }
  if (kind === "int" && !isComparison) return onWholeNumbers(writer, operator, a, b);
  if (kind === "real" && /%|>>/.test(operator)) unsupported(`${operator} takes whole numbers`);
  const code = `${writer.code(a, kind)} ${operator.slice(0, 2)} ${writer.code(b, kind)}`;
  return writer.compute(isComparison ? "flag" : "real", code);
}

export function negative(writer: Writer, value: Value): Value {
  if (typeof value === "number") return -value;
  if (value instanceof Index) return value.times(-1);
  return isLanes(value) ? writer.apply("negative", [value]) : writer.compute("real", `-${writer.code(value, "real")}`);
}

/** Both sides have been computed. */
export function choice(writer: Writer, test: Value, a: Value, b: Value): Value {
  if (isLanes(test) && Object.is(a, 0)) return writer.apply("unless", [test, b]);
  if (isLanes(test)) return writer.apply("select", [test, a, b]);
  const isInt = isWhole(a) && isWhole(b) && (a instanceof Index || b instanceof Index);
  const kind = isLanes(a) || isLanes(b) ? "lanes" : isInt ? "int" : "real";
  const chosen = writer.compute(
    kind,
    `${writer.code(test, "flag")} ? ${writer.code(a, kind)} : ${writer.code(b, kind)}`,
  );
  return isInt ? Index.of(chosen) : chosen;
}
