// Steps a model at the pace that the page asks for, and gives it a frame whenever it can take one.

import { concatenated } from "../../base/arrays.js";
import { dayOf } from "../../base/clock.js";
import type { Playable } from "../../engine/page.js";
import type { Run } from "../../engine/run.js";
import { keptWhole } from "../../io/state.js";
import type { News, Order } from "../protocol.js";
import { Patches } from "./patches.js";

/** Orders wait at most this long, or one step. */
const SLICE_MS = 8;
/** A model that is behind its pace spends at least this many times as long on its steps as on frames. */
const STEPS_OVER_FRAMES = 6;
/** A model that cannot keep up does not try to make up for more. */
const LONGEST_DEBT_MS = 100;

function hashedBytes(run: Run): Uint8Array<ArrayBuffer> {
  const slices = keptWhole(run.state("restart")).slices.filter(({ isHashed }) => isHashed);
  return new Uint8Array(concatenated(slices.map(({ values }) => values)).buffer);
}

export class Runner {
  private stepsPerMs = 0;
  /** When the next step is due. */
  private due = 0;
  private shown?: { variable: string; level: number };
  private isWanted = true;
  private isStale = true;
  private nextFrame = 0;
  private readonly patches: Patches;

  constructor(
    private readonly model: Playable,
    private readonly tell: (news: News) => void,
  ) {
    this.patches = new Patches(model);
  }

  obey(order: Exclude<Order, { kind: "start" }>): void {
    const { run, settings, stir } = this.model;
    if (order.kind === "drawn") this.isWanted = true;
    else if (order.kind === "state") this.tell({ kind: "state", steps: run.steps, bytes: hashedBytes(run) });
    else if (order.kind === "pace") {
      this.stepsPerMs = (order.daysPerSecond * settings.tstd) / 1000;
      this.due = performance.now();
    } else {
      if (order.kind === "step") this.step();
      if (order.kind === "show") this.shown = { variable: order.variable, level: order.level };
      if (order.kind === "vortex") stir(order.lon, order.lat, order.sense);
      if (order.kind === "particles") this.patches.release(order.lon, order.lat, this.shown?.level ?? 0);
      if (order.kind === "land") this.model.drawLand?.(order.stroke);
      if (this.model.run !== run) this.patches.followRun();
      this.isStale = true;
    }
  }

  /** Does what is due. Returns the milliseconds until more is, which are infinite in a pause. */
  work(): number {
    const { stepsPerMs } = this;
    this.sendFrame();
    const started = performance.now();
    this.due = Math.max(this.due, started - LONGEST_DEBT_MS);
    for (let now = started; stepsPerMs > 0 && this.due <= now && now < started + SLICE_MS; now = performance.now()) {
      this.step();
      this.due += 1 / stepsPerMs;
      this.isStale = true;
    }
    this.sendFrame();
    return stepsPerMs > 0 ? this.due - performance.now() : Number.POSITIVE_INFINITY;
  }

  private step(): void {
    this.model.run.step();
    this.patches.advance();
  }

  private sendFrame(): void {
    const started = performance.now();
    const isBehind = this.stepsPerMs > 0 && this.due < started;
    if (!this.shown || !this.isWanted || !this.isStale || (isBehind && started < this.nextFrame)) return;
    const [{ run, frame }, { variable, level }] = [this.model, this.shown];
    const { steps, warnings } = run;
    this.tell({
      kind: "frame",
      frame: {
        ...frame(variable, level),
        variable,
        level,
        steps,
        day: dayOf(run),
        warnings,
        particles: this.patches.points(),
      },
    });
    this.isWanted = this.isStale = false;
    this.nextFrame = started + (1 + STEPS_OVER_FRAMES) * (performance.now() - started);
  }
}
