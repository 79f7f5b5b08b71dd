import type { Row } from "../../../kernels/language.js";
import type { Variable } from "../../../timestep/state.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Wavenumber } from "../../../transforms/spectral-field.js";
import type * as Arithmetic from "../../fluid/arithmetic.kernel.js";
import { type Core, isFlat } from "../../fluid/core.js";
import type { ContentSource, Density, Terrain } from "../../fluid/prognostics.js";
import type { Rows } from "../../fluid/view.js";
import type * as Kernels from "./shallow-water.kernel.js";

/** Φ = Φ̄ + Φ′, which is g times the depth of each layer. */
export class Depths implements Density {
  /** g h, for the height h of the layer's top. That is the variable, so that diffusion leaves a lake at rest. */
  readonly height: Variable;
  /** Φ′ */
  readonly anomaly: Channel;
  sources: Density["sources"];
  private ground?: Channel;
  private readonly kernels: typeof Kernels & typeof Arithmetic;

  constructor(
    private readonly core: Core,
    /** So many layers from the top lie on the next one, and the others on the ground. */
    readonly stacked: number,
  ) {
    this.height = core.state.add("gh", core.levels.count, "scalar");
    this.anomaly = core.pipeline.toGrid();
    this.kernels = core.sphere.arena.kernels();
  }

  /** Φ̄ of each layer. */
  get means(): number[] {
    return this.core.constants.mean_geopotential;
  }

  isOnGround(k: number): boolean {
    return k >= this.stacked;
  }

  /** Of Φ in the current state. */
  globalMean(zonal: Wavenumber, k: number): number {
    const { now } = this.height;
    return now.mean(zonal, k) - (this.isOnGround(k) ? this.core.ground.mean(zonal, 0) : now.mean(zonal, k + 1));
  }

  synthesise(wave: Wavenumber): void {
    const { sphere, levels, ground } = this.core;
    this.kernels.depthOf(this.anomaly, this.height.now, ground, this.stacked, wave);
    if (this.ground) sphere.operators.copy(wave, this.ground, ground);
    for (let k = 0; wave.m === 0 && k < levels.count; k++) this.anomaly.addConstant(wave, k, -this.means[k]);
  }

  /** The channel of S. Fluid that it adds or takes has the mixing ratio of the fluid that is there. */
  newSource(): Channel {
    const source = this.core.pipeline.fromGrid();
    const share = (out: Row, content: Channel, k: number, gain: Row): void =>
      this.kernels.proportionalSource(out, content.rows[k], gain, this.anomaly.rows[k], this.means[k]);
    const above: ContentSource = (out, content, k) => {
      this.kernels.scaleRow(out, source.rows[k], -1, 0);
      if (k > 0) share(out, content, k - 1, out);
    };
    this.sources = { own: (out, content, k) => share(out, content, k, source.rows[k]), ...(this.stacked && { above }) };
    return source;
  }

  compute(out: Row, k: number, { mass, ground }: Record<"mass" | "ground", Rows>): void {
    this.kernels.subtractRows(out, mass()[k], this.isOnGround(k) ? ground()[0] : mass()[k + 1]);
  }

  terrain(): Terrain | undefined {
    if (isFlat(this.core)) return undefined;
    const [ground, perMetre] = [this.core.pipeline.toGrid("surface"), 1 / this.core.planet.gravity];
    this.ground = ground;
    return {
      channels: [this.anomaly, ground],
      density: (k) => ({ row: this.anomaly.rows[k], offset: this.means[k] * perMetre, scale: perMetre }),
      shortfall: (k) => ({ row: ground.rows[0], offset: 0, scale: this.isOnGround(k) ? perMetre : 0 }),
    };
  }
}
