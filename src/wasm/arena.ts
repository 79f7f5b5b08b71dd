import { readFileSync } from "node:fs";
import { roundUp } from "../base/arrays.js";
import { BobError, ExitStatus } from "../base/errors.js";
import { addressesLeft, addressLimit, hasGuards, NO_GUARDS } from "../base/limits.js";
import { packageUrl } from "../base/package.js";
import type * as Kernels from "./memory.kernel.js";

/** Bytes in a double, and in a SIMD pair of them. */
export const DOUBLE = 8;
export const PAIR = 16;
const CACHE_LINE = 64;
/** WebAssembly addresses have 32 bits. */
export const ARENA_LIMIT = 2 ** 32;
export const PAGE = 65536;

let compiled: WebAssembly.Module | undefined;

/** The kernels. Threads that share one module share its optimised code too. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(packageUrl("dist/kernels.wasm")));
  return compiled;
}

function refuseMemory(what: string): never {
  const { bytes, text } = addressLimit();
  const flag = hasGuards() ? `, or set NODE_OPTIONS=${NO_GUARDS}` : "";
  const cure = Number.isFinite(bytes) ? `, and ${text}. Raise that limit${flag}` : ". Try more --ranks";
  throw new BobError(`a rank could not get ${what}${cure}.`, ExitStatus.machine);
}

/** A shared memory reserves at once all the addresses that it may grow into, and ulimit -v counts them. */
export function createMemory(space: number = hasGuards() ? ARENA_LIMIT : addressesLeft() / 8): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({
      initial: 1,
      maximum: Math.ceil(Math.min(space, ARENA_LIMIT) / PAGE),
      shared: true,
    });
  } catch {
    return refuseMemory("addresses for its memory");
  }
}

/** Strides of an odd number of cache lines spread over every cache set; powers of two fight for a few. */
export function oddLines(bytes: number): number {
  return (Math.ceil(bytes / CACHE_LINE) | 1) * CACHE_LINE;
}

/** One rank's memory and the kernels that work on it. New blocks are zero, and never move. */
export class Arena {
  private top = CACHE_LINE;
  private readonly exports: WebAssembly.Exports;

  constructor(
    readonly memory: WebAssembly.Memory = createMemory(),
    module: WebAssembly.Module = kernelModule(),
  ) {
    this.exports = new WebAssembly.Instance(module, { env: { memory } }).exports;
  }

  /** The compiled kernels, typed as the kernel file that the caller names. */
  kernels<KernelFile>(): KernelFile {
    return this.exports as KernelFile;
  }

  allocate(bytes: number): number {
    const address = this.top;
    const top = address + roundUp(bytes, CACHE_LINE);
    const missing = top - this.memory.buffer.byteLength;
    try {
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    } catch {
      refuseMemory(`${(top / 2 ** 30).toFixed(1)} GiB of memory`);
    }
    this.top = top;
    return address;
  }

  /** Runs a task and takes back all that it allocated. */
  temporarily(task: () => void): void {
    const start = this.top;
    task();
    this.clear(start, this.top - start);
    this.top = start;
  }

  clear(address: number, bytes: number): void {
    this.kernels<typeof Kernels>().clearBytes(address, bytes);
  }

  copy(target: number, source: number, bytes: number): void {
    this.kernels<typeof Kernels>().copyBytes(target, source, bytes);
  }

  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  /** A new array; its `byteOffset` is its address. */
  newDoubles(count: number): Float64Array {
    return this.doubles(this.allocate(count * DOUBLE), count);
  }

  newWords(count: number): Uint32Array {
    const address = this.allocate(count * 4);
    return new Uint32Array(this.memory.buffer, address, count);
  }

  /** Copies constants in, and returns their address. */
  storeDoubles(values: ArrayLike<number>): number {
    const copy = this.newDoubles(values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  storeWords(values: ArrayLike<number>): number {
    const copy = this.newWords(values.length);
    copy.set(values);
    return copy.byteOffset;
  }
}
