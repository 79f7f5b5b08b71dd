// Builds dist/: the kernels for each back end, the commands and the library as bundles, the library's types, a font.
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { tsImport } from "tsx/esm/api";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

async function buildKernels() {
  const { compileKernels } = await tsImport("../src/translator/compile.ts", import.meta.url);
  const names = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".kernel.ts"));
  try {
    const missing = await compileKernels(
      names.sort().map((name) => resolve("src", name)),
      "dist/kernels",
    );
    for (const cause of missing) console.error(`Left out the back end ${cause}. WebAssembly gives the same bits.`);
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}

/** Every run needs these. Node takes 0.2 s to load them and our own modules file by file, so they go in the bundle. */
const BUNDLED = ["zod", "smol-toml", "fastest-levenshtein", "commander"];

async function bundle() {
  const commands = Object.keys(manifest.bin).map((name) => `src/cli/${name}.ts`);
  const needed = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  await build({
    entryPoints: [...commands, "src/index.ts", "src/launch/worker.ts", "src/job/module-hooks.ts"],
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
await buildKernels();
copyLicensed();
const types = ["node_modules/typescript/bin/tsc", "--outDir", "dist/types"];
if (spawnSync(process.execPath, types, { stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
await bundle();
