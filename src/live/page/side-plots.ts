// The two small plots beside the globe.

import { range } from "d3-array";
import { extremes } from "../../base/arrays.js";
import type { Description, ShownField } from "../../base/fields.js";
import type { CellAxis } from "../../engine/page.js";
import { DEGREE } from "../../grid/grid.js";
import { type ChartAxis, fractionAlong, wavenumberAxis } from "../../plot/axes.js";
import { capitalised, latitudeLabel, powerOfTen, withUnits } from "../../plot/labels.js";
import type { Box } from "../../plot/svg.js";
import { type LiveDescription, type LiveFrame, levelName } from "../protocol.js";
import { drawBar } from "./colour-bar.js";
import { ColourScale, SHADES } from "./colours.js";
import { byId, penFor, setText } from "./dom.js";
import { latitudeOfLine } from "./facing.js";
import { axisMargins, cellRuler, drawRulers, fittedAxis, type Ruler, valueRuler } from "./rulers.js";
import { font, ink, theme } from "./theme.js";

const DECADES = 9;
const LEVEL_NAMES = { hPa: "Pressure", m: "Depth" };

const LATITUDE: Ruler = (count) => ({
  title: "Latitude",
  from: -90,
  to: 90,
  ticks: range(-60, 61, count < 4 ? 60 : 30).map((value) => ({ value, text: latitudeLabel(value) })),
});

class Plot {
  readonly pen: CanvasRenderingContext2D;
  readonly box: Box;
  private readonly across: ChartAxis;
  private readonly up: ChartAxis;

  constructor(id: string, across: Ruler, up: Ruler) {
    const [{ pen, width, height }, { top, bottom }] = [penFor(byId(id)), axisMargins()];
    this.pen = Object.assign(pen, { font: font() });
    this.up = fittedAxis(up, "up", height - top - bottom);
    const { left, right } = axisMargins(Math.max(...this.up.ticks.map(({ text }) => pen.measureText(text).width)));
    this.box = { x: left, y: top, width: width - left - right, height: height - top - bottom };
    this.across = fittedAxis(across, "across", this.box.width);
  }

  drawAxes(): this {
    const { pen, box, across, up } = this;
    pen.fillStyle = ink(0.1);
    for (const { value } of across.ticks) pen.fillRect(this.x(value) - 0.5, box.y, 1, box.height);
    for (const { value } of up.ticks) pen.fillRect(box.x, this.y(value) - 0.5, box.width, 1);
    drawRulers(pen, box, across, up);
    return this;
  }

  drawCurve(xs: ArrayLike<number>, ys: ArrayLike<number>, colour: string): void {
    const { pen, box } = this;
    pen.beginPath();
    for (let i = 0; i < xs.length; i++) pen.lineTo(this.x(xs[i]), Math.min(box.y + box.height, this.y(ys[i])));
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.6, lineJoin: "round" }).stroke();
  }

  /** Dashes on a pale or dark band, which show on any colour. */
  markHeight(value: number): void {
    const ends = [this.across.from, this.across.to];
    this.drawCurve(ends, [value, value], `rgb(${theme().paper})`);
    this.pen.setLineDash([5, 4]);
    this.drawCurve(ends, [value, value], ink(1));
  }

  private x(value: number): number {
    return this.box.x + this.box.width * fractionAlong(this.across, value);
  }

  private y(value: number): number {
    return this.box.y + this.box.height * (1 - fractionAlong(this.up, value));
  }
}

function eastwardFlow({ flow }: LiveDescription): ShownField {
  return { description: `eastward ${flow.name}`, units: "m s-1", factor: 1, isSigned: true };
}

function rowRuler({ flat }: LiveDescription): Ruler {
  return flat ? cellRuler(flat.up) : LATITUDE;
}

