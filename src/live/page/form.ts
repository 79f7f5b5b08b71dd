// The controls of the settings.

import { range } from "d3-array";
import { nearestIndex } from "../../base/arrays.js";
import { short } from "../../base/format.js";
import { capitalised } from "../../plot/labels.js";
import type { Changes, Control, LiveDescription } from "../protocol.js";
import { byId, create } from "./dom.js";

/** An empty value takes a change back. */
export type Change = (key: string, value: string) => void;

/** The characters that a box has room for. */
const BOX_LENGTH = 8;

/** A box cuts off the end of a long number, which must not be its exponent. */
function fitted(value: number): string {
  return (
    range(7, 0, -1)
      .map((digits) => short(value, digits))
      .find(({ length }) => length <= BOX_LENGTH) ?? short(value, 1)
  );
}

function slider(
  { key, name, value }: Control,
  stops: readonly number[],
  box: HTMLInputElement,
  change: Change,
): HTMLInputElement {
  const input = create("input", {
    type: "range",
    max: String(stops.length - 1),
    id: `slide-${key}`,
    ariaLabel: `${name}, slider`,
    ariaValueText: box.value,
  });
  input.value = String(nearestIndex(stops, Number(value)));
  input.oninput = (): void => {
    box.value = input.ariaValueText = fitted(stops[input.valueAsNumber]);
  };
  input.onchange = (): void => change(key, short(stops[input.valueAsNumber], 17));
  return input;
}

function row(control: Control, change: Change): HTMLElement {
  const { key, name, description, note, isChanged, value, choices, stops } = control;
  const id = `set-${key}`;
  const input = choices
    ? create("select", { id }, ...choices.map((choice) => new Option(key === "res" ? `T${choice}` : choice, choice)))
    : create("input", { id, placeholder: "none", spellcheck: false, autocomplete: "off" });
  input.value = value && !choices && Number.isFinite(Number(value)) ? fitted(Number(value)) : value;
  input.onchange = (): void => change(key, input.value.trim());
  const sliders = stops && input instanceof HTMLInputElement ? [slider(control, stops, input, change)] : [];
  const properties = { className: isChanged ? "row changed" : "row", title: `${key}: ${description}` };
  const notes = note ? [create("small", {}, note)] : [];
  return create("div", properties, create("label", { htmlFor: id }, capitalised(name)), ...sliders, input, ...notes);
}

function chip(key: string, value: string, change: Change): HTMLElement {
  const properties = { className: "chip", ariaLabel: `Undo ${key} = ${value}`, onclick: () => change(key, "") };
  return create("button", properties, `${key} = ${value} ×`);
}

export function showChanges(changes: Changes, change: Change): void {
  byId("changes").replaceChildren(...Object.entries(changes).map(([key, value]) => chip(key, value, change)));
}

/** The focus and the open groups stay as they were. */
export function showControls({ controls, keys }: LiveDescription, change: Change): void {
  const focused = document.activeElement?.id;
  const groups = [...new Set(controls.map(({ group }) => group))];
  const parts = groups.flatMap((group) => {
    const rows = controls.filter((each) => each.group === group).map((each) => row(each, change));
    const id = `group-${group}`;
    const open = byId<HTMLDetailsElement>(id)?.open ?? groups.length <= 3;
    return group ? create("details", { id, open }, create("summary", {}, `Forcing: ${group}`), ...rows) : rows;
  });
  byId("controls").replaceChildren(...parts);
  byId("keys").replaceChildren(...keys.map(([key, description]) => new Option(description, `${key} = `)));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}
