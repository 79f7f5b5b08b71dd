/** The ways to run the kernels, widest first, with the bytes in a vector. */
export const BACK_ENDS = { avx512: 64, avx2: 32, wasm: 16 } as const;
export type BackEndName = keyof typeof BACK_ENDS;

/** The bits of a number on the grid and in the transforms. */
export type Arithmetic = 32 | 64;
export const ARITHMETICS: readonly Arithmetic[] = [64, 32];

/** The kernels of an arithmetic, or the derivatives of those in 64 bits, which a plain job never loads. */
export type KernelSet = Arithmetic | "derivatives";

/** What the names of derived kernels end with. */
export const DERIVED = { saving: "Saving", tangent: "Tangent", adjoint: "Adjoint" } as const;

export interface DerivativeFacts {
  /** By differentiable kernel: the rows that its adjoint needs saved. With any, its tangent also does its own work. */
  readonly savedRows: Readonly<Record<string, number>>;
  /** The other kernels that change rows or coefficients. */
  readonly underived: readonly string[];
}

/** A kernel's own row, by its number and its length. */
export type Scratch = (index: number, length: number) => { readonly address: number };

let copies = 0;

/**
 * The functions that leave a kernel's arguments in the memory and call it. Each memory gets a copy of their source:
 * V8 then takes the memory's address for a constant, which makes a small step a fifth faster.
 */
export function compileCalls(
  source: string,
  entries: object,
  { buffer }: WebAssembly.Memory,
  scratch: Scratch,
): object {
  const calls = new Function(`return ${source} // ${copies++}`)();
  return calls(entries, new Int32Array(buffer), new Float64Array(buffer), scratch);
}

/** Kernels that have been loaded. */
export interface BackEnd {
  readonly name: BackEndName;
  readonly arithmetic: Arithmetic;
  readonly vectorBytes: number;
  /** Every kernel, by name, at work on that memory. */
  bind(memory: WebAssembly.Memory, scratch: Scratch): object;
  /** Where a view lies in the process. Only native kernels can reach beyond their own memory. */
  addressOf?(view: Uint8Array): number;
  /** Loads the derivatives of these kernels. */
  derivatives?(): BackEnd | string;
  /** Threads that share it share its optimised code too. */
  readonly module?: WebAssembly.Module;
}

export function wasmBackEnd(module: WebAssembly.Module, calls: () => string, arithmetic: Arithmetic): BackEnd {
  return {
    name: "wasm",
    arithmetic,
    vectorBytes: BACK_ENDS.wasm,
    module,
    bind: (memory, scratch) =>
      compileCalls(calls(), new WebAssembly.Instance(module, { env: { memory } }).exports, memory, scratch),
  };
}
