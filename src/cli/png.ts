import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { packageUrl } from "../base/package.js";
import { FONT } from "../plot/svg.js";

let ready: Promise<void> | undefined;

export async function rasterise(
  svg: string,
  zoom: number,
): Promise<{ png: Uint8Array; pixels: Uint8Array; width: number }> {
  ready ??= initWasm(readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")));
  await ready;
  // The renderer sees no system fonts, so the package ships one.
  const font = { fontBuffers: [readFileSync(packageUrl("dist/DejaVuSans.ttf"))], defaultFontFamily: FONT };
  const renderer = new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom } });
  const image = renderer.render();
  const result = { png: image.asPng(), pixels: image.pixels, width: image.width };
  // The collector does not see WebAssembly's memory, which a film would fill.
  image.free();
  renderer.free();
  return result;
}
