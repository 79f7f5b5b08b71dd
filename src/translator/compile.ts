// Builds every back end that this machine's compilers can, into one folder.

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { BACK_ENDS, type BackEndName } from "../kernels/back-ends.js";
import { filesOf } from "../kernels/load.js";
import { ASSEMBLYSCRIPT } from "./assemblyscript.js";
import { cTarget } from "./c.js";
import { translate } from "./translate.js";

const WASM_FLAGS =
  "-O3 --noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory --sharedMemory " +
  "--initialMemory 1 --maximumMemory 65536";
/** Without contraction no multiplication is fused with an addition, which would change the bits. */
const C_FLAGS = "-O2 -ffp-contract=off -fno-strict-aliasing -fno-stack-protector -fno-builtin -fPIC -shared -w";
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

/** Returns why each native back end that is missing could not be built. */
export async function compileKernels(paths: readonly string[], folder: string): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), "bob-kernels-"));
  const build = async (name: BackEndName): Promise<string[]> => {
    const width = BACK_ENDS[name];
    const { kernels, calls } = translate(paths, width === 2 ? ASSEMBLYSCRIPT : cTarget(width));
    const [source, files] = [join(scratch, width === 2 ? "kernels.ts" : `${name}.c`), filesOf(name)];
    writeFileSync(source, kernels);
    writeFileSync(join(folder, files.calls), calls);
    if (width === 2) return compileWasm(source, join(folder, files.code)).then(() => []);
    if (process.arch !== "x64") return [];
    return compileNative(source, join(folder, files.code)).then(
      () => [],
      (error) => [`${name}: ${error.code === "ENOENT" ? "there is no C compiler" : error.stderr.slice(0, 2000)}`],
    );
  };
  try {
    mkdirSync(folder, { recursive: true });
    return (await Promise.all((Object.keys(BACK_ENDS) as BackEndName[]).map(build))).flat();
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
