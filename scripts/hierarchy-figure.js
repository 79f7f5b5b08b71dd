// Composes docs/figures/hierarchy.png from parts of the other figures, which scripts/figures makes first.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";

/** Each is [figure, the part of it as "x y width height" in pixels, title, caption]. */
const PANELS = [
  ["polar-vortex", "106 198 464 244", "One layer", "Potential vorticity of a disturbed polar vortex"],
  ["hs-u", "79 63 678 378", "A dry atmosphere on levels", "The jets of the Held-Suarez climate"],
  ["earth", "621 85 454 226", "A moist planet with land and seasons", "Rain from June to August"],
  ["double-gyre", "102 255 674 354", "An ocean in layers", "Vorticity of the jet between two gyres"],
  ["thermocline", "79 63 678 378", "An ocean in depth", "A section through the thermocline"],
  ["coupled-sea", "79 63 758 378", "A coupled climate", "The sea's temperature and its gyres"],
];
const COLUMNS = 3;
const WIDTH = 440;
const HEIGHT = 232;
const HEADING = 60;
const GAP = 20;

const figure = (name) => new URL(`../docs/figures/${name}.png`, import.meta.url);
const dependency = (path) => readFileSync(createRequire(import.meta.url).resolve(path));

function panel([name, part, title, caption], index) {
  const png = readFileSync(figure(name));
  const size = `width="${png.readUInt32BE(16)}" height="${png.readUInt32BE(20)}"`;
  const box = `y="${HEADING}" width="${WIDTH}" height="${HEIGHT}"`;
  const x = GAP + (index % COLUMNS) * (WIDTH + GAP);
  const y = GAP + Math.floor(index / COLUMNS) * (HEADING + HEIGHT + GAP);
  return `<g transform="translate(${x} ${y})">
    <text y="22" font-size="22">${title}</text>
    <text y="48" font-size="17" fill="#555">${caption}</text>
    <svg ${box} viewBox="${part}" preserveAspectRatio="none">
      <image ${size} href="data:image/png;base64,${png.toString("base64")}"/>
    </svg>
    <rect ${box} fill="none" stroke="#555"/>
  </g>`;
}

const width = GAP + COLUMNS * (WIDTH + GAP);
const height = GAP + Math.ceil(PANELS.length / COLUMNS) * (HEADING + HEIGHT + GAP);
const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${PANELS.map(panel).join("")}</svg>`;

await initWasm(dependency("@resvg/resvg-wasm/index_bg.wasm"));
const font = { fontBuffers: [dependency("dejavu-fonts-ttf/ttf/DejaVuSans.ttf")], defaultFontFamily: "DejaVu Sans" };
writeFileSync(figure("hierarchy"), new Resvg(svg, { font, background: "white" }).render().asPng());
