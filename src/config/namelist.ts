// Fortran namelists, as far as BOB's has need: one group of single values, in the forms that gfortran reads.
// Where gfortran would drop a value without a word, as in 1/2 or a key given twice, the file is refused.

import { badInput } from "../base/errors.js";
import { clipped } from "../base/format.js";

export interface Assignment {
  /** In upper case. */
  readonly key: string;
  /** Undefined for a null value, which leaves the default. */
  readonly text?: string;
  readonly line: number;
}

const GROUP = /(?<![^\n])[^\S\n]*[&$]([A-Za-z]\w*)/g;
const BLANK = /(?:[\s,;]+|[!#][^\n]*)*/y;
const SPACE = /(?:\s+|![^\n]*)*/y;
const END = /\/|[&$]end\w*|[&$](?!\w)/iy;
/** A name, perhaps with the bounds of a substring, and its = sign. */
const KEY = /([A-Za-z]\w*)(?:\( *(?:(\d{1,3}) *)?(:) *(?:(\d{1,4}) *)?\))?(?:\s|![^\n]*\n)*=(?!=)/y;
const REPEAT = /(\d+)\*/y;
const QUOTED = /'([^']*(?:''[^']*)*)'|"([^"]*(?:""[^"]*)*)"/y;
const BARE = /[^\s,;!/&$='"]+/y;
const MOST_ASSIGNMENTS = 100;

/** The group's name after other text on its line, unless that holds one of the characters `barred`. */
function groupWithinLine(group: string, barred: string): RegExp {
  return new RegExp(`(?<![^\\n])[^\\n${barred}]*?[&$]${group}\\b`, "i");
}

export function looksLikeNamelist(text: string, group: string): boolean {
  return text.search(GROUP) >= 0 || groupWithinLine(group, "!#=\"'").test(text);
}

class Scanner {
  constructor(
    private readonly text: string,
    private readonly name: string,
    public position: number,
  ) {}

  get line(): number {
    return this.text.slice(0, this.position).split("\n").length;
  }

  get rest(): string {
    return this.text.slice(this.position, this.position + 40).split("\n")[0];
  }

  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  refuse(cause: string): never {
    return badInput(`${this.name}, line ${this.line}: ${cause}`);
  }
}

function readQuoted(scanner: Scanner, key: string): string {
  const start = scanner.position;
  const quoted = scanner.take(QUOTED);
  // Text may run over lines, but a quote that opens a later value does not close it.
  if (!quoted || (quoted[0].includes("\n") && !scanner.peek(/[\s,;!]|\/(?![\w.])|[&$]end|$/iy))) {
    scanner.position = start;
    return scanner.refuse(`the text of ${key} has no closing quote.`);
  }
  return (quoted[1]?.replaceAll("''", "'") ?? quoted[2].replaceAll('""', '"')).replaceAll("\n", "");
}

function readValue(scanner: Scanner, key: string): string | undefined {
  scanner.take(SPACE);
  const repeat = scanner.take(REPEAT)?.[1];
  if (repeat !== undefined && Number(repeat) !== 1)
    scanner.refuse(`${key} takes one value, and ${clipped(repeat)}* is a repeat count. Write a product as one number.`);
  if (scanner.peek(/['"]/y)) return readQuoted(scanner, key);
  const bare = scanner.peek(KEY) ? undefined : scanner.take(BARE)?.[0];
  // After a number, a word beyond the / is a remark. Anything else would be the rest of a fraction or a path.
  const isNumber = /^[+-]?\.?\d/.test(bare ?? "");
  if (scanner.peek(isNumber ? /\/[^\s!]*[\d.]/y : /\/[^\s!]/y))
    scanner.refuse(`a / ends the namelist, so put the value of ${key} in quotes, or write a fraction as a decimal.`);
  const decimals = bare && scanner.peek(/,(\d[^\s,]{0,40})/y)?.[1];
  if (bare && decimals) {
    const whole = clipped(bare);
    scanner.refuse(`${key} = ${whole},${decimals} has a decimal comma. Write ${whole}.${decimals}.`);
  }
  return bare;
}

/** `before` with the characters `first` to `last`, counted from 1, replaced. */
function withSubstring(before: string, text: string, first: number, last: number | undefined): string {
  const head = before.padEnd(first - 1).slice(0, first - 1);
  return last === undefined ? head + text : (head + text).padEnd(last).slice(0, last) + before.slice(last);
}

function readAssignment(scanner: Scanner, earlier: ReadonlyMap<string, Assignment>): Assignment {
  const { line } = scanner;
  const [, name, first = "1", colon, last] =
    scanner.take(KEY) ?? scanner.refuse(`"${scanner.rest}" is not KEY = value, with one value.`);
  const key = clipped(name.toUpperCase());
  const before = earlier.get(key);
  scanner.take(SPACE);
  if (colon && (Number(first) < 1 || !scanner.peek(/(1\*)?['"]/y)))
    scanner.refuse(`a part of ${key} takes text in quotes, and is counted from 1.`);
  const text = readValue(scanner, key);
  if (text === undefined) return before ?? { key, line };
  if (colon)
    return { key, line, text: withSubstring(before?.text ?? "", text, Number(first), last ? Number(last) : undefined) };
  if (before?.text !== undefined && before.text !== text)
    scanner.refuse(`${key} is repeated: line ${before.line} has it too, with another value. Keep one.`);
  return { key, line, text };
}

/** The assignments of one group, by key. Text above and below it is ignored, as Fortran ignores it. */
export function parseNamelist(text: string, name: string, group: string): ReadonlyMap<string, Assignment> {
  const groups = [...text.matchAll(GROUP)].filter((match) => match[1].toUpperCase() !== "END");
  const named = groups.filter((match) => match[1].toUpperCase() === group);
  const wanted =
    named[0] ??
    groupWithinLine(group, "!#").exec(text) ??
    new Scanner(text, name, groups[0]?.index ?? 0).refuse(
      `the group is &${clipped(groups[0]?.[1] ?? "END")}, and must be &${group}.`,
    );

  const scanner = new Scanner(text, name, wanted.index + wanted[0].length);
  const assignments = new Map<string, Assignment>();
  scanner.take(BLANK);
  for (let count = 0; !scanner.take(END); count++) {
    if (scanner.position === text.length)
      scanner.refuse("the file stops before the group ends. End it with / or &END.");
    if (count === MOST_ASSIGNMENTS) scanner.refuse("the group has far more keys than BOB's namelist.");
    const assignment = readAssignment(scanner, assignments);
    assignments.set(assignment.key, assignment);
    scanner.take(BLANK);
  }
  const again = named.find(({ index }) => index >= scanner.position);
  if (again) new Scanner(text, name, again.index).refuse(`the group &${group} is repeated. Keep one.`);
  scanner.take(BLANK);
  if (scanner.peek(KEY))
    scanner.refuse(`"${scanner.rest}" comes after the end of the group, and would be lost. Move it inside.`);
  return assignments;
}
