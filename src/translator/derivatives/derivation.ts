// What the three kernels that are derived from one share: a copy of its values, its loops and its branches.
//
// Each takes a `Workspace` before the original's arguments. The derivative of an active view, its shadow, lies a
// fixed number of bytes after it. Rows are overwritten as a pass goes on, so the values that an adjoint needs of them
// are saved, each in a row of its own.

import { once } from "../../base/arrays.js";
import { Builder } from "../builder.js";
import { everyOperation, Index, type Machine, type Operation, type Place } from "../operations.js";
import { Parameters } from "../parameters.js";
import type { Kernel } from "../translate.js";
import { refuse } from "./activity.js";
import { type Formulas, RULES, type Slope } from "./slopes.js";

export interface Original {
  readonly kernel: Kernel;
  readonly machine: Machine;
  readonly active: ReadonlySet<Operation>;
  /** The values that are gone once the kernel has run, and those that are saved. */
  readonly fleeting: ReadonlySet<Operation>;
  readonly saved: readonly Operation[];
}

export class Derivation implements Formulas {
  readonly builder: Builder;
  private readonly given: Parameters;
  private readonly copies = new Map<Operation, Operation>();
  private readonly counters = new Map<Operation, Index>();
  private readonly shadows = new Map<Operation, Operation>();
  /** The copies that stand for a fleeting value, with that value. */
  private readonly recalled = new Map<Operation, Operation>();
  /** Of the loop over lanes in hand, from its start. */
  private point: Index;
  private readonly savedRows = once(() => this.given.slot("address", "workspace.saved"));
  private readonly savedStride: Operation;

  constructor(readonly original: Original) {
    this.builder = new Builder(original.machine);
    this.given = new Parameters(this.builder);
    this.point = new Index(0, new Map(), this.builder.shapeOf("doubles").count);
    this.savedStride = this.given.slot("int", "workspace.rowStride");
    for (const { operation, source } of original.kernel.slots) {
      this.copies.set(operation, this.given.slot(operation.type, source));
      if (operation.type === "address")
        this.shadows.set(operation, this.given.slot("address", `workspace.shadow + ${source}`));
    }
  }

  readonly compute: Formulas["compute"] = (code, ...operands) =>
    this.builder.emit(code, code === "<" ? "doublesMask" : "doubles", operands);

  readonly zero = (): Operation => this.builder.lanes(0, this.builder.shapeOf("doubles"))[0];

  /** Nothing stands for zero. */
  sum(a: Operation | undefined, b: Operation): Operation {
    return a ? this.compute("+", a, b) : b;
  }

  /** A formula's slopes, with their operands, where those are active. */
  slopesOf(formula: Operation): [input: Operation, slope: Slope][] {
    const values = formula.operands.map((operand) => this.valueOf(operand));
    const slopes = RULES[formula.code]?.(this, values, this.valueOf(formula)) ?? [];
    return slopes.flatMap((slope, i) =>
      slope && this.original.active.has(formula.operands[i]) ? [[formula.operands[i], slope]] : [],
    );
  }

  loadShadow(place: Place): Operation {
    return this.builder.emit("load", "doubles", [], { places: [this.placeOf(place, this.shadows)] });
  }

  storeShadow(place: Place, value: Operation = this.zero()): void {
    this.builder.emit("store", "none", [value], { places: [this.placeOf(place, this.shadows)] });
  }

  /** Does what the original does. */
  copy(operation: Operation): void {
    const { code, type, operands, numbers, form, places } = operation;
    if (code === "argument") return;
    const values = operands.map((operand) => this.valueOf(operand));
    const details = { numbers, form: form && this.indexOf(form), places: places?.map((place) => this.placeOf(place)) };
    this.copies.set(operation, code === "withSlope" ? values[0] : this.builder.emit(code, type, values, details));
  }

  save(operation: Operation): void {
    this.builder.emit("store", "none", [this.valueOf(operation)], { places: [this.savedPlace(operation)] });
  }

  /** Has the original's value again, without its effects. What no slope needs is dropped at the end. */
  recall(operation: Operation): void {
    const { fleeting, saved } = this.original;
    if (operation.type === "none" || operation.blocks) return;
    if (!fleeting.has(operation)) return void this.copy(operation);
    const places = saved.includes(operation) ? [this.savedPlace(operation)] : [];
    const value = this.builder.emit("load", operation.type, [], { places });
    this.copies.set(operation, value);
    this.recalled.set(value, operation);
  }

  /** Copies a loop or a branch, and lets `fill` make each of its blocks. A loop over lanes has no order to reverse. */
  nest(
    operation: Operation,
    fill: (block: readonly Operation[]) => void,
    direction: "forward" | "backward" = "forward",
  ): void {
    const { code, type, numbers, blocks = [] } = operation;
    const [operands, copies] = [
      operation.operands.map((operand) => this.valueOf(operand)),
      blocks.map((): Operation[] => []),
    ];
    const [from, to] = operands.map((bound) => Index.of(bound));
    const isReversed = code === "loop" && direction === "backward" && !numbers[0];
    const last = isReversed && this.lastCounter(from, to, operands[2]);
    const copy = this.builder.emit(code, type, operands, { numbers, blocks: copies });
    const outerPoint = this.point;
    if (code === "loop") this.counters.set(operation, last ? from.plus(last).minus(Index.of(copy)) : Index.of(copy));
    if (code === "loop" && numbers[0]) this.point = Index.of(copy, numbers[0]).minus(from);
    for (const [i, block] of blocks.entries()) this.builder.within(copies[i], () => fill(block));
    this.point = outerPoint;
  }

  /** With the fleeting values that it needs. */
  finish(suffix: string): { kernel: Kernel; needs: Operation[] } {
    const { name, parameters } = this.original.kernel;
    const { operations, slots } = this.given.finish();
    const needs = everyOperation(operations).flatMap((operation) => this.recalled.get(operation) ?? []);
    const lost = needs.find((operation) => !this.original.saved.includes(operation));
    if (lost) refuse(lost, "a slope needs this value, which is not one for each point of a row");
    return { kernel: { name: name + suffix, parameters: ["workspace", ...parameters], operations, slots }, needs };
  }

  private lastCounter(from: Index, to: Index, step: Operation): Index {
    const end = to.minus(new Index(1));
    return end.minus(Index.of(this.builder.emit("%", "int", [this.builder.scalar(end.minus(from), "int"), step])));
  }

  private valueOf(operation: Operation): Operation {
    const counter = this.counters.get(operation);
    return counter ? this.builder.scalar(counter, "int") : (this.copies.get(operation) as Operation);
  }

  private indexOf({ constant, terms, lanes }: Index): Index {
    const parts = [...terms].map(([term, factor]) =>
      (this.counters.get(term) ?? Index.of(this.valueOf(term))).times(factor),
    );
    return parts.reduce((total, part) => total.plus(part), new Index(constant, new Map(), lanes));
  }

  private placeOf({ start, element, index, offset }: Place, starts = this.copies): Place {
    return { start: starts.get(start) as Operation, element, index: this.indexOf(index), offset: this.indexOf(offset) };
  }

  private savedPlace(operation: Operation): Place {
    const offset = Index.of(this.savedStride).times(this.original.saved.indexOf(operation));
    return { start: this.savedRows(), element: "doubles", offset, index: offset.plus(this.point) };
  }
}
