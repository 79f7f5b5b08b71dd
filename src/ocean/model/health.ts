// Whether a state has blown up or become impossible, and where.

import { type Clock, dayOf } from "../../base/clock.js";
import { BobError, ExitStatus } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { Message, offer, say } from "../../base/message.js";
import { dayName } from "../../base/units.js";
import { broadcastValue, GlobalMaximum } from "../../decomp/collectives.js";
import type { Blueprint } from "../../engine/design/blueprint.js";
import { warn } from "../../engine/run.js";
import type { Reals } from "../../kernels/language.js";
import type { OceanCore } from "../dynamics/core.js";
import type { Fault, OceanEquationSet } from "../dynamics/equation-set.js";
import { stepDividing } from "../dynamics/ladder.js";
import type { Named } from "../dynamics/tracers.js";
import type * as Kernels from "../dynamics/tracers.kernel.js";
import { placeName } from "../mesh/geometry.js";
import type { DoubleField } from "../mesh/strip.js";
import { HALO, type Visit } from "../mesh/strip.js";
import { carriesNothing } from "../settings/common.js";
import { hasLevels, withoutBalance } from "../settings/equation-sets.js";
import { type Bounds, boundsOf, type ValueRange } from "./tracer-bounds.js";

/** Without advection no Courant number is a limit, but one so large is of a flow that has run away. */
const RUNAWAY = 1e6;

export type StepAdvice = Pick<Blueprint, "safeStep" | "passedLimit">;

interface Watched extends Bounds {
  readonly values: DoubleField;
  /** The usual range until the user has been warned of leaving it, and then the possible one. */
  range: ValueRange;
}

const unusual = ({ noun }: Bounds): string => `the ${noun} left the range of sea water`;

