// A table of numbers as a spreadsheet saves it: with any separator, a title above its header, and either decimal mark.

import Papa from "papaparse";
import { badInput } from "../../base/errors.js";
import { clipped } from "../../base/format.js";
import { readSource } from "../../config/text.js";
import { shown } from "../../io/files.js";
import { MINUS } from "../../settings/typed-text.js";

const SEPARATORS = ["\t", ";", ",", "|", " "];
/** The header is sought among so many rows. */
const MOST_TITLE_ROWS = 100;

/** A column's name in lower case, and what follows it, as "Depth (m)" and "x_km" have. */
export interface ColumnName {
  readonly name: string;
  readonly units: string;
  readonly typed: string;
}

export interface Table {
  readonly headings: readonly ColumnName[];
  /** Rows count from 1, as a spreadsheet shows them. Empty ones are skipped. */
  each(visit: (cells: readonly string[], row: number) => void): void;
  /** Of a cell; NaN if it is no number. */
  numberIn(text: string, where: () => string): number;
}

function headingOf(typed: string): ColumnName {
  const [name = "", ...rest] = typed.toLowerCase().match(/[a-z]+/g) ?? [];
  return { name, units: rest.filter((word) => word !== "in").join(" "), typed: typed.trim() };
}

/** Where blanks separate the cells, a run of them counts as one, and a unit in brackets stays with its name. */
function withSingleBlanks(text: string): string {
  return text
    .replace(/^[ \t]+|[ \t]+$/gm, "")
    .replace(/[ \t]+(?=[([])/g, "")
    .replace(/[ \t]+/g, " ");
}

function eachRow(text: string, delimiter: string, visit: (cells: string[], row: number) => void, preview = 0): void {
  let row = 0;
  const step = ({ data }: { data: string[] }): void => visit(data, ++row);
  Papa.parse<string[]>(delimiter === " " ? withSingleBlanks(text) : text, {
    delimiter,
    newline: "\n",
    preview,
    step,
    chunkSize: 1 << 20,
  });
}

/** Such a mark may group thousands, as in 1,200. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,]\d{3})+$/;

/** The decimal mark that a number shows for certain, if it does. */
function markIn(text: string): string | undefined {
  const marks = /^[+-]?[\d.,]*\d[\d.,]*(e[+-]?\d+)?$/i.test(text) ? (text.match(/[.,]/g) ?? []) : [];
  if (new Set(marks).size > 1 || (marks.length === 1 && !GROUPED.test(text))) return marks.at(-1);
  return marks.length > 1 && GROUPED.test(text) ? (marks[0] === "." ? "," : ".") : undefined;
}

function bare(text: string): string {
  return text
    .replace(MINUS, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "")
    .trim();
}

/** `isHeader` tells the header by its names. Nothing if no row is one. */
export function readTable(path: string, isHeader: (names: readonly string[]) => boolean): Table | undefined {
  const text = readSource(path);
  if (text.includes("\0")) badInput(`${shown(path)} is not a table of text. Save it as CSV.`);
  const [found] = SEPARATORS.flatMap((delimiter) => {
    const headers: { delimiter: string; headings: ColumnName[]; first: number }[] = [];
    eachRow(
      text.slice(0, 1 << 16),
      delimiter,
      (cells, row) => {
        const headings = cells.map(headingOf);
        if (isHeader(headings.map(({ name }) => name))) headers.push({ delimiter, headings, first: row });
      },
      MOST_TITLE_ROWS,
    );
    // A title may name the columns too.
    return headers.slice(-1);
  }).sort((a, b) => b.first - a.first);
  if (!found) return undefined;
  const { delimiter, headings, first } = found;
  const each: Table["each"] = (visit) =>
    eachRow(text, delimiter, (cells, row) => {
      if (row <= first || cells.every((cell) => cell.trim() === "")) return;
      if (cells.slice(headings.length).some((cell) => cell.trim()))
        badInput(
          `${shown(path)}, row ${row}: it has ${cells.length} cells, and the header ${headings.length}.${delimiter === "," ? " With decimal commas, separate the cells by semicolons." : ""}`,
        );
      visit(cells, row);
    });
  const marks = new Set<string | undefined>();
  each((cells) => {
    for (const cell of cells) marks.add(markIn(bare(cell)));
  });
  return {
    headings,
    each,
    numberIn(typed, where) {
      const cell = bare(typed);
      const [own] = cell.match(/[.,]/) ?? ["."];
      const other = own === "." ? "," : ".";
      const isInDoubt = !markIn(cell) && GROUPED.test(cell);
      if (isInDoubt && marks.has(own) === marks.has(other) && (marks.has(own) || (own === "," && delimiter === ",")))
        badInput(
          `${where()}: ${clipped(cell)} may have decimals or thousands. Write numbers without grouping, and with one decimal mark.`,
        );
      const mark = markIn(cell) ?? (isInDoubt && marks.has(other) ? other : own);
      const [whole, ...decimals] = cell.split(mark);
      if (/[.,]/.test(whole) && !GROUPED.test(whole)) return Number.NaN;
      const plain = [whole.replace(/[.,]/g, ""), ...decimals].join(".");
      return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
    },
  };
}
