// Builds dist/: the kernels as WebAssembly, the commands and the library as bundles, the library's types, a font.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

async function compileKernels() {
  const files = readdirSync("src", { recursive: true })
    .filter((name) => name.endsWith(".kernel.ts"))
    .map((name) => join("src", name))
    .sort();
  // A file that other kernels import is a helper, and exports nothing to JavaScript.
  const text = files.map((path) => readFileSync(path, "utf8")).join("");
  const entries = files.filter((path) => !text.includes(`/${basename(path, ".ts")}.js"`));
  const flags =
    "-O3 --converge --noAssert --runtime stub --enable simd,threads --disableWarning 112 --importMemory " +
    "--noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536 --outFile dist/kernels.wasm";
  const { error } = await asc.main([...entries, ...flags.split(" ")], {
    stderr: process.stderr,
    // Kernels import "./x.js" as all TypeScript does; AssemblyScript then asks for "./x.js.ts".
    readFile(name, folder) {
      const path = resolve(folder, name.replace(/\.js\.ts$/, ".ts"));
      return existsSync(path) ? readFileSync(path, "utf8") : null;
    },
  });
  if (error) process.exit(1);
}

/** Every run needs these. Node takes 0.2 s to load them and our own modules file by file, so they go in the bundle. */
const BUNDLED = ["zod", "smol-toml", "fastest-levenshtein", "commander"];

async function bundle() {
  const commands = Object.keys(manifest.bin).map((name) => `src/cli/${name}.ts`);
  const needed = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  await build({
    entryPoints: [...commands, "src/index.ts", "src/run/worker.ts", "src/run/setup/module-hooks.ts"],
    external: needed.filter((name) => !BUNDLED.includes(name)),
    // commander is CommonJS, and requires Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
  });
}

function copyLicensed() {
  copyFileSync("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf", "dist/DejaVuSans.ttf");
  const notices = [...BUNDLED, "dejavu-fonts-ttf"].map(
    (name) =>
      `${name}\n\n${readFileSync(`node_modules/${name}/${readdirSync(`node_modules/${name}`).find((file) => /^licen/i.test(file))}`)}`,
  );
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n"));
}

rmSync("dist", { recursive: true, force: true });
await compileKernels();
copyLicensed();
const types = ["node_modules/typescript/bin/tsc", "--outDir", "dist/types"];
if (spawnSync(process.execPath, types, { stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
await bundle();
