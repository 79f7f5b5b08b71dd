// Steps a model at the pace that the page asks for, and gives it a frame whenever it can take one.

import type { Simulation } from "../../model/simulation.js";
import type { News, Order } from "../protocol.js";
import { FrameReader, hashedBytes } from "./frame.js";
import { dropVortex } from "./vortex.js";

/** Orders wait at most this long, or one step. */
const SLICE_MS = 8;
/** A model that is behind its pace spends at least this many times as long on its steps as on frames. */
const STEPS_OVER_FRAMES = 6;
/** A model that cannot keep up does not try to make up for more. */
const LONGEST_DEBT_MS = 100;

export class Runner {
  private stepsPerMs = 0;
  /** When the next step is due. */
  private due = 0;
  private readonly readers = new Map<string, FrameReader>();
  private shown?: { reader: FrameReader; level: number };
  private isWanted = true;
  private isStale = true;
  private nextFrame = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly tell: (news: News) => void,
  ) {}

  obey(order: Exclude<Order, { kind: "start" }>): void {
    const { simulation } = this;
    if (order.kind === "drawn") this.isWanted = true;
    else if (order.kind === "state")
      this.tell({ kind: "state", steps: simulation.steps, bytes: hashedBytes(simulation) });
    else if (order.kind === "pace") {
      this.stepsPerMs = (order.daysPerSecond * simulation.settings.tstd) / 1000;
      this.due = performance.now();
    } else {
      if (order.kind === "step") simulation.step();
      if (order.kind === "show") this.show(order.variable, order.level);
      if (order.kind === "vortex") dropVortex(simulation, order.lon, order.lat, order.sense);
      this.isStale = true;
    }
  }

  /** Does what is due. Returns the milliseconds until more is, which are infinite in a pause. */
  work(): number {
    const { simulation, stepsPerMs } = this;
    this.sendFrame();
    const started = performance.now();
    this.due = Math.max(this.due, started - LONGEST_DEBT_MS);
    for (let now = started; stepsPerMs > 0 && this.due <= now && now < started + SLICE_MS; now = performance.now()) {
      simulation.step();
      this.due += 1 / stepsPerMs;
      this.isStale = true;
    }
    this.sendFrame();
    return stepsPerMs > 0 ? this.due - performance.now() : Number.POSITIVE_INFINITY;
  }

  /** A reader keeps its memory, so there is one for each variable. */
  private show(variable: string, level: number): void {
    const reader = this.readers.get(variable) ?? new FrameReader(this.simulation, variable);
    this.readers.set(variable, reader);
    this.shown = { reader, level };
  }

  private sendFrame(): void {
    const started = performance.now();
    const isBehind = this.stepsPerMs > 0 && this.due < started;
    if (!this.shown || !this.isWanted || !this.isStale || (isBehind && started < this.nextFrame)) return;
    this.tell({ kind: "frame", frame: this.shown.reader.read(this.shown.level) });
    this.isWanted = this.isStale = false;
    this.nextFrame = started + (1 + STEPS_OVER_FRAMES) * (performance.now() - started);
  }
}
