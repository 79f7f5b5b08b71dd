// The names in what bob modes writes, which other parts read.

export const MODE_FILES = { modes: "modes.nc", basic: "basic.nc" } as const;

/** Raise this, and keep reading the older ones, whenever the meaning of modes.nc changes. */
export const MODE_FORMAT = 1;

export const MODE_NAMES = {
  real: (field: string): string => `${field}_real`,
  imaginary: (field: string): string => `${field}_imag`,
  basic: (field: string): string => `${field}_basic`,
  coefficients: (variable: string): string => `${variable}_coefficients`,
} as const;
