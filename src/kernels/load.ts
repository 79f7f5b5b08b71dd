// Chooses the back end of this process.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { once } from "../base/arrays.js";
import { badInput, suggest } from "../base/errors.js";
import { packageUrl } from "../base/package.js";
import {
  type Arithmetic,
  BACK_ENDS,
  type BackEnd,
  type BackEndName,
  compileCalls,
  type KernelSet,
  wasmBackEnd,
} from "./back-ends.js";

type Addon = Pick<BackEnd, "addressOf"> & { bind?(bytes: Uint8Array): object };

const NAMES = Object.keys(BACK_ENDS) as BackEndName[];

/** The compiled kernels, and the JavaScript that calls them. */
export function filesOf(name: BackEndName, set: KernelSet): { code: string; calls: string } {
  const stem = `${name}-${set}`;
  return {
    code: name === "wasm" ? `${stem}.wasm` : `${stem}.${process.platform}-${process.arch}.node`,
    calls: `${stem}.calls.js`,
  };
}

/** A back end, or why it cannot run. */
export function loadBackEnd(
  name: BackEndName,
  set: KernelSet,
  shared?: WebAssembly.Module,
  folder = packageUrl("dist/kernels/"),
): BackEnd | string {
  const [files, arithmetic] = [filesOf(name, set), set === "derivatives" ? 64 : set];
  const calls = (): string => readFileSync(new URL(files.calls, folder), "utf8");
  const derivatives = once(() => loadBackEnd(name, "derivatives", undefined, folder));
  if (name === "wasm") {
    const module = shared ?? new WebAssembly.Module(readFileSync(new URL(files.code, folder)));
    return { ...wasmBackEnd(module, calls, arithmetic), derivatives };
  }
  try {
    const { bind, addressOf }: Addon = createRequire(folder)(fileURLToPath(new URL(files.code, folder)));
    if (!bind) return "this processor lacks those instructions";
    return {
      name,
      arithmetic,
      vectorBytes: BACK_ENDS[name],
      bind: (memory, scratch) => compileCalls(calls(), bind(new Uint8Array(memory.buffer)), memory, scratch),
      addressOf,
      derivatives,
    };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === "MODULE_NOT_FOUND"
      ? "it was not built for this system, which needs x86-64 and a C compiler"
      : message;
  }
}

const loaded = new Map<string, BackEnd | string>();
let widest = Number.POSITIVE_INFINITY;

/** The processes of one job lay out their messages alike, so all must take the narrowest of their back ends. */
export function limitVectors(bytes: number): void {
  widest = bytes;
}

/** The one that BOB_KERNELS names, or else the widest that can run. */
export function currentBackEnd(arithmetic: Arithmetic = 64): BackEnd {
  const tryLoading = (name: BackEndName): BackEnd | string => {
    const result = loaded.get(name + arithmetic) ?? loadBackEnd(name, arithmetic);
    loaded.set(name + arithmetic, result);
    return result;
  };
  const asked = process.env.BOB_KERNELS?.trim().toLowerCase() as BackEndName | undefined;
  if (asked && !NAMES.includes(asked)) badInput(`BOB_KERNELS: "${asked}" is unknown. ${suggest(asked, NAMES)}`);
  const chosen = asked && tryLoading(asked);
  if (asked && typeof chosen === "string")
    badInput(`BOB_KERNELS: ${asked} cannot run: ${chosen}. Unset it, or choose wasm, which gives the same bits.`);
  const limit = Math.min(widest, asked ? BACK_ENDS[asked] : widest);
  return tryLoading(
    NAMES.find((name) => BACK_ENDS[name] <= limit && typeof tryLoading(name) !== "string") ?? "wasm",
  ) as BackEnd;
}
