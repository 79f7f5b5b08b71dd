// What the declarations of kernels/language.ts stand for.

import { tabulate } from "../base/arrays.js";
import type { Builder, LaneShape } from "./builder.js";
import { floatsOf, placeOf, store } from "./memory.js";
import { type Access, type Formula, Index, type Type, unsupported } from "./operations.js";
import { binary, onLanes } from "./operators.js";
import type { Parameters } from "./parameters.js";
import {
  asIndex,
  asView,
  Computed,
  type Intrinsic,
  known,
  lanesPrecision,
  Span,
  type Value,
  type ViewValue,
} from "./values.js";

const ON_LANES: readonly Formula[] = [
  "abs",
  "sqrt",
  "floor",
  "bitSum",
  "bitDifference",
  "toExponentBits",
  "fromExponentBits",
];

function wholeOf(view: Value): NonNullable<ViewValue["whole"]> {
  return asView(view).whole ?? unsupported("this is not a whole row");
}

export function intrinsics(builder: Builder, parameters: Parameters): Record<string, Value> {
  const [ofRows, ofDoubles] = [builder.shapeOf(builder.machine.reals), builder.shapeOf("doubles")];
  const over = ({ count }: LaneShape, from: Value, to: Value, isRagged = false): Span =>
    new Span(asIndex(from), asIndex(to), new Index(count), count, isRagged);
  const zeros = (count: Value, shape: LaneShape): Value =>
    tabulate(known(count, "the count"), () => builder.variable(builder.lanes(0, shape)));
  const access = (code: Access, type: Type, views: Value[]): Computed =>
    new Computed([builder.emit(code, type, [], { places: views.map((view) => placeOf(asView(view))) })]);
  const oneRegister = (x: Value): LaneShape =>
    builder.shapeOf(
      x instanceof Computed && x.parts.length === 1
        ? (lanesPrecision(x) ?? ofRows.precision)
        : unsupported("this takes one vector"),
    );
  const functions: Record<string, Intrinsic> = {
    range: (from, to, step = 1) => new Span(asIndex(from), asIndex(to), asIndex(step)),
    doubleLanes: (from, to) => over(ofDoubles, from, to),
    realLanes: (from, to) => over(ofRows, from, to),
    points: (row) => over(ofRows, 0, wholeOf(row).length()),
    cells: (from, to) => over(ofRows, from, to, true),
    firstOf: (index) => asIndex(index).first,
    unrolled: (count) => tabulate(known(count, "the count"), (i) => i),
    accumulators: (count) => zeros(count, ofRows),
    doubleAccumulators: (count) => zeros(count, ofDoubles),
    widenedAccumulators: (count) => zeros(count, { ...ofRows, precision: "doubles" }),
    scratchRow(like) {
      const row = parameters.scratch(wholeOf(like).source);
      builder.loop(over(ofRows, 0, wholeOf(row).length()), (i) => store(builder, row, i, 0));
      return row;
    },
    min: (a, b) => binary(builder, "min", a, b),
    max: (a, b) => binary(builder, "max", a, b),
    withSlope: (value, x, slope) => (builder.keepsSlopes ? onLanes(builder, "withSlope", [value, x, slope]) : value),
    isSingle: (x) => lanesPrecision(x) === "singles",
    rounded: (x) => new Computed(builder.lanes(x, ofRows)),
    widened: (x) => new Computed(builder.lanes(x, { ...ofRows, precision: "doubles" })),
    whole: (x) => Index.of(builder.emit("whole", "int", [builder.scalar(x, "double")])),
    lanesOf(x) {
      const shape = builder.commonShape([x]) ?? unsupported("this has no lanes");
      const lanes = tabulate(builder.shapeOf(shape.precision).count, (lane) => lane);
      return builder
        .lanes(x, shape)
        .flatMap((part) => lanes.map((lane) => builder.apply("laneOf", "double", [[part]], [lane])));
    },
    shuffled(a, b, picks) {
      const [{ count }, numbers] = [oneRegister(a), [picks].flat().map((pick) => known(pick, "a lane"))];
      const fits =
        numbers.length === count && numbers.every((lane) => Number.isInteger(lane) && lane >= 0 && lane < 2 * count);
      return fits && oneRegister(b).count === count
        ? onLanes(builder, "shuffle", [a, b], numbers)
        : unsupported("these are not the lanes of two vectors");
    },
    everyPair: (view) => access("loadEveryPair", floatsOf(asView(view)), [view]),
    pairsOf(list) {
      const views = [list].flat();
      const { precision, count } = builder.shapeOf(floatsOf(asView(views[0])));
      return 2 * views.length === count
        ? access("loadPairs", precision, views)
        : unsupported("a vector has another number of pairs");
    },
    touch: (view) => void access("touch", "none", [view]),
    prefetch: (view) => void access("prefetch", "none", [view]),
  };
  for (const name of ON_LANES)
    functions[name] = (...operands) => onLanes(builder, name, operands.slice(0, /^bit/.test(name) ? 2 : 1));
  return {
    ...functions,
    WIDTH: ofRows.count,
    LANE: new Index(0, new Map(), ofRows.count),
    DOUBLE_WIDTH: ofDoubles.count,
    DOUBLE_LANE: new Index(0, new Map(), ofDoubles.count),
    REGISTERS: builder.machine.registers,
  };
}
