// Which valid names a user may have meant by an unknown one. Often none: a far guess misleads.

import { distance } from "fastest-levenshtein";

/** By name: what other models, papers and habit call the same thing, as words with blanks between them. */
export type Aliases = Readonly<
  Record<string, { readonly aliases?: string; readonly description?: string } | undefined>
>;

/** More equally near names than this are no hint. */
const MOST = 4;
const LONGEST = 200;

const plain = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_.-]/g, "");
const lastPart = (name: string): string => name.slice(name.lastIndexOf(".") + 1);
/** With its last dot. */
export const sectionOf = (name: string): string => name.slice(0, name.lastIndexOf(".") + 1);

function initials(name: string): string {
  return plain(name.replace(/([a-z])[a-z]*/gi, "$1"));
}

/** Slips of the finger from one word to the other, where a swap of neighbours is one. Infinity if they are too many. */
function slips(typed: string, word: string): number {
  const swapped = (i: number): string => typed.slice(0, i) + typed[i + 1] + typed[i] + typed.slice(i + 2);
  let count = distance(typed, word);
  for (let i = 0; i + 1 < typed.length; i++) count = Math.min(count, 1 + distance(swapped(i), word));
  const shorter = Math.min(typed.length, word.length);
  return count <= (shorter < 3 ? 0 : shorter < 7 ? 1 : 2) ? count : Number.POSITIVE_INFINITY;
}

/** Part by part, since a long section in common says nothing of the last part. */
function slipsInParts(typed: string, name: string): number {
  const [given, wanted] = [typed, name].map((each) => each.split(".").map(plain));
  if (given.length !== wanted.length) return Number.POSITIVE_INFINITY;
  return given.reduce((sum, part, i) => sum + slips(part, wanted[i]), 0);
}

/** Names may be flags, and may have dotted sections. */
export function nearNames(given: string, valid: readonly string[], about: Aliases): string[] {
  const [whole, last] = [plain(given), plain(lastPart(given))];
  if (last === "" || given.length > LONGEST) return [];
  const isCalled = (name: string, word: string): boolean => !!about[name]?.aliases?.split(" ").includes(word);
  const isBeside = (name: string): boolean => plain(sectionOf(name)) === plain(sectionOf(given));
  const ending = (name: string): string => plain(lastPart(name));
  // A word with a meaning of its own is no misspelling: phi is not psi.
  const mayBeSlip = !Object.keys(about).some((name) => isCalled(name, last));
  const tests: ((name: string) => boolean)[] = [
    (name) => plain(name) === whole,
    (name) => (!name.includes(".") && isCalled(name, whole)) || (isBeside(name) && isCalled(name, last)),
    (name) => name.toLowerCase().endsWith(`.${given.toLowerCase().replace(/^-+/, "")}`),
    (name) => (mayBeSlip || given.includes(".")) && slipsInParts(given, name) === 1,
    (name) => isBeside(name) && last.length >= 3 && ending(name).startsWith(last),
    (name) => isBeside(name) && last.length >= 2 && initials(lastPart(name)) === last,
    (name) => mayBeSlip && slipsInParts(given, name) === 2,
    (name) => last.length > 1 && ending(name) === last,
    (name) => isCalled(name, last),
    (name) => mayBeSlip && last.length > 4 && slips(last, ending(name)) === 1,
  ];
  for (const test of tests) {
    const near = valid.filter(test);
    if (near.length > 0) return near.length <= MOST ? near : [];
  }
  return [];
}
