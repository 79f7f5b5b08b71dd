import { FILL_VALUE } from "../base/packing.js";
import type { Interval } from "../fluid/view.js";
import { type Coordinate, layerAxis, pressureAxis } from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import { stepsIn } from "../settings/interval.js";
import type { Output, OutputContext, SettingsContext } from "./component.js";
import type { Directory, RecordFile } from "./directory.js";

/** An output that is one NetCDF file with a record at each interval. */
export abstract class NetcdfOutput implements Output {
  readonly every: number;
  protected file?: RecordFile;

  constructor(
    protected readonly context: OutputContext,
    private readonly name: string,
    interval: string,
  ) {
    this.every = stepsIn(interval, context.settings.tstd);
  }

  protected abstract layout(): Layout;
  protected abstract writeVariables(): void;

  open(directory: Directory, records: number): void {
    this.file = directory.netcdf(this.name, this.layout(), records);
  }

  write(time: number): void {
    this.writeVariables();
    this.file?.write("time", [time]);
    if (this.file?.has("time_bnds")) this.file.write("time_bnds", [this.timeBefore(time), time]);
    this.file?.endRecord();
  }

  protected writeMissing(name: string, count: number): void {
    this.file?.write(name, new Float64Array(count).fill(FILL_VALUE));
  }

  /** Of the record before. The first record's interval has no length. */
  private timeBefore(time: number): number {
    const { clock, scheme } = this.context.leapfrog;
    const steps = clock.steps - (clock.steps % this.every || this.every);
    return clock.steps > 0 ? clock.origin + steps * scheme.step : time;
  }
}

/** A mean since the record before has no value in the first record. */
export function lacksMean({ view, leapfrog }: OutputContext, name: string): boolean {
  return leapfrog.clock.steps === 0 && !!view.recipes[name]?.isAveraged;
}

/** The model's levels, by their pressure at the usual surface pressure. One layer has no axis. */
export function nominalLevelAxis(
  { equations, levels }: SettingsContext,
  chosen: readonly number[] = levels.map((k) => k),
): Coordinate | undefined {
  if (equations.has.pressure) return pressureAxis(levels, chosen);
  return levels.count > 1 ? layerAxis(chosen) : undefined;
}

export function levelDimension({ plev }: SettingsContext["settings"]): string[] {
  return plev > 1 ? ["lev"] : [];
}

export function storedType({ precision }: SettingsContext["settings"]): "float" | "double" {
  return precision === 32 ? "float" : "double";
}

/** Whether an interval's setting asks for a file. */
export function isOn(interval: string | undefined): interval is string {
  return interval !== undefined && interval !== "never";
}

export function intervalOf(every: string | undefined, { tstd }: { tstd: number }): Interval | undefined {
  return isOn(every) ? { every: stepsIn(every, tstd), start: 0 } : undefined;
}
