// What other parts need to read the files of bob sensitivity and bob singular-vectors.

export const STUDY_FILES = { sensitivity: "sensitivity.nc", vectors: "vectors.nc" } as const;

/** Raise this, and keep reading the older ones, whenever the meaning of vectors.nc changes. */
export const VECTOR_FORMAT = 1;

/** The dimension of vectors.nc that counts them, and the variable with the growth of each. */
export const VECTOR_NAMES = { vector: "vector", amplification: "amplification" } as const;
