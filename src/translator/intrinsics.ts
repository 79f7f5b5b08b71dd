// What the declarations of kernels/language.ts stand for.

import { tabulate } from "../base/arrays.js";
import { binary, choice } from "./operators.js";
import type { Operation } from "./target.js";
import { Computed, Index, type Intrinsic, known, Span, unsupported, type Value, View } from "./values.js";
import { asIndex, isLanes, type Writer } from "./writer.js";

const ON_LANES: readonly Operation[] = [
  "abs",
  "sqrt",
  "floor",
  "bitSum",
  "bitDifference",
  "toExponentBits",
  "fromExponentBits",
  "swapped",
  "firsts",
  "seconds",
  "evenPairs",
  "oddPairs",
];

function asView(value: Value): View {
  return value instanceof View ? value : unsupported("a view is needed here");
}

export function intrinsics(writer: Writer): Record<string, Value> {
  const { target } = writer;
  const extreme =
    (name: "min" | "max"): Intrinsic =>
    (a, b) => {
      if (typeof a === "number" && typeof b === "number") return Math[name](a, b);
      if (isLanes(a) || isLanes(b)) return writer.apply(name, [a, b]);
      return choice(writer, binary(writer, name === "min" ? "<" : ">", b, a), b, a);
    };
  const functions: Record<string, Intrinsic> = {
    range: (from, to, step = 1) => new Span(from, to, step, false),
    lanes: (from, to) => new Span(from, to, target.width, true),
    firstOf: (index) => new Index(asIndex(index).constant, asIndex(index).terms),
    points: (row) => new Span(0, asView(row).length?.() ?? unsupported("this is not a whole row"), target.width, true),
    unrolled: (count) => tabulate(known(count, "the count"), (i) => i),
    accumulators: (count) => tabulate(known(count, "the count"), () => writer.variable("lanes", 0)),
    min: extreme("min"),
    max: extreme("max"),
    inAllLanes: (x) => new Computed("lanes", writer.code(x, "lanes")),
    whole: (x) => Index.of(writer.compute("int", target.operations.whole(writer.code(x, "real")))),
    laneOf: (x, lane) =>
      writer.compute("real", target.operations.laneOf(writer.code(x, "lanes"), String(known(lane, "the lane")))),
    everyPair: (view) => writer.compute("lanes", target.loadEveryPair(writer.place(asView(view)))),
    pairsOf: (views) =>
      writer.compute("lanes", target.loadPairs([views].flat().map((view) => writer.place(asView(view))))),
    touch: (view) => void writer.statement(target.touch(writer.place(asView(view)))),
    prefetch: (view) => void writer.statement(target.prefetch(writer.place(asView(view)))),
  };
  for (const name of ON_LANES) functions[name] = (...operands) => writer.apply(name, operands);
  return { ...functions, WIDTH: target.width, REGISTERS: target.registers, LANE: new Index(0, new Map(), true) };
}