/** A slice's profile stands upright, as the slice does. */
function drawProfiles({ zonalMeans, level }: LiveFrame, description: LiveDescription, about: ShownField): void {
  const { nlat, levels, flat, flow } = description;
  const [least, most] = extremes([...zonalMeans, -flow.calm / 10, flow.calm / 10]);
  const [margin, rows] = [0.08 * (most - least), rowRuler(description)];
  const speeds = valueRuler(capitalised(about.description), about.units, least - margin, most + margin);
  const plot = (flat?.isUpright ? new Plot("zonal", speeds, rows) : new Plot("zonal", rows, speeds)).drawAxes();
  const places = range(nlat).map((line) => (flat ? 1 - (line + 0.5) / nlat : latitudeOfLine(line, nlat) / DEGREE));
  for (const k of levels.keys()) {
    const [means, colour] = [
      zonalMeans.subarray(k * nlat, (k + 1) * nlat),
      theme().curves[k === level ? "chosen" : "others"],
    ];
    if (flat?.isUpright) plot.drawCurve(means, places, colour);
    else plot.drawCurve(places, means, colour);
  }
}

/** Each level gets the same height, which suits even and logarithmic levels alike. */
function levelAxis(levels: readonly number[], units: keyof typeof LEVEL_NAMES): CellAxis {
  const between = levels.slice(1).map((level, k) => (level + levels[k]) / 2);
  const [top, bottom] = [levels[0], levels[levels.length - 1]];
  const edges = [Math.max(0, 2 * top - (between[0] ?? 2 * top)), ...between, 2 * bottom - (between.at(-1) ?? 0)];
  return { title: withUnits(LEVEL_NAMES[units], units), edges: edges.reverse() };
}

function drawSection(frame: LiveFrame, description: LiveDescription, about: ShownField, up: CellAxis): void {
  const [{ zonalMeans, sectionOf, level }, { nlat, levels, flow }] = [frame, description];
  const plot = new Plot("zonal", rowRuler(description), cellRuler(up));
  const scale = new ColourScale("section");
  scale.follow(about, sectionOf ? zonalMeans : Float32Array.of(...extremes(zonalMeans), flow.calm));
  const image = new ImageData(nlat, levels.length);
  new Uint32Array(image.data.buffer).set(
    Array.from(zonalMeans, (_, i) => {
      const mean = zonalMeans[i - (i % nlat) + nlat - 1 - (i % nlat)];
      return scale.palette.pixels[
        Math.round((SHADES - 1) * Math.max(0, (mean - scale.low) / (scale.high - scale.low)))
      ];
    }),
  );
  const [small, { pen, box }] = [new OffscreenCanvas(nlat, levels.length), plot];
  small.getContext("2d")?.putImageData(image, 0, 0);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(small, box.x, box.y, box.width, box.height);
  plot.drawAxes().markHeight(1 - (level + 0.5) / levels.length);
  drawBar("section-bar", scale, about);
}

function drawSpectrum(spectrum: Float32Array, { description, units }: Description): void {
  const degrees = range(1, spectrum.length);
  const powers = degrees.map((n) => Math.log10(spectrum[n] + 1e-30));
  const to = Math.max(-2, Math.ceil(extremes(powers)[1]));
  const ticks = range(to - DECADES, to + 1, 3).map((value) => ({ value, text: powerOfTen(value) }));
  const [places, up] = [
    degrees.map(Math.log10),
    { title: withUnits(capitalised(description), units), from: to - DECADES, to, ticks },
  ];
  new Plot(
    "spectrum",
    () => wavenumberAxis(places),
    () => up,
  )
    .drawAxes()
    .drawCurve(places, powers, theme().curves.spectrum);
}

export function drawSidePlots(frame: LiveFrame, description: LiveDescription): void {
  const { variables, levels, levelUnits, flat, spectrumOf } = description;
  const variable = variables.find(({ name }) => name === frame.sectionOf);
  const about = variable ?? eastwardFlow(description);
  const level = levels.length > 1 ? levelName(description, frame.level) : "";
  setText("zonal-title", `${flat?.isUpright ? "Mean" : "Zonal-mean"} ${variable?.label ?? about.description}`);
  setText("zonal-note", level && `${levelUnits ? "dashed" : "orange"}: ${level}`);
  setText("spectrum-note", level);
  byId("section-colours").hidden = !levelUnits;
  byId("spectrum-plot").hidden = !frame.spectrum;
  if (levelUnits) drawSection(frame, description, about, levelAxis(levels, levelUnits));
  else drawProfiles(frame, description, about);
  if (frame.spectrum && spectrumOf) drawSpectrum(frame.spectrum, spectrumOf);
}
