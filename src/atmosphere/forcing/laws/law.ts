import { DAY } from "../../../base/clock.js";
import { badInput } from "../../../base/errors.js";
import { short } from "../../../base/format.js";
import type { Ring } from "../../../grid/grid.js";
import type { Band } from "../../../transforms/band.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Core } from "../../fluid/core.js";
import type { Field, Forcing } from "../../fluid/experiment.js";
import { Cursor } from "../../fluid/points.js";

/** dx/dt = source − rate (x − target), for one scalar or one component of the wind. */
export interface LinearLaw extends Pick<Forcing, "steady" | "zonal"> {
  readonly source?: Field;
  readonly rate?: Field;
  readonly target?: Field;
}

export interface Destination {
  readonly product: Channel;
  /** x at the old time level, where the law has a rate: damping at the middle level would be unstable. */
  readonly old?: Channel;
  /** The factors from x to the variable, and from its tendency to the product. */
  variableScale(ring: Ring, level: number): number;
  productScale(ring: Ring): number;
}

/** The rate × Δt beyond which damping of the old time level overshoots. */
export const OVERSHOOT_LIMIT = 0.5 + 1e-9;

/** A law's source and rate at one point, in the units of its product. */
export class LawValues {
  source = Number.NaN;
  rate = Number.NaN;
  private readonly cursor: Cursor;

  constructor(
    private readonly core: Core,
    private readonly law: LinearLaw,
    private readonly destination: Destination,
  ) {
    this.cursor = new Cursor(core.sphere.grid, core.levels);
  }

  evaluate(band: Band, point: number, level: number, time: number, ps?: number): void {
    const { law, destination } = this;
    const { ring } = band.latitudeAt(point);
    const cursor = this.cursor.onLevel(band, point, level, ps);
    cursor.time = time;
    const rate = law.rate?.(cursor) ?? 0;
    // Time 0 was checked when the step was chosen.
    if (time > 0 && rate * this.core.step > OVERSHOOT_LIMIT) {
      badInput(
        `on day ${short(time / DAY)} your module's damping has an e-folding time of ${short(1 / rate)} s, under ` +
          "two steps, and would overshoot. Weaken it, or raise --tstd.",
      );
    }
    const productScale = destination.productScale(ring);
    this.source =
      productScale *
      destination.variableScale(ring, level) *
      ((law.source?.(cursor) ?? 0) + rate * (law.target?.(cursor) ?? 0));
    this.rate = productScale * rate;
  }
}
