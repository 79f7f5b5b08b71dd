// The frame of a report. All text goes through `escapeText`.

import { escapeText } from "./svg.js";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em; color: #111; background: white }
h1 { overflow-wrap: anywhere }
h2 { margin-top: 1.6em; border-bottom: 1px solid #ccc }
body > svg, canvas { display: block; max-width: 100%; height: auto; margin: 1em auto }
canvas { width: 100%; outline: 1px solid black; margin-bottom: 0.2em }
pre { background: #f4f4f4; padding: 1em; overflow-x: auto }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 0.2em 0.7em; text-align: right; white-space: nowrap; border-bottom: 1px solid #ddd }`;

/** The parts are HTML. A section without any is left out. */
export type Chapter = [heading: string, parts: string[]];

export function paragraph(text: string): string {
  return `<p>${escapeText(text)}</p>`;
}

/** The first row is its head. */
export function htmlTable(rows: readonly (readonly string[])[]): string {
  const lines = rows.map((row, index) => {
    const tag = index === 0 ? "th" : "td";
    return `<tr>${row.map((cell) => `<${tag}>${escapeText(cell)}</${tag}>`).join("")}</tr>`;
  });
  return `<div class="wide"><table>${lines.join("\n")}</table></div>`;
}

export function htmlPage(title: string, about: string, sections: readonly Chapter[]): string {
  const body = sections
    .filter(([, parts]) => parts.length > 0)
    .map(([heading, parts]) => `<h2>${heading}</h2>\n${parts.join("\n")}`);
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>${escapeText(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeText(title)}</h1>
${paragraph(about)}
${body.join("\n")}
</body></html>
`;
}
