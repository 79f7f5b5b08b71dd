// The address says all that was chosen, so a link repeats it and the browser's Back undoes it.

import type { Changes } from "../protocol.js";

export interface Linked {
  readonly example: string;
  readonly changes: Changes;
}

/** How the run is shown. Changing these does not start it again. */
const VIEW = "view.";
const LASTING = [`${VIEW}theme`, `${VIEW}projection`];

function parameters(): URLSearchParams {
  // A + in 1e+5 is no blank.
  return new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
}

function hashOf(pairs: Iterable<readonly string[]>): string {
  return `#${Array.from(pairs, (pair) => pair.map(encodeURIComponent).join("=")).join("&")}`;
}

export function readChoice(firstExample: string): Linked {
  const pairs = [...parameters()].filter(([key]) => key !== "example" && !key.startsWith(VIEW));
  return { example: parameters().get("example") ?? firstExample, changes: Object.fromEntries(pairs) };
}

/** The view is kept within one example, and a part of it from one to the next. */
export function linkTo({ example, changes }: Linked, keepsView: boolean): string {
  const view = [...parameters()].filter(([key]) => (keepsView ? key.startsWith(VIEW) : LASTING.includes(key)));
  return hashOf([["example", example], ...Object.entries(changes), ...view]);
}

export function readView(name: string): string | undefined {
  return parameters().get(VIEW + name) ?? undefined;
}

/** Without a value the address no longer names it. */
export function noteView(name: string, value?: string): void {
  const all = parameters();
  if (value === undefined) all.delete(VIEW + name);
  else all.set(VIEW + name, value);
  history.replaceState(null, "", hashOf(all));
}
