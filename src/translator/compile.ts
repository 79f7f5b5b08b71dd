// Builds every back end that this machine's compilers can, into one folder.

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { ARITHMETICS, type Arithmetic, BACK_ENDS, type BackEndName, type KernelSet } from "../kernels/back-ends.js";
import { filesOf } from "../kernels/load.js";
import { ASSEMBLYSCRIPT } from "./assemblyscript.js";
import { cDialect } from "./c.js";
import { derivativesOf } from "./derivatives/differentiate.js";
import type { Machine } from "./operations.js";
import { print } from "./printer.js";
import { callsOf, type Kernel, translate } from "./translate.js";

/** The browser or Node optimises the code, so that optimising it here gains nothing. */
const WASM_FLAGS =
  "--noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory --sharedMemory " +
  "--initialMemory 1 --maximumMemory 65536";
/** Without contraction no multiplication is fused with an addition, which would change the bits. */
const C_FLAGS = "-O2 -ffp-contract=off -fwrapv -fno-strict-aliasing -fno-stack-protector -fno-builtin -fPIC -shared -w";
const LINK_FLAGS = process.platform === "darwin" ? "-undefined dynamic_lookup" : "-nostdlib";

const load = createRequire(import.meta.url);
const run = promisify(execFile);

async function compileWasm(source: string, out: string): Promise<void> {
  const compiler = load.resolve("assemblyscript/bin/asc.js");
  await run(process.execPath, [compiler, source, "--outFile", out, ...WASM_FLAGS.split(" ")]);
}

async function compileNative(source: string, out: string): Promise<void> {
  const headers = load("node-api-headers").include_dir;
  const [compiler, ...own] = (process.env.CC || "cc").split(" ");
  const addon = fileURLToPath(new URL("addon.c", import.meta.url));
  const flags = [...own, ...`${C_FLAGS} ${LINK_FLAGS}`.split(" "), `-I${headers}`, `-DKERNELS="${source}"`];
  await run(compiler, [...flags, addon, "-o", out]);
}

export function machineOf(name: BackEndName, arithmetic: Arithmetic): Machine {
  return {
    vectorBytes: BACK_ENDS[name],
    registers: name === "avx512" ? 32 : 16,
    reals: arithmetic === 32 ? "singles" : "doubles",
  };
}

/** Returns why each native back end that is missing could not be built. A compiler that works must compile every kernel. */
export async function compileKernels(
  paths: readonly string[],
  folder: string,
  names: readonly BackEndName[] = ["wasm", "avx2", "avx512"],
): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), "bob-kernels-"));
  const inScratch = (name: string, text: string): string => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  };
  const build = async (
    name: BackEndName,
    set: KernelSet,
    kernels: readonly Kernel[],
    facts?: object,
  ): Promise<string[]> => {
    const files = filesOf(name, set);
    const [out, dialect] = [join(folder, files.code), name === "wasm" ? ASSEMBLYSCRIPT : cDialect(BACK_ENDS[name])];
    const source = inScratch(`${name}-${set}.${name === "wasm" ? "ts" : "c"}`, print(kernels, dialect));
    writeFileSync(join(folder, files.calls), callsOf(kernels, facts));
    if (name === "wasm") return compileWasm(source, out).then(() => []);
    if (process.arch !== "x64") return [];
    try {
      return await compileNative(source, out).then(() => []);
    } catch (failure) {
      const empty = inScratch(`empty-${name}-${set}.c`, dialect.file(new Map([["nothing", ""]])));
      const cause = await compileNative(empty, `${empty}.node`).then(
        () => Promise.reject(failure),
        (error) => (error.code === "ENOENT" ? "there is no C compiler" : error.stderr.slice(0, 2000)),
      );
      return [`${name}: ${cause}`];
    }
  };
  mkdirSync(folder, { recursive: true });
  const buildWithDerivatives = (name: BackEndName, arithmetic: Arithmetic): Promise<string[]>[] => {
    const machine = machineOf(name, arithmetic);
    const plain = translate(paths, machine);
    const derived = arithmetic === 64 ? [derivativesOf(paths, machine, plain)] : [];
    return [
      build(name, arithmetic, plain),
      ...derived.map(({ kernels, facts }) => build(name, "derivatives", kernels, facts)),
    ];
  };
  const builds = names.flatMap((name) => ARITHMETICS.flatMap((arithmetic) => buildWithDerivatives(name, arithmetic)));
  await Promise.allSettled(builds);
  rmSync(scratch, { recursive: true });
  return [...new Set((await Promise.all(builds)).flat())];
}
