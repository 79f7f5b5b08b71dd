// Whether a state has blown up, and where.

import { type Clock, dayOf } from "../../base/clock.js";
import { BobError, ExitStatus } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { dayName } from "../../base/units.js";
import { broadcastValue, GlobalMaximum } from "../../decomp/collectives.js";
import { shorterStep, TOO_LONG } from "../config/ladder.js";
import type { Core } from "../dynamics/core.js";
import type { EquationSet } from "../dynamics/equation-set.js";
import { placeName } from "../mesh/geometry.js";
import { HALO, type Visit } from "../mesh/strip.js";
import { carriesNothing } from "../settings/common.js";

/** Without advection no Courant number is a limit, but one so large is of a flow that has run away. */
const RUNAWAY = 1e6;

export class Health {
  /** The largest of the current state. */
  courant = 0;
  private readonly maxima: GlobalMaximum;
  private readonly limit: number;

  constructor(
    private readonly core: Core,
    private readonly equations: EquationSet,
    private readonly run: Clock & { readonly warnings: readonly string[] },
  ) {
    this.maxima = new GlobalMaximum(core.strip.communicator, 2);
    this.limit = carriesNothing(core.settings) ? RUNAWAY : 1;
  }

  /** Agrees on what the last refresh noted. Returns whether any rank wishes to stop. */
  agree(wishToStop = false): boolean {
    const [{ courant, strip }, { values }] = [this.core, this.maxima];
    values[0] = 0;
    for (let i = HALO; i < HALO + strip.lattice.nx; i++) values[0] = Math.max(values[0], courant[i]);
    values[1] = Number(wishToStop);
    this.maxima.agree();
    this.courant = values[0];
    return values[1] > 0;
  }

  /** Throws on every rank. */
  check(): void {
    if (this.courant <= this.limit) return;
    const { run, core, equations } = this;
    const [{ u, v, thickness }, { metrics, resting, step }] = [equations.flow(), core];
    const across = this.worst(
      (cell, column) =>
        step *
        Math.max(Math.abs(u[cell]) * metrics.u.perSpacing[column], Math.abs(v[cell]) * metrics.v.perSpacing[column]),
    );
    const down = this.worst((cell) => equations.verticalCourant?.(cell) ?? 0);
    const [fastest, way] = down.value > across.value ? [down, "vertical "] : [across, ""];
    const thinnest = this.worst((cell) => (resting[cell] > 0 ? -thickness[cell] : -1));
    const passed = run.warnings.find((warning) => warning.startsWith(TOO_LONG));
    const isDry = equations.mustBeWet && thinnest.value >= 0 && fastest.value <= this.limit;
    const sign = isDry
      ? `the water ran dry at ${thinnest.place}`
      : `the ${way}current crosses ${Number.isFinite(fastest.value) ? short(fastest.value, 3) : "countless"} cells in a step at ${fastest.place}`;
    const cure = isDry
      ? `${core.settings.plev ? "The top level" : "A layer"} cannot vanish here: make it thicker, or the forcing or the start weaker.`
      : `The limit is one cell. Try --step ${shorterStep(step, 0.5)}, or more viscosity.`;
    throw new BobError(
      `the integration blew up at step ${run.steps} (${dayName(dayOf(run))}): ${sign}. ${passed ? `T${passed.slice(1)}` : cure}`,
      ExitStatus.blowUp,
    );
  }

  /** The greatest value, of which a NaN is greater than any, and its first place. */
  private worst(value: Visit<number>): { value: number; place: string } {
    const { strip, basin, scratch } = this.core;
    strip.fill(scratch, value);
    const values = strip.gather(scratch).map((each) => (Number.isFinite(each) ? each : Number.MAX_VALUE));
    const at = values.reduce((best, each, index) => (each > values[best] ? index : best), 0);
    const [[i, j], k] = [strip.lattice.indexOf(at % strip.lattice.size), Math.floor(at / strip.lattice.size)];
    const place = `${placeName(basin.geometry, i + 0.5, j + 0.5)}${strip.levels > 1 ? `, in ${this.core.settings.plev ? "level" : "layer"} ${k + 1}` : ""}`;
    const found = broadcastValue(strip.communicator, { value: values[at], place });
    return { ...found, value: found.value < Number.MAX_VALUE ? found.value : Number.POSITIVE_INFINITY };
  }
}
