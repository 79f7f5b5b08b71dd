import { existsSync } from "node:fs";
import { join } from "node:path";
import { levelsOf, type Settings } from "../config/settings.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import type { GridView } from "../fluid/view.js";
import { type Coordinate, layerAxis, pressureAxis } from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import { checkLayout, NetcdfWriter } from "../io/netcdf/writer.js";
import type { Simulation } from "../model/simulation.js";
import { stepsIn } from "../settings/interval.js";

export interface OutputContext {
  readonly simulation: Simulation;
  readonly settings: Settings;
  readonly view: GridView;
}

/** A growing file. Only rank 0 has any. */
export interface OpenFile {
  /** Drops what a resumed job wrote after its restart. */
  rewind(): void;
  sync(): void;
  close(): void;
}

/** Something that a job records. All ranks capture and write together; only rank 0 opens. */
export interface Output {
  /** In steps. */
  readonly every: number;
  /** Opens its files, and checks that they have the records of a resumed job. It changes no existing record. */
  open(directory: string, records: number): OpenFile[];
  /** Takes what it needs of the ring in hand. */
  capture?(): void;
  write(time: number): void;
}

/** An output that is one NetCDF file with a record at each interval. */
export abstract class NetcdfOutput implements Output {
  readonly every: number;
  protected file?: NetcdfWriter;

  constructor(
    protected readonly context: OutputContext,
    private readonly name: string,
    interval: string,
  ) {
    this.every = stepsIn(interval, context.settings.tstd);
  }

  protected abstract layout(): Layout;
  protected abstract writeVariables(): void;

  open(directory: string, records: number): OpenFile[] {
    const path = join(directory, this.name);
    if (records > 0 && existsSync(path)) checkLayout(path, this.layout());
    this.file = records > 0 ? new NetcdfWriter(path, records) : NetcdfWriter.create(path, this.layout());
    return [this.file];
  }

  write(time: number): void {
    this.writeVariables();
    this.file?.write("time", [time]);
    this.file?.endRecord();
  }
}

/** The model's levels, by their pressure at the usual surface pressure. One layer has no axis. */
export function nominalLevelAxis(
  settings: Settings,
  chosen: readonly number[] = levelsOf(settings).map((k) => k),
): Coordinate | undefined {
  if (EQUATION_SETS[settings.equations].vertical !== "layers") return pressureAxis(levelsOf(settings), chosen);
  return settings.plev > 1 ? layerAxis(chosen) : undefined;
}

export function levelDimension({ plev }: Settings): string[] {
  return plev > 1 ? ["lev"] : [];
}

export function storedType({ precision }: Settings): "float" | "double" {
  return precision === 32 ? "float" : "double";
}
