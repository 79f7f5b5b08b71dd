// Prints one kernel, an operation to a statement, in exactly the order of its source. The compilers reorder no
// arithmetic, so every back end gives the same bits.

import type { Operation, Place, Target } from "./target.js";
import {
  Computed,
  type Element,
  Index,
  type Kind,
  type Span,
  unsupported,
  type Value,
  Variable,
  View,
} from "./values.js";

const BYTES: Readonly<Record<Element, number>> = { doubles: 8, ints: 4, views: 8, bigSingles: 4, bigDoubles: 8 };

export function isLanes(value: Value): boolean {
  return value instanceof Computed && (value.kind === "lanes" || value.kind === "mask");
}

export function asIndex(value: Value): Index {
  if (value instanceof Index) return value;
  return Number.isInteger(value) ? new Index(value as number) : unsupported("a whole number is needed here");
}

function wordsOf(code: string): string[] {
  return code.match(/\w+/g) ?? [];
}

/** A loop that is being printed. */
interface Loop {
  readonly counter: Computed;
  readonly from: string;
  /** Addresses that move with the counter, by their first value and their stride. */
  readonly pointers: Map<string, { readonly name: Computed; readonly first: string; readonly stride: number }>;
}

export class Writer {
  private readonly lines: { code: string; declares?: string }[] = [];
  private readonly loops: Loop[] = [];
  private count = 0;
  /** Where single doubles came from, until the next store: loading one into all lanes is cheaper than spreading it. */
  private readonly places = new Map<Computed, Place>();

  constructor(readonly target: Target) {}

  /** Without the values that nothing uses: V8 would load those all the same. */
  statements(): string[] {
    const used = new Set<string>();
    const isNeeded = ({ code, declares }: Writer["lines"][number]): boolean => {
      if (declares && !used.has(declares)) return false;
      for (const word of wordsOf(code)) used.add(word);
      return true;
    };
    return this.lines
      .toReversed()
      .filter(isNeeded)
      .map(({ code }) => code)
      .reverse();
  }

  statement(code: string, declares?: string): void {
    if (code) this.lines.push({ code: `${code};`, declares });
  }

  block(head: string, fill: () => void): void {
    this.lines.push({ code: `${head} {` });
    this.places.clear();
    fill();
    this.places.clear();
    this.lines.push({ code: "}" });
  }

  /** A loop that needs its counter only for addresses ends by one of those instead. */
  loop(span: Span, fill: (index: Index) => void): void {
    const [from, to, step] = [span.from, span.to, span.step].map(
      (bound) => this.compute("int", this.code(bound, "int")).code,
    );
    const counter = this.compute("int", from);
    const loop: Loop = { counter, from, pointers: new Map() };
    const start = this.lines.length;
    this.loops.push(loop);
    this.block("", () => fill(new Index(0, new Map([[counter, 1]]), span.hasLane)));
    this.loops.pop();
    const [, ...body] = this.lines.splice(start);
    const pointers = [...loop.pointers.values()];
    for (const { name, first } of pointers) this.statement(this.target.declare(name.kind, name.code, first));
    const steps = pointers.map(({ name, stride }) => `${name.code} += ${step} * ${stride}`);
    const isCounted = body.some(({ code }) => wordsOf(code).includes(counter.code));
    const leader = isCounted ? undefined : pointers.find(({ stride }) => stride > 0);
    const end = leader && this.compute(leader.name.kind, `${leader.name.code} + (${to} - ${from}) * ${leader.stride}`);
    const test = end ? this.target.isBefore(end.kind, leader.name.code, end.code) : `${counter.code} < ${to}`;
    if (!leader) steps.push(`${counter.code} += ${step}`);
    this.lines.push({ code: `for (; ${test}; ${steps.join(", ")}) {` }, ...body);
  }

  compute(kind: Kind, code: string): Computed {
    const result = this.name(kind);
    this.statement(this.target.declare(kind, result.code, code), result.code);
    return result;
  }

  /** An operation on vectors. */
  apply(operation: Operation, operands: Value[], kind: Kind = "lanes"): Computed {
    return this.compute(kind, this.target.operations[operation](...operands.map((each) => this.code(each, "lanes"))));
  }

