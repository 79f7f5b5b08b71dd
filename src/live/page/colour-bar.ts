import type { ShownField } from "../../base/fields.js";
import type { ChartAxis } from "../../plot/axes.js";
import { capitalised, scaledLabels } from "../../plot/labels.js";
import type { ColourScale } from "./colours.js";
import { byId, penFor, setText } from "./dom.js";
import { Lettering } from "./lettering.js";
import { drawTicksAcross, fittedAxis, quantityTitle, valueRuler } from "./rulers.js";
import { theme } from "./theme.js";

const BAR_PIXELS = 9;

function uniformAxis(name: string, units: string, from: number, to: number, value: number): ChartAxis {
  const scaled = scaledLabels([Number(value.toPrecision(6))], units);
  const ticks = [{ value, text: `${scaled.labels[0]} everywhere` }];
  return { title: quantityTitle(name, scaled.units), from, to, ticks };
}

/** On the canvas `id`, with its name and unit in the element `id`-legend. */
export function drawBar(id: string, scale: ColourScale, { description, units, factor }: ShownField): void {
  const { pen, width } = penFor(byId(id));
  const margin = 1.5 * theme().textSize;
  const box = { x: margin, y: 0, width: width - 2 * margin, height: BAR_PIXELS };
  const [name, from, to] = [capitalised(description), factor * scale.low, factor * scale.high];
  const axis =
    scale.uniform === undefined
      ? fittedAxis(valueRuler(name, units, from, to), "across", box.width)
      : uniformAxis(name, units, from, to, factor * scale.uniform);
  const [gradient, { colours }] = [pen.createLinearGradient(box.x, 0, box.x + box.width, 0), scale.palette];
  for (const [n, colour] of colours.entries()) gradient.addColorStop(n / (colours.length - 1), colour);
  Object.assign(pen, { fillStyle: gradient }).fillRect(box.x, box.y, box.width, box.height);
  drawTicksAcross(pen, new Lettering(pen), box, axis);
  setText(`${id}-legend`, axis.title);
}
