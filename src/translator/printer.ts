// Prints a kernel, an operation to a statement. The compilers reorder no arithmetic, so every back end gives the same bits.

import { BYTES, Index, type Operation, type Place, type Precision, precisionOf, type Type } from "./operations.js";
import type { Kernel } from "./translate.js";

/**
 * How operations are spelt, by their codes. $0, $1 and $2 are the operands and $# the numbers. @0 is the first address,
 * and #0 some bytes more. A scalar's code may have its element or its type after it, and a vector's the word "half".
 */
export type Templates = Readonly<Record<string, string>>;

/** A language to print kernels in. An offset is a number of bytes, of the size of an address. */
export interface Dialect {
  readonly onScalars: Templates;
  readonly onVectors: Readonly<Record<Precision, Templates>>;
  declare(type: Type | "offset", name: string, value: string): string;
  toOffset(int: string): string;
  isBefore(type: "address" | "offset", a: string, b: string): string;
  /** The whole source file, from each kernel's name and statements. */
  file(kernels: ReadonlyMap<string, string>): string;
}

const IN_BOTH: Templates = {
  ...Object.fromEntries("+ - * / % < <= === !==".split(" ").map((sign) => [sign, `$0 ${sign.slice(0, 2)} $1`])),
  not: "!$0",
  negative: "-$0",
  min: "$1 < $0 ? $1 : $0",
  max: "$0 < $1 ? $1 : $0",
  variable: "$0",
  read: "$0",
  assign: "$0 = $1",
};

/** An address that moves with a loop's counter. */
interface Pointer {
  readonly name: string;
  readonly type: "address" | "offset";
  readonly stride: number;
}

interface OpenLoop {
  readonly loop: Operation;
  /** By their first values. */
  readonly pointers: Map<string, Pointer>;
  isCounted: boolean;
}

function doubleText(value: number): string {
  return `(${Object.is(value, -0) ? "-" : ""}${value.toExponential().replace(/^(-?\d)e/, "$1.0e")})`;
}

class Printer {
  private readonly loops: OpenLoop[] = [];

  constructor(private readonly dialect: Dialect) {}

  block(operations: readonly Operation[]): string {
    return operations.map((operation) => this.statement(operation)).join("\n");
  }

  private name(operation: Operation): string {
    for (const open of this.loops) open.isCounted ||= open.loop === operation;
    return `t${operation.id}`;
  }

  /** Oldest first: the terms that a loop does not change then form a sum of their own. */
  private terms({ terms }: Index, spell: (name: string) => string = String): string[] {
    return [...terms]
      .sort(([a], [b]) => a.id - b.id)
      .map(([term, factor]) => spell(this.name(term)) + (factor === 1 ? "" : ` * ${factor}`));
  }

  private statement(operation: Operation): string {
    const { code, type, operands, blocks = [] } = operation;
    if (code === "loop") return this.loop(operation);
    if (code === "if")
      return `if (${this.name(operands[0])}) ${blocks.map((block) => `{\n${this.block(block)}\n}`).join(" else ")}`;
    const text = this.expression(operation);
    return text && `${type === "none" ? text : this.dialect.declare(type, this.name(operation), text)};`;
  }

  private expression({ code, type, operands, numbers, form, places }: Operation): string {
    if (form) return [...this.terms(form), form.constant].join(" + ");
    if (code === "constant") return type === "flag" ? String(numbers[0] === 1) : doubleText(numbers[0]);
    const precision = precisionOf(type) ?? precisionOf(operands.at(-1)?.type ?? "none");
    const templates = precision ? this.dialect.onVectors[precision] : this.dialect.onScalars;
    const kind = places?.[0].element ?? type;
    const variant = !precision ? kind : places && kind !== precision && "half";
    const addresses = places?.map((place) => this.address(place)) ?? [];
    return (templates[`${code} ${variant}`] ?? templates[code] ?? IN_BOTH[code]).replace(
      /\$#|[$@#]\d/g,
      ([mark, digit]) => {
        if (mark === "$") return digit === "#" ? numbers.join(", ") : this.name(operands[Number(digit)]);
        // An instruction can add a constant to its address, but not a negative one.
        const [address, bytes] = addresses[Number(digit)];
        return mark === "#" ? String(Math.max(0, bytes)) : bytes < 0 ? `${address} - ${-bytes}` : address;
      },
    );
  }

  /** V8 neither hoists an address out of a loop nor turns its product into a sum, so this does both. */
  private address({ start, element, index }: Place): [expression: string, bytes: number] {
    const { toOffset } = this.dialect;
    const bytes = index.first.times(BYTES[element]);
    const open = this.loops.at(-1);
    const stride = (open && bytes.terms.get(open.loop)) ?? 0;
    const isInside = (operation: Operation): boolean =>
      operation.code !== "argument" && operation.id > (open?.loop.id ?? 0);
    if (!open || stride === 0 || [start, ...bytes.terms.keys()].some(isInside))
      return [[this.name(start), ...this.terms(bytes, toOffset)].join(" + "), bytes.constant];
    const fixed = this.terms(bytes.minus(Index.of(open.loop).times(stride)), toOffset);
    // Whole views share one offset, since registers are few.
    const isShared = fixed.length === 0;
    const first = [
      ...(isShared ? [] : [this.name(start), ...fixed]),
      `${toOffset(this.name(open.loop.operands[0]))} * ${stride}`,
    ].join(" + ");
    const pointer = open.pointers.get(first) ?? {
      name: `p${open.loop.id}_${open.pointers.size}`,
      type: isShared ? "offset" : "address",
      stride,
    };
    open.pointers.set(first, pointer);
    return [isShared ? `${this.name(start)} + ${pointer.name}` : pointer.name, bytes.constant];
  }

  /** A loop that needs its counter only for addresses ends by one of those instead. */
  private loop(loop: Operation): string {
    const { declare, toOffset, isBefore } = this.dialect;
    const [counter, from, to, step] = [loop, ...loop.operands].map((operation) => this.name(operation));
    const open: OpenLoop = { loop, pointers: new Map(), isCounted: false };
    this.loops.push(open);
    const body = this.block(loop.blocks?.[0] ?? []);
    this.loops.pop();
    const head = [...open.pointers].map(([first, { type, name }]) => declare(type, name, first));
    const steps = [...open.pointers.values()].map(({ name, stride }) => `${name} += ${toOffset(step)} * ${stride}`);
    const leader = open.isCounted ? undefined : [...open.pointers.values()].find(({ stride }) => stride > 0);
    if (leader)
      head.push(
        declare(
          leader.type,
          `end${loop.id}`,
          `${leader.name} + ${toOffset(`(${from} < ${to} ? ${to} - ${from} : 0)`)} * ${leader.stride}`,
        ),
      );
    else head.push(declare("int", counter, from));
    const test = leader ? isBefore(leader.type, leader.name, `end${loop.id}`) : `${counter} < ${to}`;
    return `${head.join(";\n")};\nfor (; ${test}; ${[...steps, ...(leader ? [] : [`${counter} += ${step}`])].join(", ")}) {\n${body}\n}`;
  }
}

export function print(kernels: readonly Kernel[], dialect: Dialect): string {
  return dialect.file(new Map(kernels.map(({ name, operations }) => [name, new Printer(dialect).block(operations)])));
}
