// Lists a kernel's operations in the order of its source, and gives each operand the type that its operation needs.

import { tabulate } from "../base/arrays.js";
import {
  BYTES,
  type Code,
  everyOperation,
  Index,
  isMask,
  type Machine,
  type Operation,
  type Precision,
  type Type,
  unsupported,
} from "./operations.js";
import { Assignable, asIndex, Computed, lanesPrecision, type Span, type Value } from "./values.js";

/** Lanes by their precision and their count. */
export interface LaneShape {
  readonly precision: Precision;
  readonly count: number;
}

const UNLIKE_LANES = "the lanes of a row and of coefficients cannot meet";

type Details = Partial<Pick<Operation, "numbers" | "form" | "places" | "blocks">>;

export class Builder {
  readonly operations: Operation[] = [];
  /** The file and the line in hand. */
  where = "";
  /** In the last vector of a row that does not fill it: how many lanes count. */
  active?: Operation;
  private block = this.operations;
  private readonly homes = new Map<Operation, Operation[]>();
  private readonly splats = new Map<string, Operation>();

  constructor(
    readonly machine: Machine,
    /** Whether the operations are to be differentiated, and not printed. */
    readonly keepsSlopes = false,
  ) {}

  /** The lanes of one register. */
  shapeOf(precision: Precision): LaneShape {
    return { precision, count: this.machine.vectorBytes / BYTES[precision] };
  }

  /** Where operands meet, doubles win. Nothing if none has lanes. */
  commonShape(values: readonly Value[]): LaneShape | undefined {
    const shapes = values.flatMap((value) => {
      const precision = lanesPrecision(value);
      return precision ? { precision, count: this.shapeOf(precision).count * (value as Computed).parts.length } : [];
    });
    if (shapes.some(({ count }) => count !== shapes[0].count)) unsupported(UNLIKE_LANES);
    return shapes.find(({ precision }) => precision === "doubles") ?? shapes[0];
  }

  emit(
    code: Code,
    type: Type,
    operands: readonly Operation[] = [],
    details: Details = {},
    after?: Operation,
  ): Operation {
    const operation = { id: this.homes.size, code, type, operands, numbers: [], ...details, where: this.where };
    const home = (after && this.homes.get(after)) ?? this.block;
    home.splice(after ? home.lastIndexOf(after) + 1 : home.length, 0, operation);
    this.homes.set(operation, home);
    return operation;
  }

  /** Adds the operations of `fill` to another block than the one in hand. */
  within<T>(block: Operation[], fill: () => T): T {
    const outer = this.block;
    this.block = block;
    const result = fill();
    this.block = outer;
    return result;
  }

  /** For what is computed in all lanes and counts only in some. */
  withoutEffects(fill: () => Value): Value {
    const [start, firstId] = [this.block.length, this.homes.size];
    const value = fill();
    const hasEffect = ({ code, operands, id }: Operation): boolean =>
      id >= firstId && (code === "store" || (code === "assign" && operands[0].id < firstId));
    if (everyOperation(this.block.slice(start)).some(hasEffect))
      unsupported("what only some lanes choose cannot store or assign");
    return value;
  }

  /** The value as an operand without lanes. A whole number widens to a double. */
  scalar(value: Value, type: Type): Operation {
    if (value instanceof Computed && value.type === type) return value.parts[0];
    if (type === "int" && !asIndex(value).lanes) return this.emit("sum", type, [], { form: asIndex(value) });
    if (type === "double" && value instanceof Index) return this.emit("toDouble", type, [this.scalar(value, "int")]);
    const isKnown = type === "flag" ? typeof value === "boolean" : type === "double" && Number.isFinite(value);
    if (isKnown) return this.emit("constant", type, [], { numbers: [Number(value)] });
    return unsupported(`this is not ${type === "flag" ? "one truth value for all lanes" : `a single ${type}`}`);
  }

