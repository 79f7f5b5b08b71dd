import type { Row } from "../../../kernels/language.js";
import type { Neighbours } from "../../../transforms/channel.js";
import type { VectorRows } from "../../fluid/advection.kernel.js";

/** The thermal variable less its reference, and its products. */
export interface ThermalRows {
  readonly anomaly: Neighbours;
  readonly divergence: Row;
  readonly flux: VectorRows;
  readonly source: Row;
}

export interface PressureLayer {
  /** Δp, Pa */
  readonly thickness: number;
  /** 0 if the ground closes its lower side, and else 1. */
  readonly open: number;
}
