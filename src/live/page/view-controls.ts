// The choices of what is shown, and how fast.

import { nearestIndex } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { short } from "../../base/format.js";
import { paceName } from "../../base/units.js";
import type { FirstView } from "../../engine/page.js";
import { capitalised } from "../../plot/labels.js";
import { countsSeconds, type LiveDescription, type Order } from "../protocol.js";
import { byId, setText } from "./dom.js";
import { noteView, readView } from "./link.js";
import type { LiveStage } from "./stage.js";

/** Of an experiment that has no pace of its own. */
const USUAL_STEPS_PER_SECOND = 90;

export class ViewControls {
  isRunning = readView("paused") === undefined;
  private description?: LiveDescription;
  private readonly variable = byId<HTMLSelectElement>("variable");
  private readonly level = byId<HTMLSelectElement>("level");
  /** The common logarithm of the model time in a second. Its upper end is no limit. */
  private readonly pace = byId<HTMLInputElement>("pace");
  /** Of that time, in days. */
  private unit = 1;

  constructor(
    stage: LiveStage,
    private readonly send: (order: Order) => void,
  ) {
    const [projection, wind] = [byId<HTMLSelectElement>("projection"), byId<HTMLSelectElement>("wind-style")];
    projection.value = readView("projection") === "map" ? "map" : "globe";
    if (matchMedia("(prefers-reduced-motion)").matches) wind.value = "arrows";
    stage.camera.reshape({ prefersGlobe: projection.value === "globe" });
    projection.onchange = (): void => {
      noteView("projection", projection.value);
      stage.camera.reshape({ prefersGlobe: projection.value === "globe" });
    };
    wind.onchange = (): void => stage.invalidate();
    this.variable.onchange = this.level.onchange = (): void => {
      noteView("variable", this.variable.value);
      noteView("level", this.level.value);
      this.show();
    };
    this.pace.oninput = (): void => this.setRunning(this.isRunning);
  }

  /** `isNew` tells another experiment from the same one with other settings. */
  begin(description: LiveDescription, view: FirstView, isNew: boolean): void {
    const { variables, levels, levelUnits, stepsPerDay } = description;
    this.description = description;
    this.unit = countsSeconds(description) ? 1 / DAY : 1;
    byId("projection").hidden = !!description.flat;
    const drops = description.flat?.isUpright ? ["cold water", "warm water"] : ["a cyclone", "an anticyclone"];
    for (const [n, what] of drops.entries()) byId<HTMLSelectElement>("sense").options[n].text = `A click drops ${what}`;
    byId("draw-land").hidden = !description.takesLand;
    if (!description.takesLand && byId<HTMLOptionElement>("draw-land").selected)
      byId<HTMLSelectElement>("sense").selectedIndex = 0;
    this.variable.replaceChildren(
      ...variables.map(({ name, description }) => new Option(capitalised(description), name)),
    );
    const wanted = [readView("variable"), view.variable].find((each) => variables.some(({ name }) => name === each));
    this.variable.value = wanted ?? variables[0].name;
    this.level.replaceChildren(
      ...levels.map(
        (level) => new Option(levelUnits ? `${short(level, 3)} ${levelUnits}` : `Layer ${level}`, short(level, 5)),
      ),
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
    this.pace.ariaValueText = Number.isFinite(pace) ? paceName(pace, this.unit < 1) : "full speed";
    setText("pace-text", this.pace.ariaValueText);
    setText("play", isRunning ? "Pause" : "Play");
    // A hidden page would only drain a battery.
    this.send({ kind: "pace", daysPerSecond: isRunning && !document.hidden ? pace : 0 });
  }

  private show(): void {
    const { variable, level, description } = this;
    level.hidden = (description?.levels.length ?? 0) < 2;
    this.send({ kind: "show", variable: variable.value, level: level.selectedIndex });
  }
}
