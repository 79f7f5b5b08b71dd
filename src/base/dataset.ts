export type Attributes = Readonly<Record<string, string | readonly number[] | undefined>>;

export interface DataVariable {
  readonly name: string;
  readonly type: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  /** The stored values, still packed, at the given indices of the leading dimensions. */
  read(...leading: number[]): Float64Array;
}

/** In a layout: the length of the record dimension. */
export const UNLIMITED = 0;

/** An open NetCDF file of any kind. */
export interface Dataset {
  readonly path: string;
  readonly attributes: Attributes;
  readonly dimensions: ReadonlyMap<string, number>;
  readonly variables: ReadonlyMap<string, DataVariable>;
  close(): void;
}

/** Closes the dataset when the task is done. */
export async function using<T>(dataset: Dataset, task: (dataset: Dataset) => T | Promise<T>): Promise<T> {
  try {
    return await task(dataset);
  } finally {
    dataset.close();
  }
}

export function textAttribute({ attributes }: { attributes: Attributes }, name: string): string | undefined {
  const value = attributes[name];
  return typeof value === "string" ? value : undefined;
}

export function numberAttribute({ attributes }: { attributes: Attributes }, name: string): number | undefined {
  const value = attributes[name];
  return typeof value === "object" ? value[0] : undefined;
}

/** NetCDF's own mark of a missing value, the same number as a single and as a double. */
export const FILL_VALUE = 9.969209968386869e36;
const DEFAULT_FILLS: Readonly<Record<string, number>> = { float: FILL_VALUE, double: FILL_VALUE };

/** The values that a variable stands for: scaled if packed, and NaN where missing. */
export function readUnpacked(variable: DataVariable, ...leading: number[]): Float64Array {
  const scale = numberAttribute(variable, "scale_factor") ?? 1;
  const offset = numberAttribute(variable, "add_offset") ?? 0;
  const fill = numberAttribute(variable, "_FillValue") ?? DEFAULT_FILLS[variable.type];
  const stated = numberAttribute(variable, "missing_value");
  const missing = variable.type === "float" && stated !== undefined ? Math.fround(stated) : stated;
  const values = variable.read(...leading);
  for (let i = 0; i < values.length; i++) {
    values[i] = values[i] === fill || values[i] === missing ? Number.NaN : values[i] * scale + offset;
  }
  return values;
}

const DAYS_IN: Readonly<Record<string, number>> = { second: 1 / 86400, minute: 1 / 1440, hour: 1 / 24, day: 1 };

/** The times of a dataset's records, in days from the date in their units. */
export function daysOf(dataset: Dataset, name = "time"): Float64Array | undefined {
  const unit = /^(second|minute|hour|day)s? since/.exec(
    textAttribute(dataset.variables.get("time") ?? dataset, "units") ?? "",
  )?.[1];
  return unit
    ? dataset.variables
        .get(name)
        ?.read()
        .map((time) => time * DAYS_IN[unit])
    : undefined;
}
