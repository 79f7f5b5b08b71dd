// Builds dist/: the kernels for each back end, the commands and the library as bundles, their types, the page, a font.
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { tsImport } from "tsx/esm/api";
import { ALIASES, bundle, packagesIn } from "./bundle.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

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

function noticesOf(folders) {
  const licenceOf = (folder) => readdirSync(folder).find((file) => /^licen/i.test(file));
  return folders
    .map((folder) => `${basename(folder)}\n\n${readFileSync(join(folder, licenceOf(folder)))}`)
    .join("\n\n");
}

async function bundleCommands() {
  const font = "node_modules/dejavu-fonts-ttf";
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", noticesOf([...packagesIn(await bundle("dist")), font]));
  copyFileSync(`${font}/ttf/DejaVuSans.ttf`, "dist/DejaVuSans.ttf");
}

/** The parts of the page of bob live, with the licences of all that is in it. */
async function bundlePage() {
  const page = await build({
    entryPoints: [
      { in: "src/live/page/main.ts", out: "page" },
      { in: "src/live/page/page.css", out: "page" },
      { in: "src/live/worker/main.ts", out: "worker" },
    ],
    outdir: "dist/live",
    bundle: true,
    minify: true,
    target: "es2022",
    metafile: true,
    alias: ALIASES,
    // What an engine keeps in a folder of this name needs Node, and a page never loads it.
    external: ["./disk/*"],
  });
  writeFileSync("dist/live/LICENSES.txt", `${readFileSync("LICENSE")}\n\n${noticesOf(packagesIn(page))}`);
  copyFileSync("src/live/page/page.html", "dist/live/page.html");
}

rmSync("dist", { recursive: true, force: true });
await buildKernels();
const types = ["node_modules/typescript/bin/tsc", "--outDir", "dist/types"];
if (spawnSync(process.execPath, types, { stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
await bundleCommands();
await bundlePage();
