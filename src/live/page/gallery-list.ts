import type { Contents } from "../protocol.js";
import { byId, create } from "./dom.js";
import { linkTo } from "./link.js";

/** The gallery is one stop of the Tab key, and the arrows move within it. */
const MOVES: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

export function showGallery({ experiments }: Contents): void {
  const groups = [...new Set(experiments.map(({ group }) => group))].flatMap((group) => [
    create("h2", {}, group),
    ...experiments
      .filter((each) => each.group === group)
      .map(({ id, title, watch }) => {
        const address = (): string => linkTo({ example: id, changes: {} }, false);
        const link = create("a", { href: address(), title: watch }, title);
        // The view may have changed since.
        link.onclick = link.onpointerdown = (): void => link.setAttribute("href", address());
        link.dataset.example = id;
        return link;
      }),
  ]);
  byId("gallery").replaceChildren(...groups);
  byId("gallery").onkeydown = (event): void => {
    const links = [...byId("gallery").querySelectorAll("a")];
    const next = links[links.indexOf(event.target as HTMLAnchorElement) + MOVES[event.key]];
    if (next) event.preventDefault();
    next?.focus();
  };
}

export function markInGallery(example: string): void {
  const gallery = byId("gallery");
  const links = [...gallery.querySelectorAll("a")];
  const stop = links.find(({ dataset }) => dataset.example === example) ?? links[0];
  for (const link of links) {
    link.tabIndex = link === stop ? 0 : -1;
    link.ariaCurrent = link.dataset.example === example ? "page" : null;
    // On a phone the gallery is a strip that scrolls.
    if (link.ariaCurrent) gallery.scrollLeft = link.offsetLeft - (gallery.clientWidth - link.clientWidth) / 2;
  }
}
