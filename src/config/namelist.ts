// Fortran namelists, as far as BOB's has need: one group of single values.

import { badInput } from "../base/errors.js";

export interface Assignment {
  /** In upper case. */
  readonly key: string;
  readonly text: string;
  readonly line: number;
}

const GROUP = /^[^\S\n]*[&$]([A-Za-z]\w*)/gm;
const BLANK = /(?:[\s,;]|[!#][^\n]*)*/y;
const SPACE = /(?:\s|![^\n]*)*/y;
const END = /\/|[&$]end\b|[&$](?!\w)/iy;
const KEY = /([A-Za-z]\w*)\s*=/y;
const QUOTED = /'((?:[^'\n]|'')*)'|"((?:[^"\n]|"")*)"/y;
const BARE = /[^\s,;!/&$='"]+/y;

export function looksLikeNamelist(text: string): boolean {
  return text.search(GROUP) >= 0;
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

function readValue(scanner: Scanner, key: string): string {
  scanner.take(SPACE);
  const quoted = scanner.take(QUOTED);
  if (quoted) return quoted[1]?.replaceAll("''", "'") ?? quoted[2].replaceAll('""', '"');
  if (scanner.peek(/['"]/y)) scanner.refuse(`the text of ${key} has no closing quote.`);
  const bare = (!scanner.peek(KEY) && scanner.take(BARE)?.[0]) || undefined;
  if (scanner.peek(/\/\S/y))
    scanner.refuse(`a / ends the namelist, so put the value of ${key} in quotes, or write a fraction as a decimal.`);
  if (bare === undefined) return scanner.refuse(`${key} has no value.`);
  const decimals = scanner.peek(/,(\d[^\s,]*)/y)?.[1];
  if (decimals) scanner.refuse(`${key} = ${bare},${decimals} has a decimal comma. Write ${bare}.${decimals}.`);
  return bare;
}

/** The assignments of one group. Text above and below it is ignored, as Fortran ignores it. */
export function parseNamelist(text: string, name: string, group: string): Assignment[] {
  const groups = [...text.matchAll(GROUP)].filter((match) => match[1].toUpperCase() !== "END");
  const [wanted, again] = groups.filter((match) => match[1].toUpperCase() === group);
  if (!wanted)
    new Scanner(text, name, groups[0]?.index ?? 0).refuse(
      `the group is &${groups[0]?.[1] ?? "END"}, and must be &${group}.`,
    );
  if (again) new Scanner(text, name, again.index).refuse(`the group &${group} is repeated. Keep one.`);

  const scanner = new Scanner(text, name, wanted.index + wanted[0].length);
  const assignments: Assignment[] = [];
  for (scanner.take(BLANK); !scanner.take(END); scanner.take(BLANK)) {
    if (scanner.position === text.length)
      scanner.refuse("the file stops before the group ends. End it with / or &END.");
    const { line } = scanner;
    const key =
      scanner.take(KEY)?.[1].toUpperCase() ?? scanner.refuse(`"${scanner.rest}" is not KEY = value, with one value.`);
    const earlier = assignments.find((assignment) => assignment.key === key);
    if (earlier) scanner.refuse(`${key} is repeated: line ${earlier.line} has it too. Keep one.`);
    assignments.push({ key, line, text: readValue(scanner, key) });
    if (assignments.length > 100) scanner.refuse("the group has far more keys than BOB's namelist.");
  }
  scanner.take(BLANK);
  if (scanner.peek(KEY))
    scanner.refuse(`"${scanner.rest}" comes after the end of the group, and would be lost. Move it inside.`);
  return assignments;
}
