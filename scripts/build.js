// Compiles the kernels to dist/kernels.wasm and everything else to JavaScript beside it.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const kernelFiles = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".kernel.ts"))
  .map((name) => join("src", name))
  .sort();
// A file that other kernels import is a helper, and exports nothing to JavaScript.
const kernelText = kernelFiles.map((path) => readFileSync(path, "utf8")).join("");
const kernels = kernelFiles.filter((path) => !kernelText.includes(`/${basename(path, ".ts")}.js"`));
const flags =
  "-O3 --converge --noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory " +
  "--disableWarning 112 --sharedMemory --initialMemory 1 --maximumMemory 65536 --outFile dist/kernels.wasm";
const { error } = await asc.main([...kernels, ...flags.split(" ")], {
  stderr: process.stderr,
  // Kernels import "./x.js" as all TypeScript does; AssemblyScript then asks for "./x.js.ts".
  readFile(name, folder) {
    const path = resolve(folder, name.replace(/\.js\.ts$/, ".ts"));
    return existsSync(path) ? readFileSync(path, "utf8") : null;
  },
});
if (error) process.exit(1);

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
if (spawnSync(process.execPath, [join(typescript, "bin", "tsc")], { stdio: ["ignore", 2, 2] }).status !== 0)
  process.exit(1);
for (const command of Object.values(JSON.parse(readFileSync("package.json", "utf8")).bin)) {
  if (existsSync(command)) chmodSync(command, 0o755);
}
