// The address says all that was chosen, so a link repeats it and the browser's Back undoes it.

import type { Changes } from "../protocol.js";

export interface Linked {
  readonly example: string;
  readonly changes: Changes;
}

/** How the run is shown. Changing these does not start it again. */
const VIEW = "view.";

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

/** The view is kept within one example. */
export function linkTo({ example, changes }: Linked, keepsView: boolean): string {
  const view = keepsView ? [...parameters()].filter(([key]) => key.startsWith(VIEW)) : [];
  return hashOf([["example", example], ...Object.entries(changes), ...view]);
}

export function readView(name: string): string | undefined {
  return parameters().get(VIEW + name) ?? undefined;
}

export function noteView(name: string, value: string): void {
  const all = parameters();
  all.set(VIEW + name, value);
  history.replaceState(null, "", hashOf(all));
}
