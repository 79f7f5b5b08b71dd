import type { Contents } from "../protocol.js";
import { byId, create } from "./dom.js";
import { linkTo } from "./link.js";

export function showGallery({ experiments }: Contents): void {
  const groups = [...new Set(experiments.map(({ group }) => group))].flatMap((group) => [
    create("h2", {}, group),
    ...experiments
      .filter((each) => each.group === group)
      .map(({ id, title, watch }) => {
        const link = create("a", { href: linkTo({ example: id, changes: {} }, false), title: watch }, title);
        link.dataset.example = id;
        return link;
      }),
  ]);
  byId("gallery").replaceChildren(...groups);
}

export function markInGallery(example: string): void {
  const gallery = byId("gallery");
  for (const link of gallery.querySelectorAll("a")) {
    link.ariaCurrent = link.dataset.example === example ? "page" : null;
    // On a phone the gallery is a strip that scrolls.
    if (link.ariaCurrent) gallery.scrollLeft = link.offsetLeft - (gallery.clientWidth - link.clientWidth) / 2;
  }
}
