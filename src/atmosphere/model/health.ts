// Judges each state by its vitals, and says what went wrong and what to try.

import { DAY } from "../../base/clock.js";
import { BobError, ExitStatus } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { offer, say } from "../../base/message.js";
import { largestStored } from "../../engine/sample.js";
import { DEGREE } from "../../grid/grid.js";
import { referenceAdvice } from "../config/reference.js";
import type { Settings } from "../config/settings.js";
import type { Fluid } from "../fluid/fluid.js";
import type { Breach } from "../fluid/vitals.js";
import { warnOfSurface } from "../forcing/radiation/fitted-range.js";
import { cflFactor } from "../settings/derived.js";
import { overflowedField, surfaceCheck } from "./overflow.js";

/** A wind this far past the CFL limit overflows within a few steps; stopping now keeps infinities out of the files. */
const RUNAWAY_CFL = 100;
/** The CFL number that a suggested step aims at. */
const SAFE_CFL = 0.6;
/** kg/kg, as over a sea of 327 K. The schemes take vapour for a trace gas, and beyond this its greenhouse only grows. */
export const RUNAWAY_VAPOUR = 0.1;
const MODULE_ADVICE = "or see that your module damps nothing faster than two steps";
const CFL_WARNING = "the CFL number passed";
/** Where strong winds are damped: beyond this, that takes over half of the degrees. */
const GREATEST_DAMPED_CFL = 2;

/** A state by its step and its model time in seconds. */
export interface Instant {
  readonly step: number;
  readonly time: number;
}

export function when({ step, time }: Instant): string {
  return `step ${step} (day ${short(time / DAY)})`;
}

export function runaway(vapour: number, seen: Instant): BobError {
  const cause = `the air near the ground is ${short(100 * vapour, 2)}% water vapour, whose greenhouse warms it further`;
  const cure = "Lower forcing.radiation.co2 or solar_constant, raise the albedo, or start cooler.";
  return new BobError(`the climate ran away at ${when(seen)}: ${cause}. ${cure}`, ExitStatus.blowUp);
}

export class Health {
  private readonly cflFactor: number;
  private readonly greatestCfl: number;
  /** The last state before the CFL number began to run away. */
  private readonly calm = { step: 0, cfl: 0, peak: 0 };
  private warned: boolean;
  /** The latest that was a number. */
  private lastCfl = 0;
  private readonly isSurfaceFinite: () => boolean;

  constructor(
    private readonly settings: Settings,
    private readonly fluid: Fluid,
    private readonly warnings: string[],
  ) {
    this.cflFactor = cflFactor(settings);
    this.greatestCfl = fluid.cflDamping ? GREATEST_DAMPED_CFL : 1;
    this.isSurfaceFinite = surfaceCheck(fluid);
    this.warned = warnings.some((warning) => warning.startsWith(CFL_WARNING));
  }

  /** Throws on every rank if the state that the vitals have observed, or the step from it, has lost its meaning. */
  judge(seen: Instant, finite = true, wishToStop = false): void {
    const { calm } = this;
    const { vitals } = this.fluid;
    const breach = vitals.agree(finite && this.isSurfaceFinite(), wishToStop);
    const cfl = this.cflFactor * vitals.wind;
    if (Number.isFinite(cfl)) this.lastCfl = cfl;
    if (calm.cfl === 0 || cfl < Math.max(1.2 * this.greatestCfl, calm.cfl)) {
      calm.step = seen.step;
      calm.cfl = cfl;
      calm.peak = vitals.peak;
    }
    if (breach && seen.step === 0) {
      const cure = "Truncation makes sharp edges overshoot: smooth the fields, or the ground with orography.smoothing.";
      throw new BobError(
        `at the start, at T${this.settings.res}, ${this.describe(breach)}. ${cure}`,
        ExitStatus.blowUp,
      );
    }
    if (vitals.vapour > RUNAWAY_VAPOUR && cfl < 1.2 * this.greatestCfl) throw runaway(vitals.vapour, seen);
    if (breach) throw this.blowUp(`${when(seen)}: ${this.describe(breach)}`, cfl, breach.quantity.cure);
    if (!vitals.finite || cfl > RUNAWAY_CFL) {
      const next = { step: seen.step + 1, time: seen.time + DAY / this.settings.tstd };
      throw this.lastCfl < 1 ? this.overflow(next, this.overflowed() ?? "a field") : this.blowUp(when(next), cfl);
    }
    warnOfSurface(this.warnings, vitals.surfaceRange);
    if (cfl > this.greatestCfl && !this.warned) {
      this.warned = true;
      this.warnings.push(
        `${CFL_WARNING} ${this.greatestCfl} at ${when(seen)}, so the smallest scales may be wrong. Try --tstd ${this.safeSteps(cfl)}.`,
      );
    }
  }

  /** Throws on every rank if a field is too large for the files. */
  judgeSizes(seen: Instant): void {
    const field = this.overflowed();
    if (field) throw this.overflow(seen, field);
  }

  private overflowed(): string | undefined {
    return overflowedField(this.fluid, largestStored(this.settings));
  }

  private overflow(seen: Instant, field: string): BobError {
    const cure = `Give it a smaller value or source${this.settings.module ? `; ${MODULE_ADVICE}` : ""}`;
    return new BobError(
      `the integration blew up at ${when(seen)}: ${field} has overflowed, though the flow was calm. ${cure}.`,
      ExitStatus.blowUp,
    );
  }

  private describe({ quantity, value, level, lon, lat }: Breach): string {
    const onLevel = quantity.channel.count > 1 ? `, level ${level + 1}` : "";
    const place = `longitude ${short(lon / DEGREE)}, latitude ${short(lat / DEGREE)}${onLevel}`;
    return `the ${quantity.name} is ${short(value)} ${quantity.units} at ${place}, and must be positive`;
  }

  /** A whole multiple keeps every interval a whole number of steps. */
  private safeSteps(cfl: number): number {
    return this.settings.tstd * Math.max(2, Math.ceil(Math.min(cfl, 1e4) / SAFE_CFL));
  }

  private blowUp(what: string, cfl: number, cure?: string): BobError {
    const { calm } = this;
    const numbers = `The CFL number was ${short(calm.cfl, 3)} at step ${calm.step} and ${short(cfl, 3)} at the end`;
    const others = `more diffusion${this.settings.module ? `; ${MODULE_ADVICE}` : ""}`;
    const shorterStep = say`${numbers}, and must stay under ${this.greatestCfl}. Try ${offer("tstd", this.safeSteps(calm.cfl))}, or ${others}`;
    const lowReference = referenceAdvice(this.fluid.equations, calm.peak);
    const advice = (cfl < 1 ? cure : undefined) ?? (lowReference ? say`The ${lowReference}` : shorterStep);
    return new BobError(say`the integration blew up at ${what}. ${advice}.`, ExitStatus.blowUp);
  }
}