  /** The value as an operand of that kind. A number widens to all lanes, and a whole number to a double. */
  code(value: Value, kind: Kind): string {
    if (value instanceof Computed && (value.kind === kind || (kind === "lanes" && isLanes(value)))) return value.code;
    if (kind === "lanes") {
      const place = value instanceof Computed ? this.places.get(value) : undefined;
      const splat = place ? this.target.loadSplat(place) : this.target.operations.splat(this.code(value, "real"));
      return this.compute("lanes", splat).code;
    }
    if (kind === "real" && typeof value === "number" && Number.isFinite(value))
      return `(${Object.is(value, -0) ? "-" : ""}${value.toExponential().replace(/^(-?\d)e/, "$1.0e")})`;
    if (kind === "real" && value instanceof Index) return this.target.operations.real(this.code(value, "int"));
    if (kind === "int" && !asIndex(value).hasLane)
      return `(${[...asIndex(value).parts(), asIndex(value).constant].join(" + ")})`;
    return unsupported(`this is not ${kind === "flag" ? "one truth value for all lanes" : `a single ${kind}`}`);
  }

  variable(kind: Kind, initial: Value): Variable {
    return new Variable(this.compute(kind, this.code(initial, kind)));
  }

  /** A copy, which later assignments leave alone. */
  read(value: Value): Value {
    if (!(value instanceof Variable)) return value;
    const copy = this.compute(value.current.kind, value.current.code);
    return copy.kind === "int" ? Index.of(copy) : copy;
  }

  assign({ current }: Variable, value: Value): void {
    this.statement(`${current.code} = ${this.code(value, current.kind)}`);
  }

  /** V8 neither hoists an address out of a loop nor turns its product into a sum, so this does both. */
  place({ element, start, offset }: View, index: Index = new Index(0)): Place {
    const whole = offset.plus(new Index(index.constant, index.terms));
    const size = BYTES[element];
    const loop = this.loops.at(-1);
    const stride = size * ((loop && whole.terms.get(loop.counter)) ?? 0);
    if (!loop || stride === 0 || [start, ...whole.terms.keys()].some(({ age }) => age > loop.counter.age))
      return [whole.times(size).plus(Index.of(start)).parts().join(" + "), whole.constant * size];
    const fixed = whole.plus(Index.of(loop.counter).times(-stride / size)).parts(size);
    // Whole views share one offset, since registers are few.
    const first = [...(fixed.length > 0 ? [start.code, ...fixed] : []), `${loop.from} * ${stride}`].join(" + ");
    const pointer = loop.pointers.get(first) ?? {
      name: this.name(fixed.length > 0 ? "address" : "int"),
      first,
      stride,
    };
    loop.pointers.set(first, pointer);
    return [fixed.length > 0 ? pointer.name.code : `${start.code} + ${pointer.name.code}`, whole.constant * size];
  }

  load(view: View, index: Index): Value {
    const place = this.place(view, index);
    const code = this.target.load(view.element, place);
    if (view.element === "doubles" && index.hasLane) return this.compute("lanes", this.target.loadLanes(place));
    if (index.hasLane || view.element.startsWith("big")) unsupported("this view cannot be read so");
    if (view.element === "ints") return Index.of(this.compute("int", code));
    if (view.element === "views") return new View("doubles", this.compute("address", code));
    const value = this.compute("real", code);
    this.places.set(value, place);
    return value;
  }

  store(view: View, index: Index, value: Value): void {
    const place = this.place(view, index);
    if (index.hasLane && view.element !== "doubles") unsupported("only doubles can be written in lanes");
    const kind = index.hasLane ? "lanes" : view.element === "ints" ? "int" : "real";
    const code = this.code(value, kind);
    this.statement(index.hasLane ? this.target.storeLanes(place, code) : this.target.store(view.element, place, code));
    this.places.clear();
  }

  private name(kind: Kind): Computed {
    return new Computed(kind, `${kind[0]}${++this.count}`, this.count);
  }
}
