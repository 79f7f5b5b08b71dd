/** The ways to run the kernels, widest first, with the doubles in a vector. */
export const BACK_ENDS = { avx512: 8, avx2: 4, wasm: 2 } as const;
export type BackEndName = keyof typeof BACK_ENDS;

let copies = 0;

/**
 * The functions that leave a kernel's arguments in the memory and call it. Each memory gets a copy of their source:
 * V8 then takes the memory's address for a constant, which makes a small step a fifth faster.
 */
export function compileCalls(source: string, entries: object, { buffer }: WebAssembly.Memory): object {
  const calls = new Function(`return ${source} // ${copies++}`)();
  return calls(entries, new Int32Array(buffer), new Float64Array(buffer));
}

/** Kernels that have been loaded. */
export interface BackEnd {
  readonly name: BackEndName;
  readonly width: number;
  /** Every kernel, by name, at work on that memory. */
  bind(memory: WebAssembly.Memory): object;
  /** Where a view lies in the process. Only native kernels can reach beyond their own memory. */
  addressOf?(view: Uint8Array): number;
  /** Threads that share it share its optimised code too. */
  readonly module?: WebAssembly.Module;
}

export function wasmBackEnd(module: WebAssembly.Module, calls: () => string): BackEnd {
  return {
    name: "wasm",
    width: BACK_ENDS.wasm,
    module,
    bind: (memory) => compileCalls(calls(), new WebAssembly.Instance(module, { env: { memory } }).exports, memory),
  };
}
