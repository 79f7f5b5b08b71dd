// The commands and the library as bundles.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = new URL("..", import.meta.url);
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));

/** Every run needs these. Node takes 0.2 s to load them and our own modules file by file, so they go in the bundle. */
export const BUNDLED = ["zod", "smol-toml", "fastest-levenshtein", "commander"];

export async function bundle(outdir, plugins = []) {
  const commands = Object.keys(manifest.bin).map((name) => `src/cli/${name}.ts`);
  const needed = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  await build({
    entryPoints: [...commands, "src/index.ts", "src/launch/worker.ts", "src/job/module-hooks.ts"],
    external: needed.filter((name) => !BUNDLED.includes(name)),
    // commander is CommonJS, and requires Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    absWorkingDir: fileURLToPath(root),
    outdir,
    plugins,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
  });
}
