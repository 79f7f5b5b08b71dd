// The names in ensemble.nc: those of the history, with the ending of each statistic.

import { derivedFields, type FieldCatalog, MAGNITUDE } from "../base/fields.js";

export const ENSEMBLE_PARTS = { mean: "_mean", spread: "_spread", rms: "_spread_rms", growth: "_growth" } as const;

export function withStatistics(fields: FieldCatalog): FieldCatalog {
  const { mean, spread } = ENSEMBLE_PARTS;
  return { ...derivedFields(fields, mean), ...derivedFields(fields, spread, MAGNITUDE), ...fields };
}
