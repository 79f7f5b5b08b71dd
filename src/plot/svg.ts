// The few SVG elements that pictures are made of. All text goes through `escapeText`.

export const FONT = "DejaVu Sans";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Safe in XML and HTML, as content and in an attribute. XML has no way to hold control characters. */
export function escapeText(text: string): string {
  return text
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, (mark) => (mark === "\n" ? mark : " "));
}

export function round(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

export function element(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>>,
  content = "",
): string {
  const list = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === "number" ? round(value) : escapeText(value)}"`,
  );
  return content ? `<${name}${list.join("")}>${content}</${name}>` : `<${name}${list.join("")}/>`;
}

export function label(
  x: number,
  y: number,
  text: string,
  anchor: "start" | "middle" | "end",
  size = 13,
  upright = false,
): string {
  const transform = upright ? `rotate(-90 ${round(x)} ${round(y)})` : undefined;
  return element("text", { x, y, "text-anchor": anchor, "font-size": size, transform }, escapeText(text));
}

/** Keeps text legible over lines and dark colours. */
export function haloed(text: string): string {
  return element("g", { stroke: "white", "stroke-width": 3, "stroke-linejoin": "round", opacity: 0.9 }, text) + text;
}

export function segment(x1: number, y1: number, x2: number, y2: number, stroke = "black"): string {
  return element("line", { x1, y1, x2, y2, stroke });
}

export function outline(box: Box): string {
  return element("rect", { ...box, fill: "none", stroke: "black" });
}

/** Shows the content only inside a box, in coordinates that start at its corner. */
export function within(box: Box, content: string): string {
  return element("svg", { ...box }, content);
}

export function polyline(points: readonly (readonly number[])[]): string {
  return `M${points.map(([x, y]) => `${round(x)},${round(y)}`).join(" ")}`;
}

export interface Heading {
  readonly title: string;
  /** For the line below it. Empty ones are left out. */
  readonly details: readonly string[];
}

/** Room for the heading. */
export const TOP = 62;

export function picture(width: number, height: number, { title, details }: Heading, content: string): string {
  // A character is about 0.56 of the font size wide.
  const fitted = (text: string, y: number, size: number): string =>
    label(width / 2, y, text, "middle", Math.max(8, Math.min(size, (width - 20) / (0.56 * text.length))));
  const subtitle = details.filter(Boolean).join(", ");
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    "font-family": `${FONT}, Verdana, sans-serif`,
  };
  return element(
    "svg",
    root,
    element("rect", { ...size, fill: "white" }) + fitted(title, 26, 17) + fitted(subtitle, 46, 13) + content,
  );
}
