// What other parts need to read the files of bob modes.

import type { Dataset } from "../base/dataset.js";
import { badInput } from "../base/errors.js";

export const MODE_FILES = { modes: "modes.nc", basic: "basic.nc" } as const;

/** Raise this, and keep reading the older ones, whenever the meaning of modes.nc changes. */
export const MODE_FORMAT = 1;

export const MODE_NAMES = {
  real: (field: string): string => `${field}_real`,
  imaginary: (field: string): string => `${field}_imag`,
  basic: (field: string): string => `${field}_basic`,
  coefficients: (variable: string): string => `${variable}_coefficients`,
} as const;

export function modeColumn(file: Dataset, name: string): Float64Array {
  return file.variables.get(name)?.read() ?? badInput(`${file.path} is not a file of bob modes: it has no ${name}.`);
}