export class OceanHealth {
  /** The largest of the current state. */
  courant = 0;
  private isOutOfBounds = false;
  private watched: Watched[] = [];
  private readonly outOfBounds: Reals;
  private readonly maxima: GlobalMaximum;
  private readonly limit: number;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: OceanCore,
    private readonly equations: OceanEquationSet,
    private readonly run: Clock & { readonly warnings: string[] },
    private readonly advice: StepAdvice,
  ) {
    this.outOfBounds = core.strip.newLine();
    this.maxima = new GlobalMaximum(core.strip.communicator, 3);
    this.limit = carriesNothing(core.settings) ? RUNAWAY : 1;
    this.kernels = core.strip.arena.kernels<typeof Kernels>();
  }

  /** Takes the tracers as they are for a start, from which their bounds follow. */
  watch(tracers: readonly Named[]): void {
    this.watched = tracers.map(([name, values]) => {
      const bounds = boundsOf(this.core, name, values);
      const isWarned = this.run.warnings.some((each) => each.includes(unusual(bounds)));
      return { ...bounds, values, range: isWarned ? bounds.possible : bounds.usual };
    });
  }

  /** Agrees on what the last refresh noted, and on the bounds of the tracers that are not `steady`. Returns whether any rank wishes to stop. */
  agree(steady: readonly DoubleField[], wishToStop = false): boolean {
    const { courant, strip, resting } = this.core;
    const { outOfBounds, maxima } = this;
    outOfBounds.fill(0);
    for (const { values, range } of this.watched)
      if (!steady.includes(values))
        this.kernels.flagOutOfBounds(strip.blocks[0], outOfBounds, values, resting, range[0], range[1]);
    maxima.values.fill(0);
    for (let i = HALO; i < HALO + strip.lattice.nx; i++) {
      maxima.values[0] = Math.max(maxima.values[0], courant[i]);
      maxima.values[1] = Math.max(maxima.values[1], outOfBounds[i]);
    }
    maxima.values[2] = Number(wishToStop);
    maxima.agree();
    this.courant = maxima.values[0];
    this.isOutOfBounds = maxima.values[1] > 0;
    return maxima.values[2] > 0;
  }

  /** Throws on every rank. */
  check(): void {
    const fault = this.fault();
    if (!fault) return;
    const { run } = this;
    const { passedLimit } = this.advice;
    throw new BobError(
      say`the integration blew up at step ${run.steps} (${dayName(dayOf(run))}): ${fault.sign}. ${passedLimit ? say`Besides, ${new Message(passedLimit)}` : fault.cure}`,
      ExitStatus.blowUp,
    );
  }

  /** The first that there is. It warns of water that is only unusual. All ranks must ask together. */
  fault(): Fault | undefined {
    const own = this.equations.fault?.();
    if (own) return own;
    const rossbyNumber = this.equations.lostBalance?.();
    if (rossbyNumber) return this.dryCell() ?? this.imbalance(rossbyNumber);
    if (this.courant <= this.limit) return this.isOutOfBounds ? this.tracerOutOfBounds() : undefined;
    const fastest = this.fastestCurrent();
    const cells = Number.isFinite(fastest.value) ? short(fastest.value, 3) : "countless";
    const tooFast = {
      sign: `the ${fastest.way}current crosses ${cells} cells in a step at ${fastest.place}`,
      cure: say`The limit is one cell. Try ${offer("step", this.shorterStep(this.limit / fastest.value))}, or more viscosity.`,
      isImpossible: false,
    };
    return fastest.value > this.limit ? tooFast : (this.dryCell() ?? this.tracerOutOfBounds() ?? tooFast);
  }

  /** `share` is that of the step which the present state would just allow. */
  private shorterStep(share = 1): string {
    const { step } = this.core;
    // A state that has overflowed tells nothing of the step that it needed.
    return stepDividing(step, Math.min(this.advice.safeStep ?? step, (step / 2) * Math.max(0.1, Math.min(1, share))));
  }

  private fastestCurrent(): { value: number; place: string; way: string } {
    const { equations } = this;
    const { metrics, step } = this.core;
    const { u, v } = equations.flow();
    const across = this.worst(
      (cell, column) =>
        step *
        Math.max(Math.abs(u[cell]) * metrics.u.perSpacing[column], Math.abs(v[cell]) * metrics.v.perSpacing[column]),
    );
    const down = this.worst((cell) => equations.verticalCourant?.(cell) ?? 0);
    return down.value > across.value ? { ...down, way: "vertical " } : { ...across, way: "" };
  }

  private imbalance(rossbyNumber: Visit<number>): Fault {
    const { resting, settings } = this.core;
    const [low, high] = [-1, 1].map((sign) =>
      this.worst((cell, ...place) => (resting[cell] > 0 ? sign * rossbyNumber(cell, ...place) : 0)),
    );
    const [{ place }, value] = low.value > high.value ? [low, -low.value] : [high, high.value];
    return {
      sign: `the flow is too strong for the balance of ${settings.equations}, with ζ/f = ${short(value, 3)} at ${place}`,
      cure: say`It needs |ζ| well under |f|. Weaken or smooth the flow, add viscosity, or take ${offer("equations", withoutBalance(settings))}.`,
      isImpossible: false,
    };
  }

  private dryCell(): Fault | undefined {
    const { resting, settings } = this.core;
    const { thickness } = this.equations.flow();
    const thinnest = this.worst((cell) => (resting[cell] > 0 ? -thickness[cell] : -1));
    if (!this.equations.mustBeWet || thinnest.value < 0) return undefined;
    return {
      sign: `the water ran dry at ${thinnest.place}`,
      cure: `${hasLevels(settings) ? "The top level" : "A layer"} cannot vanish here: make it thicker, or the forcing or the start weaker.`,
      isImpossible: true,
    };
  }

  private tracerOutOfBounds(): Fault | undefined {
    const { resting } = this.core;
    for (const tracer of this.watched) {
      const { values, range, possible, noun, unit, cure } = tracer;
      const [low, high] = [-1, 1].map((sign) =>
        this.worst((cell) => (resting[cell] > 0 ? sign * values[cell] : -Number.MAX_VALUE)),
      );
      const leaving = ([least, most]: ValueRange): typeof high | false =>
        high.value > most ? high : -low.value < least && { ...low, value: -low.value };
      const outlier = leaving(possible) || leaving(range);
      if (!outlier) continue;
      const found = `${short(outlier.value, 3)}${unit} at ${outlier.place}`;
      if (leaving(possible)) {
        const fix = say`${cure(outlier.value)}; or if its forcing is mild, try {--step} ${this.shorterStep()}.`;
        return { sign: `the ${noun} is ${found}`, cure: fix, isImpossible: true };
      }
      warn(this.run, `${unusual(tracer)} at ${dayName(dayOf(this.run))}, with ${found}. ${cure(outlier.value)}.`);
      tracer.range = possible;
    }
    return undefined;
  }

  /** The greatest value, of which a NaN is greater than any, and its first place. */
  private worst(value: Visit<number>): { value: number; place: string } {
    const { strip, basin, scratch } = this.core;
    strip.fill(scratch, value);
    const values = strip.gather(scratch).map((each) => (Number.isFinite(each) ? each : Number.MAX_VALUE));
    const at = values.reduce((best, each, index) => (each > values[best] ? index : best), 0);
    const [[i, j], k] = [strip.lattice.indexOf(at % strip.lattice.size), Math.floor(at / strip.lattice.size)];
    const place = `${placeName(basin.geometry, i + 0.5, j + 0.5)}${strip.levels > 1 ? `, in ${hasLevels(this.core.settings) ? "level" : "layer"} ${k + 1}` : ""}`;
    const found = broadcastValue(strip.communicator, { value: values[at], place });
    return { ...found, value: found.value < Number.MAX_VALUE ? found.value : Number.POSITIVE_INFINITY };
  }
}
