import { parse, stringify, TomlError } from "smol-toml";
import { badInput } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { type Entries, flatten } from "./entries.js";
import type { KeyTable, Provenance } from "./keys.js";
import { MINUS } from "./typed-text.js";

/** The line of each key and section. The parser keeps no positions; a key inside braces gets its table's line. */
function lineFinder(lines: readonly string[]): (key: string) => number | undefined {
  const found = new Map<string, number>();
  const bare = (name: string): string => clipped(name.replace(/["'\s]/g, ""));
  let section = "";
  lines.forEach((line, index) => {
    const header = /^\s*\[([^\]]+)\]/.exec(line)?.[1];
    const key = /^([^#=[]+)=/.exec(line)?.[1];
    if (header) section = `${bare(header)}.`;
    if (header || key) found.set(header ? bare(header) : section + bare(key ?? ""), index + 1);
  });
  const find = (key: string): number | undefined =>
    found.get(key) ?? (key.includes(".") ? find(key.replace(/\.[^.]*$/, "")) : undefined);
  return find;
}

/** A string of any of the four kinds, closed or not, a comment, or the bare text between them. */
const PIECE =
  /"""(?:[^\\]|\\[\s\S])*?(?:"{3,5}|\\?$)|'''[\s\S]*?(?:'{3,5}|$)|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#[^\n]*|([^"'#]+)/g;

/** A number pasted from a paper keeps its value. Strings stay as they are. */
function withPlainMinus(text: string): string {
  if (text.search(MINUS) < 0) return text;
  return text.replace(PIECE, (piece, bare?: string) => bare?.replace(MINUS, "-") ?? piece);
}

function syntaxHint(line: string, message: string): string {
  if (/redefine/.test(message)) return "this key or section is repeated. Keep one.";
  if (/^\s*```/.test(line)) return "this is the fence of a Markdown block. Delete it, and the one at the end.";
  if (/nested/.test(message)) return "its brackets are nested too deeply. A list looks like [0, 500, 1000].";
  if (/=\s*[+-]?\d+,\d/.test(line))
    return "write a decimal point, not a comma; a list needs brackets, as [0, 500, 1000].";
  if (/[\u00A0\u2000-\u200B\u202F]/.test(line)) return "it has a no-break or other special space. Type a plain one.";
  if (/[“”‘’]/.test(line)) return 'use straight quotes, ".';
  if (/=\s*"[^"]*\\/.test(line)) return "in a path, write / for \\, or use single quotes.";
  if (/=\s*[+-]?(\.\d|\d+\.(?!\d)|[\d.]+[dD][+-]?\d)/.test(line)) return "write numbers as 0.5, 1.0 or 1e-4.";
  if (/=\s*[\d.]*[A-Za-z]/.test(line))
    return 'text needs quotes, as in every = "4h"; true and false are in lower case.';
  return `${message.replace(/^Invalid TOML document: /, "").split("\n")[0]}. Lines look like: res = 42`;
}

/** The tables of a file, and how a message names the place of a key in it. */
export function parseTables(
  text: string,
  name: string,
): Pick<Provenance, "where"> & { parsed: Record<string, unknown> } {
  const lines = text.split("\n");
  let parsed: Record<string, unknown>;
  try {
    parsed = parse(withPlainMinus(text));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const line = lines[error.line - 1] ?? "";
    return badInput(
      `${name}, line ${error.line} (${line.trim().slice(0, 60)}): ${syntaxHint(line.slice(0, 1000), error.message)}`,
    );
  }
  const lineOf = lineFinder(lines);
  const where = (key: string): string => (lineOf(key) ? `${name}, line ${lineOf(key)}, ${key}` : `${name}, ${key}`);
  return { parsed, where };
}

export function parseToml(table: KeyTable, text: string, name: string, locate?: Provenance["locate"]): Entries {
  const { parsed, where } = parseTables(text, name);
  return table.entries(flatten(parsed), { where, locate });
}

export function formatToml(settings: object): string {
  return stringify(JSON.parse(JSON.stringify(settings)));
}
