// Reading and writing views.

import { tabulate } from "../base/arrays.js";
import type { Builder, LaneShape } from "./builder.js";
import { Index, type Place, type Precision, unsupported } from "./operations.js";
import { binary, choice } from "./operators.js";
import { Computed, Span, type Value, ViewValue } from "./values.js";

export function placeOf({ element, start, offset }: ViewValue, index = new Index(0)): Place {
  return { element, start, offset, index: offset.plus(index) };
}

export function floatsOf({ element }: ViewValue): Precision {
  return element === "singles" || element === "doubles" ? element : unsupported("this view has no lanes");
}

/** The registers behind a lane index. Where a row's singles meet the lanes of doubles, half a register is widened. */
function registersAt(builder: Builder, view: ViewValue, index: Index): { shape: LaneShape; places: Place[] } {
  const precision = index.lanes < builder.shapeOf(floatsOf(view)).count ? "doubles" : floatsOf(view);
  const { count } = builder.shapeOf(precision);
  const places = tabulate(index.lanes / count, (part) => {
    const before = new Index(part * count);
    const active = builder.active && builder.scalar(Index.of(builder.active).minus(before), "int");
    return { ...placeOf(view, index.plus(before)), skipped: part * count, active };
  });
  return { shape: { precision, count: index.lanes }, places };
}

export function load(builder: Builder, view: ViewValue, index: Index): Value {
  if (view.element.startsWith("big")) unsupported("this view cannot be read");
  if (index.lanes) {
    const { shape, places } = registersAt(builder, view, index);
    return new Computed(places.map((place) => builder.emit("load", shape.precision, [], { places: [place] })));
  }
  const type = view.element === "ints" ? "int" : view.element === "views" ? "address" : "double";
  const loaded = builder.emit("load", type, [], { places: [placeOf(view, index)] });
  if (type === "address") return new ViewValue(builder.machine.reals, loaded);
  return type === "int" ? Index.of(loaded) : new Computed([loaded]);
}

/** Lanes beyond the end of a row get back what they had. */
function keepingTheRest(builder: Builder, view: ViewValue, index: Index, value: Value): Value {
  if (!builder.active) return value;
  const { shape, places } = registersAt(builder, view, index);
  const { count } = builder.shapeOf(shape.precision);
  const numbers = places.map((_, part) =>
    builder.emit("vector", shape.precision, [], { numbers: tabulate(count, (lane) => part * count + lane) }),
  );
  const counts = binary(builder, "<", new Computed(numbers), Index.of(builder.active));
  const [given, kept] = [() => value, () => load(builder, view, index)];
  return choice(builder, counts, given, kept);
}

export function store(builder: Builder, view: ViewValue, index: Index, value: Value): void {
  if (view.element === "views") unsupported("a list of views cannot be written");
  if (!index.lanes) {
    builder.emit("store", "none", [builder.scalar(value, view.element === "ints" ? "int" : "double")], {
      places: [placeOf(view, index)],
    });
    return;
  }
  const { shape, places } = registersAt(builder, view, index);
  const registers = builder.lanes(keepingTheRest(builder, view, index, value), shape);
  for (const [part, place] of places.entries()) builder.emit("store", "none", [registers[part]], { places: [place] });
}

/** A loop over the whole vectors of a span, and its body once more for any lanes that are left. */
export function loopOver(builder: Builder, span: Span, fill: (index: Index) => void): void {
  const { from, to, step, lanes, isRagged } = span;
  if (builder.active && lanes) unsupported("a loop over lanes cannot lie within another");
  const left = isRagged ? (binary(builder, "%", to.minus(from), lanes) as Index) : new Index(0);
  builder.loop(new Span(from, to.minus(left), step, lanes), fill);
  if (!isRagged) return;
  builder.branch(binary(builder, ">", left, 0), () => {
    builder.active = builder.scalar(left, "int");
    fill(to.minus(left).plus(new Index(0, new Map(), lanes)));
    builder.active = undefined;
  });
}
