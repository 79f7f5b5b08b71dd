// The choices of what is shown, and how fast.

import { nearestIndex } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { short } from "../../base/format.js";
import { paceName } from "../../base/units.js";
import type { FirstView } from "../../engine/page.js";
import { capitalised } from "../../plot/labels.js";
import { countsSeconds, type LiveDescription, levelName, type Order } from "../protocol.js";
import { byId, create, setText } from "./dom.js";
import { noteView, readView } from "./link.js";
import type { LiveStage } from "./stage.js";
import { isLight } from "./theme.js";

/** Of an experiment that has no pace of its own. */
const USUAL_STEPS_PER_SECOND = 90;

export class ViewControls {
  isRunning = true;
  private description?: LiveDescription;
  private readonly variable = byId<HTMLSelectElement>("variable");
  private readonly projection = byId<HTMLSelectElement>("projection");
  private readonly level = byId<HTMLSelectElement>("level");
  /** The common logarithm of the model time in a second. Its upper end is no limit. */
  private readonly pace = byId<HTMLInputElement>("pace");
  /** Of that time, in days. */
  private unit = 1;

  constructor(
    private readonly stage: LiveStage,
    private readonly send: (order: Order) => void,
  ) {
    const wind = byId<HTMLSelectElement>("wind-style");
    if (matchMedia("(prefers-reduced-motion)").matches) wind.value = "arrows";
    this.projection.onchange = (): void => {
      noteView("projection", this.projection.value);
      this.project();
    };
    wind.onchange = (): void => stage.invalidate();
    this.variable.onchange = this.level.onchange = (): void => {
      noteView("variable", this.variable.value);
      noteView("level", this.level.value);
      this.show();
    };
    this.pace.oninput = (): void => this.setRunning(this.isRunning);
  }

  /** Takes the view from the address. A theme or a pause that it does not name stays as it is. */
  followLink(): void {
    this.setLight((readView("theme") ?? (isLight() ? "light" : "dark")) === "light");
    this.projection.value = readView("projection") === "map" ? "map" : "globe";
    this.project();
    if (readView("paused") !== undefined) this.setRunning(false);
  }

  setLight(light: boolean): void {
    document.documentElement.classList.toggle("light", light);
    byId("projector").ariaPressed = String(light);
    if (light || readView("theme")) noteView("theme", light ? "light" : "dark");
    this.stage.refit();
  }

  /** `isNew` tells another experiment from the same one with other settings. */
  begin(description: LiveDescription, view: FirstView, isNew: boolean): void {
    const { levels, stepsPerDay } = description;
    this.description = description;
    this.unit = countsSeconds(description) ? 1 / DAY : 1;
    this.projection.hidden = !!description.flat;
    const drops = description.flat?.isUpright ? ["cold water", "warm water"] : ["a cyclone", "an anticyclone"];
    for (const [n, what] of drops.entries()) byId<HTMLSelectElement>("sense").options[n].text = `A click drops ${what}`;
    byId("draw-land").hidden = !description.takesLand;
    if (!description.takesLand && byId<HTMLOptionElement>("draw-land").selected)
      byId<HTMLSelectElement>("sense").selectedIndex = 0;
    this.listVariables(description, [readView("variable"), view.variable]);
    this.level.replaceChildren(
      ...levels.map((level, k) => new Option(capitalised(levelName(description, k)), short(level, 5))),
    );
    this.level.selectedIndex = nearestIndex(
      levels,
      Number(readView("level")) || (view.level ?? levels[levels.length - 1]),
    );
    if (isNew) this.pace.value = String(Math.log10((view.pace ?? USUAL_STEPS_PER_SECOND / stepsPerDay) / this.unit));
    this.show();
    this.setRunning(this.isRunning);
  }

  setRunning(isRunning: boolean): void {
    const pace =
      this.pace.value === this.pace.max ? Number.POSITIVE_INFINITY : this.unit * 10 ** this.pace.valueAsNumber;
    this.isRunning = isRunning;
    if (isRunning && readView("paused") !== undefined) noteView("paused");
    this.pace.ariaValueText = Number.isFinite(pace) ? paceName(pace, this.unit < 1) : "full speed";
    setText("pace-text", this.pace.ariaValueText);
    setText("play", isRunning ? "Pause" : "Play");
    // A hidden page would only drain a battery.
    this.send({ kind: "pace", daysPerSecond: isRunning && !document.hidden ? pace : 0 });
  }

  /** The first of the `wishes` that the model has is chosen, even one that the menu would leave out. */
  private listVariables({ variables, menu }: LiveDescription, wishes: readonly (string | undefined)[]): void {
    const labels = new Map(variables.map(({ name, label }) => [name, capitalised(label)]));
    const listed = menu.flatMap(({ names }) => names);
    const usual = [...labels.keys()].filter((name) => listed.includes(name));
    const chosen = [...wishes, ...usual].find((name) => name && labels.has(name)) ?? "";
    const topics = listed.includes(chosen) ? menu : [...menu, { title: "From the link", names: [chosen] }];
    this.variable.replaceChildren(
      ...topics.map(({ title, names }) =>
        create("optgroup", { label: title }, ...names.map((name) => new Option(labels.get(name), name))),
      ),
    );
    this.variable.value = chosen;
  }

  private project(): void {
    this.stage.camera.reshape({ prefersGlobe: this.projection.value === "globe" });
  }

  private show(): void {
    const { variable, level, description } = this;
    level.hidden = (description?.levels.length ?? 0) < 2;
    this.send({ kind: "show", variable: variable.value, level: level.selectedIndex });
  }
}
