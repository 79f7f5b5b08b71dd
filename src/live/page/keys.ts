// The keys that work all over the page, and where the focus goes after a control has been used.

import { byId } from "./dom.js";

/** By key, in lower case. */
export type Shortcuts = Readonly<Record<string, () => void>>;

const TYPED_IN = "input:not([type=range]), textarea, dialog";

/** Space pauses whatever has the focus, except within a line that is being typed. Only typing takes the other keys. */
function isTaken({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey) return true;
  const line = byId<HTMLInputElement>("other-setting");
  return key === " " ? target === line && line.value !== "" : target instanceof Element && !!target.closest(TYPED_IN);
}

export function listenForKeys(shortcuts: Shortcuts): void {
  for (const type of ["keydown", "keyup"] as const)
    addEventListener(type, (event) => {
      const act = isTaken(event) ? undefined : shortcuts[event.key.toLowerCase()];
      // Firefox presses a button when Space comes up.
      if (act) event.preventDefault();
      if (type === "keydown") act?.();
    });
}

/**
 * A menu or a slider would keep the arrows and Enter, and a box every key. So one that was reached by the pointer gives
 * the focus to the stage once it is used. One that was reached by Tab keeps it.
 */
export function returnFocusTo(stage: HTMLElement): void {
  let pointed: Element | null = null;
  const giveBack = (isUsed: boolean): void => {
    if (isUsed && !document.querySelector("dialog[open]")) stage.focus({ preventScroll: true });
  };
  addEventListener("pointerdown", ({ target }) => {
    const label = target instanceof HTMLLabelElement && target.control;
    pointed = label || (target as Element).closest("input, select, button, a, summary");
  });
  addEventListener("keydown", ({ key }) => {
    if (key === "Tab") pointed = null;
  });
  addEventListener("change", ({ target }) => giveBack(target === pointed && !pointed?.closest("form")));
  addEventListener("submit", ({ target }) => giveBack((target as Element).contains(pointed)));
  addEventListener("click", ({ detail }) =>
    giveBack(detail > 0 && !!pointed?.matches("button, a, summary, [type=range]")),
  );
}
