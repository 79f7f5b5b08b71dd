// The controls of the settings.

import { short } from "../../base/format.js";
import { capitalised } from "../../plot/labels.js";
import type { Changes, Control, LiveDescription } from "../protocol.js";
import { byId, create } from "./dom.js";

/** A slider spans this factor to either side of the experiment's own value. */
const REACH = 8;

/** An empty value takes a change back. */
export type Change = (key: string, value: string) => void;

function slider({ key, name, value }: Control, usual: number, box: HTMLInputElement, change: Change): HTMLInputElement {
  const input = create("input", {
    type: "range",
    min: "-1",
    max: "1",
    step: "0.05",
    id: `slide-${key}`,
    ariaLabel: `${name}, slider`,
  });
  input.value = String(Math.log(Math.abs(Number(value) / usual) || 1 / REACH) / Math.log(REACH));
  input.oninput = (): void => {
    box.value = input.ariaValueText =
      input.valueAsNumber === 0 ? String(usual) : short(usual * REACH ** input.valueAsNumber, 3);
  };
  input.onchange = (): void => change(key, box.value);
  return input;
}

/** A box cuts off the end of a long number, which must not be its exponent. */
function fitted(value: number): string {
  const whole = short(value, 7);
  return whole.includes("e") ? short(value, 4) : whole;
}

function row(control: Control, isChanged: boolean, change: Change): HTMLElement {
  const { key, name, description, value, choices, usual } = control;
  const id = `set-${key}`;
  const input = choices
    ? create("select", { id }, ...choices.map((choice) => new Option(key === "res" ? `T${choice}` : choice, choice)))
    : create("input", { id, placeholder: "none", spellcheck: false, autocomplete: "off" });
  input.value = value && !choices && Number.isFinite(Number(value)) ? fitted(Number(value)) : value;
  input.onchange = (): void => change(key, input.value.trim());
  const sliders = usual && input instanceof HTMLInputElement ? [slider(control, usual, input, change)] : [];
  const properties = { className: isChanged ? "row changed" : "row", title: `${key}: ${description}` };
  return create("div", properties, create("label", { htmlFor: id }, capitalised(name)), ...sliders, input);
}

function chip(key: string, value: string, change: Change): HTMLElement {
  const properties = { className: "chip", ariaLabel: `Undo ${key} = ${value}`, onclick: () => change(key, "") };
  return create("button", properties, `${key} = ${value} ×`);
}

export function showChanges(changes: Changes, change: Change): void {
  byId("changes").replaceChildren(...Object.entries(changes).map(([key, value]) => chip(key, value, change)));
}

/** The focus and the open groups stay as they were. */
export function showControls({ controls, keys }: LiveDescription, changes: Changes, change: Change): void {
  const focused = document.activeElement?.id;
  const groups = [...new Set(controls.map(({ group }) => group))];
  const parts = groups.flatMap((group) => {
    const rows = controls.filter((each) => each.group === group).map((each) => row(each, each.key in changes, change));
    const id = `group-${group}`;
    const open = byId<HTMLDetailsElement>(id)?.open ?? groups.length <= 3;
    return group ? create("details", { id, open }, create("summary", {}, `Forcing: ${group}`), ...rows) : rows;
  });
  byId("controls").replaceChildren(...parts);
  byId("keys").replaceChildren(...keys.map(([key, description]) => new Option(description, `${key} = `)));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}
