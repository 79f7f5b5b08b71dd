// Reverse differentiation: the transpose of the tangent. A store becomes a load that clears the shadow, and a load a
// sum into it. A loop that reads its neighbours, as x[n − 1] and x[n + 1], is run once for each of these shifts, so
// that the sums into an element have one order at any width.

import { everyOperation, type Index, type Operation, type Place } from "../operations.js";
import { refuse } from "./activity.js";
import type { Derivation } from "./derivation.js";

/** What is yet to be added to a shadow, or to replace it. */
interface Pending {
  readonly place: Place;
  readonly replaces: boolean;
  total?: Operation;
}

/** One of the runs of a loop over lanes. The last clears what the original stored. */
interface ShiftPass {
  readonly takes: (load: Operation) => boolean;
  readonly isLast: boolean;
}

function spelt({ constant, terms }: Index): string {
  return [constant, ...[...terms].map(([{ id }, factor]) => `${factor} t${id}`).sort()].join(" + ");
}

function passesOf(loop: Operation, active: ReadonlySet<Operation>): ShiftPass[] {
  const inside = everyOperation(loop.blocks?.[0] ?? []).filter((operation) => active.has(operation));
  const outer = inside.find(({ operands }) => operands.some((operand) => active.has(operand) && operand.id < loop.id));
  if (outer) refuse(outer, "this takes an active value from outside its loop over lanes");
  const shiftOf = ({ places: [place] = [] }: Operation): string | undefined =>
    place?.index.terms.has(loop)
      ? `${spelt(place.index.first.minus(place.offset))}, ${place.offset.constant}`
      : undefined;
  const stores = inside.filter(({ code }) => code === "store");
  const own = stores.map(shiftOf).find(Boolean);
  const others = [...new Set(inside.map(shiftOf))].filter((shift) => shift && shift !== own);
  const isUsedAgain = (store: Operation): boolean =>
    inside.some(({ id, places }) => id > store.id && places && keyOf(places[0]) === keyOf(store.places?.[0] as Place));
  const tangled = others.length > 0 && stores.find((store) => shiftOf(store) !== own || isUsedAgain(store));
  if (tangled) refuse(tangled, "a loop that reads its neighbours must store each result once, at one index");
  return [
    ...others.map((shift) => ({ takes: (load: Operation) => shiftOf(load) === shift, isLast: false })),
    { takes: (load) => !others.includes(shiftOf(load)), isLast: true },
  ];
}

function keyOf({ start, index }: Place): string {
  return `t${start.id}[${spelt(index)}]`;
}

class Adjoint {
  /** The sum so far of what uses a value. It is a variable if an inner block adds to it. */
  private readonly totals = new Map<Operation, Operation>();
  private readonly pending = new Map<string, Pending>();
  private pass: ShiftPass = { takes: () => true, isLast: true };

  constructor(private readonly derivation: Derivation) {}

  readonly backward = (block: readonly Operation[]): void => {
    const { derivation, totals } = this;
    const { active } = derivation.original;
    const inner = block.flatMap(({ blocks = [] }) => blocks.flatMap(everyOperation));
    const usedWithin = new Set(inner.flatMap((operation) => (active.has(operation) ? operation.operands : [])));
    for (const operation of block) {
      derivation.recall(operation);
      totals.delete(operation);
      if (active.has(operation) && (operation.code === "variable" || usedWithin.has(operation)))
        totals.set(operation, derivation.builder.emit("variable", "doubles", [derivation.zero()]));
    }
    for (const operation of block.toReversed()) {
      if (operation.blocks) this.reverseNested(operation);
      else if (active.has(operation)) this.reverse(operation);
    }
    this.flush();
  };

  private reverseNested(operation: Operation): void {
    const { derivation, pass: outer } = this;
    const isOverLanes = operation.code === "loop" && operation.numbers[0] > 0;
    this.flush();
    for (const pass of isOverLanes ? passesOf(operation, derivation.original.active) : [outer]) {
      this.pass = pass;
      derivation.nest(operation, this.backward, "backward");
    }
    this.pass = outer;
  }

  private reverse(operation: Operation): void {
    const { derivation, pending } = this;
    const { code, operands, places: [place] = [] } = operation;
    if (code === "store") {
      // Two views may be the same.
      this.flush();
      this.add(operands[0], derivation.loadShadow(place));
      if (this.pass.isLast) pending.set(keyOf(place), { place, replaces: true });
      return;
    }
    const total = this.totalOf(code === "assign" ? operands[0] : operation);
    if (!total) return;
    if (code === "assign") {
      this.assign(operands[0], derivation.zero());
      this.add(operands[1], total);
    } else if (code === "variable" || code === "read") {
      this.add(operands[0], total);
    } else if (code !== "load") {
      for (const [input, slope] of derivation.slopesOf(operation)) this.add(input, slope(total));
    } else if (this.pass.takes(operation)) {
      const sum = pending.get(keyOf(place)) ?? { place, replaces: false };
      sum.total = derivation.sum(sum.total, total);
      pending.set(keyOf(place), sum);
    }
  }

  private totalOf(operation: Operation): Operation | undefined {
    const total = this.totals.get(operation);
    return total?.code === "variable" ? this.derivation.builder.emit("read", "doubles", [total]) : total;
  }

  private add(operation: Operation, part: Operation): void {
    if (!this.derivation.original.active.has(operation)) return;
    const total = this.derivation.sum(this.totalOf(operation), part);
    if (this.totals.get(operation)?.code === "variable") this.assign(operation, total);
    else this.totals.set(operation, total);
  }

  private assign(operation: Operation, total: Operation): void {
    this.derivation.builder.emit("assign", "none", [this.totals.get(operation) as Operation, total]);
  }

  private flush(): void {
    const { derivation } = this;
    for (const { place, replaces, total } of this.pending.values())
      derivation.storeShadow(place, replaces || !total ? total : derivation.sum(derivation.loadShadow(place), total));
    this.pending.clear();
  }
}

export function deriveAdjoint(derivation: Derivation): void {
  new Adjoint(derivation).backward(derivation.original.kernel.operations);
}
