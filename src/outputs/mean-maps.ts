import type { Layout } from "../io/netcdf/layout.js";
import { DOUBLE } from "../kernels/arena.js";
import { defineOutput, type OutputContext } from "./component.js";
import type { RecordFile } from "./directory.js";
import { type MapKeys, Maps, mapSettings } from "./maps.js";
import { meanSettings, samplingInterval, TimeMean, type Window, windowOf } from "./mean-window.js";

const FILE = "mean_maps.nc";

/** Where a surface comes and goes, the mean is over the samples that have it, if half of them do. */
class MeanMaps extends TimeMean {
  /** The totals, then for maps with gaps how many samples each point has. */
  readonly sums: Float64Array;
  readonly bytesPerPoint: number;
  private readonly maps: Maps;
  private readonly mapSize: number;
  private readonly size: number;

  constructor(context: OutputContext<MapKeys>, names: readonly string[], window: Window) {
    super(context, FILE, window);
    const { grid, communicator } = context.view.sphere;
    this.maps = new Maps(context, names, 64);
    this.mapSize = grid.nlat * grid.nlon;
    this.size = communicator.rank === 0 ? this.maps.levelCount * this.mapSize : 0;
    this.sums = new Float64Array((this.maps.fill ? 2 : 1) * this.size + 1);
    this.bytesPerPoint = 3 * DOUBLE * this.maps.levelCount;
  }

  capture(): void {
    this.maps.capture();
  }

  protected addSample(): void {
    const { sums, size, maps } = this;
    let at = 0;
    for (const { buffer } of maps.fields) {
      buffer.gather(({ buffer: memory, byteOffset, byteLength }) => {
        const bigEndian = new DataView(memory, byteOffset, byteLength);
        for (let byte = 0; byte < byteLength; byte += DOUBLE, at++) {
          const value = bigEndian.getFloat64(byte);
          if (value === maps.fill) continue;
          sums[at] += value;
          if (maps.fill) sums[size + at]++;
        }
      });
    }
  }

  protected layout(): Layout {
    return this.maps.layout(true);
  }

  protected writeMeans(file: RecordFile, samples: number): void {
    const { sums, size, maps } = this;
    const meanAt = (at: number): number =>
      !maps.fill ? sums[at] / samples : 2 * sums[size + at] < samples ? maps.fill : sums[at] / sums[size + at];
    let first = 0;
    for (const { name, buffer } of maps.fields) {
      const means = new Float64Array(buffer.levels.length * this.mapSize).map((_, i) => meanAt(first + i));
      file.write(name, means);
      first += means.length;
    }
  }
}

export const meanMaps = defineOutput({
  file: FILE,
  settings: meanSettings,
  outputSettings: mapSettings,
  interval: samplingInterval,
  create(context) {
    const [window, { maps }] = [windowOf(context.settings), context.settings.mean];
    return maps && Number.isFinite(window.start + window.every) ? [new MeanMaps(context, maps, window)] : [];
  },
});
