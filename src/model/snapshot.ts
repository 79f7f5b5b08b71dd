// A model's state as a state file holds it, and the same in memory.

import { badInput } from "../base/errors.js";
import type { StateHeader, StoredField, StoredState } from "../io/state-file.js";
import type { Simulation } from "./simulation.js";
import { spectralParts } from "./stored-state.js";

export interface Slice {
  readonly name: string;
  readonly timeLevel: number;
  readonly level: number;
  readonly values: Float64Array;
  /** Whether the summary's state_hash covers it. */
  readonly isHashed: boolean;
}

export interface Snapshot<Slices extends Iterable<Slice> = readonly Slice[]> {
  readonly header: StateHeader;
  readonly fields: readonly StoredField[];
  readonly slices: Slices;
}

/** All ranks must go through the slices together. Each is right on rank 0, and lasts until the next. */
export function streamState(simulation: Simulation, kind: "initial" | "restart"): Snapshot<Iterable<Slice>> {
  const { fluid, leapfrog, whole, warnings, settings } = simulation;
  const { state, constants, keptOnGrid } = fluid.core;
  const { origin, steps, leaping } = leapfrog.clock;
  const header = {
    truncation: settings.res,
    origin,
    steps,
    stepLength: kind === "restart" ? leapfrog.scheme.step : 0,
    timeLevels: kind === "restart" && leaping ? 2 : 1,
    constants,
    warnings: kind === "restart" ? warnings : [],
  };
  const parts = spectralParts(fluid, header.timeLevels);
  function* slices(): Generator<Slice> {
    for (const { name, timeLevels } of parts) {
      for (const [timeLevel, field] of timeLevels.entries()) {
        for (let level = 0; level < field.count; level++)
          yield { name, timeLevel, level, values: whole.gather(field, level), isHashed: field.table === state.now };
      }
    }
    for (const [name, field] of Object.entries(keptOnGrid))
      yield { name, timeLevel: 0, level: 0, values: field.gather(), isHashed: true };
  }
  const fields: StoredField[] = [
    ...parts.map(({ name, kind, timeLevels }) => ({ name, kind, levels: timeLevels[0].count })),
    ...Object.keys(keptOnGrid).map((name): StoredField => ({ name, kind: "grid", levels: 1 })),
  ];
  return { header, fields, slices: slices() };
}

/** Of a model on one rank. */
export function snapshotOf(simulation: Simulation): Snapshot {
  const { header, fields, slices } = streamState(simulation, "restart");
  const copies = Array.from(slices, (slice) => ({ ...slice, values: Float64Array.from(slice.values) }));
  return { header: structuredClone(header), fields, slices: copies };
}

export function openSnapshot({ header, fields, slices }: Snapshot, path: string): StoredState {
  const find = (name: string, timeLevel = 0, level = 0): Float64Array | undefined =>
    slices.find((slice) => slice.name === name && slice.timeLevel === timeLevel && slice.level === level)?.values;
  return {
    ...structuredClone(header),
    path,
    levelsOf: (name) => fields.find((field) => field.name === name)?.levels ?? 0,
    coefficients: (name, timeLevel, level) => find(name, timeLevel, level) ?? badInput(`${path} has no ${name}.`),
    gridValues: find,
    meanSums: () => undefined,
    close() {},
  };
}