  /** The registers of the value as lanes of that shape. A number takes their precision. */
  lanes(value: Value, { precision, count }: LaneShape): readonly Operation[] {
    const own = this.commonShape([value]);
    if (!own) return Array(count / this.shapeOf(precision).count).fill(this.splat(value, precision));
    const { parts, type } = value as Computed;
    if (isMask(type)) unsupported("a truth value is not a number");
    if (own.count !== count) unsupported(UNLIKE_LANES);
    if (own.precision === precision) return parts;
    if (precision === "singles") return [this.emit("narrow", precision, parts)];
    return [0, 1].map((half) => this.emit("widen", precision, parts, { numbers: [half] }));
  }

  /** The registers of a mask, for lanes of that shape. */
  mask(value: Value, shape: LaneShape): readonly Operation[] {
    if (!(value instanceof Computed && isMask(value.type))) return unsupported("this is not a truth value");
    const own = this.commonShape([value]) as LaneShape;
    if (own.precision === shape.precision) return value.parts;
    const ones = this.apply("select", own.precision, [value.parts, this.lanes(1, own), this.lanes(0, own)]);
    return this.apply("<", `${shape.precision}Mask`, [this.lanes(0, shape), this.lanes(ones, shape)]).parts;
  }

  /** One operation for each register of the operands. */
  apply(
    code: Code,
    type: Type,
    operands: readonly (readonly Operation[])[],
    numbers: readonly number[] = [],
  ): Computed {
    const registersAt = (part: number): Operation[] => operands.map((parts) => parts[part]);
    return new Computed(tabulate(operands[0].length, (part) => this.emit(code, type, registersAt(part), { numbers })));
  }

  /** The registers of a value, as lanes of a shape or as a type without any. */
  registers(value: Value, type: Type | LaneShape): readonly Operation[] {
    return typeof type === "string" ? [this.scalar(value, type)] : this.lanes(value, type);
  }

  variable(initial: readonly Operation[]): Assignable {
    return new Assignable(this.apply("variable", initial[0].type, [initial]));
  }

  /** Of a variable, a copy that later assignments leave alone. */
  read(value: Value): Value {
    if (!(value instanceof Assignable)) return value;
    const copy = this.apply("read", value.current.type, [value.current.parts]);
    return copy.type === "int" ? Index.of(copy.parts[0]) : copy;
  }

  assign({ current }: Assignable, value: Value): void {
    const shape = this.commonShape([current]);
    if (shape && this.commonShape([current, value])?.precision !== shape.precision)
      unsupported("this variable has singles, and would lose digits. Start it widened, or round the value");
    this.apply("assign", "none", [current.parts, this.registers(value, shape ?? current.type)]);
  }

  loop({ from, to, step, lanes }: Span, fill: (index: Index) => void): void {
    const [bounds, body] = [[from, to, step].map((bound) => this.scalar(bound, "int")), [] as Operation[]];
    const loop = this.emit("loop", "int", bounds, { blocks: [body], numbers: [lanes] });
    this.within(body, () => fill(Index.of(loop, lanes)));
  }

  branch(test: Value, ...sides: (() => void)[]): void {
    const blocks = sides.map((): Operation[] => []);
    this.emit("if", "none", [this.scalar(test, "flag")], { blocks });
    for (const [index, fill] of sides.entries()) this.within(blocks[index], fill);
  }

  /** It is spread once, where it is made. Loading a number into all lanes is cheaper than spreading it. */
  private splat(value: Value, precision: Precision): Operation {
    const isBeyond =
      typeof value === "number" && value !== 0 && Math.max(Math.abs(value), 1 / Math.abs(value)) >= 2 ** 126;
    if (isBeyond && precision === "singles") unsupported(`${value} is beyond the range of singles`);
    const number = this.scalar(value, "double");
    const isLoaded = number.code === "load" && number.places?.[0].element === precision;
    const key = `${number.id} ${precision}`;
    const splat =
      this.splats.get(key) ??
      (isLoaded
        ? this.emit("loadSplat", precision, [], { places: number.places }, number)
        : this.emit("splat", precision, [number], {}, number));
    this.splats.set(key, splat);
    return splat;
  }
}
