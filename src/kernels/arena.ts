import { roundUp } from "../base/arrays.js";
import { BobError, ExitStatus } from "../base/errors.js";
import type { BackEnd } from "./back-ends.js";
import type { BigEndianSingles, Doubles, Ints, Reals, Views } from "./language.js";
import type * as RowKernels from "./rows.kernel.js";

export type WithRows<KernelFile> = KernelFile & typeof RowKernels;

/** Bytes. */
export const DOUBLE = 8;
/** The first bytes hold the arguments of the kernel in hand. */
const RESERVED = 4096;
const CACHE_LINE = 64;
/** WebAssembly addresses have 32 bits. */
export const ARENA_LIMIT = 2 ** 32;
export const PAGE = 65536;

/** As a signed 32-bit number, which V8 never boxes. */
function withAddress<Numbers extends ArrayBufferView>(view: Numbers): Numbers & { address: number } {
  return Object.assign(view, { address: view.byteOffset | 0 });
}

/** One rank's memory and the kernels that work on it. New blocks are zero, and never move. */
export class Arena {
  /** The bytes of a number in a row, and how many of those a vector has. */
  readonly realBytes: number;
  readonly width: number;
  private readonly bound: object;
  private scratch: Reals[] = [];

  constructor(
    readonly memory: WebAssembly.Memory,
    readonly backEnd: BackEnd,
    private readonly heap = { top: RESERVED },
  ) {
    this.realBytes = backEnd.arithmetic / 8;
    this.width = backEnd.vectorBytes / this.realBytes;
    this.bound = backEnd.bind(memory, (index, length) => {
      if (this.scratch[index]?.length !== length) this.scratch[index] = this.newReals(length);
      return this.scratch[index];
    });
  }

  /** The compiled kernels, typed as the kernel file that the caller names, and those of rows.kernel.ts. */
  kernels<KernelFile>(): WithRows<KernelFile> {
    return this.bound as WithRows<KernelFile>;
  }

  /** The same memory, with the kernels of another arithmetic. */
  withBackEnd(backEnd: BackEnd): Arena {
    const Own = this.constructor as typeof Arena;
    return backEnd.arithmetic === this.backEnd.arithmetic ? this : new Own(this.memory, backEnd, this.heap);
  }

  /** Returns the address. */
  allocate(bytes: number): number {
    const address = this.heap.top;
    const top = address + roundUp(bytes, CACHE_LINE);
    const size = this.memory.buffer.byteLength;
    try {
      // The last vector of a row may reach beyond its end.
      if (top + CACHE_LINE > size) this.memory.grow(Math.ceil((top + CACHE_LINE - size) / PAGE));
    } catch {
      this.refuse(`${(top / 2 ** 30).toFixed(1)} GiB of memory`);
    }
    this.heap.top = top;
    return address;
  }

  /** Runs a task and takes back all that it allocated. */
  temporarily(task: () => void): void {
    const start = this.heap.top;
    try {
      task();
    } finally {
      new Float64Array(this.memory.buffer, start, (this.heap.top - start) / DOUBLE).fill(0);
      this.heap.top = start;
      this.scratch = this.scratch.map((row) => (row.byteOffset < start ? row : this.reals(0, 0)));
    }
  }

  copy(target: number, source: number, bytes: number): void {
    this.bytes(target, bytes).set(this.bytes(source, bytes));
  }

  doubles(address: number, count: number): Doubles {
    return withAddress(new Float64Array(this.memory.buffer, address, count)) as Doubles;
  }

  reals<View extends Reals = Reals>(address: number, count: number): View {
    return (this.realBytes === DOUBLE ? this.doubles(address, count) : this.singles(address, count)) as View;
  }

  /** Strides of an odd number of cache lines spread over every cache set; powers of two fight for a few. */
  oddLines(reals: number): number {
    return (Math.ceil((reals * this.realBytes) / CACHE_LINE) | 1) * (CACHE_LINE / this.realBytes);
  }

  singles(address: number, count: number): BigEndianSingles {
    return withAddress(new Float32Array(this.memory.buffer, address, count)) as BigEndianSingles;
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  newDoubles<View extends Doubles = Doubles>(count: number): View {
    return this.doubles(this.allocate(count * DOUBLE), count) as View;
  }

  newDoubleVectors(count: number): Doubles {
    return this.newDoubles((count * this.backEnd.vectorBytes) / DOUBLE);
  }

  newReals<View extends Reals = Reals>(count: number): View {
    return this.reals(this.allocate(count * this.realBytes), count);
  }

  storeReals<View extends Reals = Reals>(values: ArrayLike<number>): View {
    const copy = this.newReals<View>(values.length);
    copy.set(values);
    return copy;
  }

  newInts(count: number): Ints {
    const address = this.allocate(count * 4);
    return withAddress(new Int32Array(this.memory.buffer, address, count)) as Ints;
  }

  storeDoubles<View extends Doubles = Doubles>(values: ArrayLike<number>): View {
    const copy = this.newDoubles<View>(values.length);
    copy.set(values);
    return copy;
  }

  storeInts(values: ArrayLike<number>): Ints {
    const copy = this.newInts(values.length);
    copy.set(values);
    return copy;
  }

  /** A list of views by their addresses, which count from the start of this memory. */
  storeViews(addresses: readonly number[]): Views {
    const address = this.allocate(8 * addresses.length);
    new BigInt64Array(this.memory.buffer, address, addresses.length).set(addresses.map(BigInt));
    return { address, length: addresses.length } as Views;
  }

  protected refuse(what: string): never {
    throw new BobError(`the model could not get ${what}. Lower res or plev.`, ExitStatus.machine);
  }
}
