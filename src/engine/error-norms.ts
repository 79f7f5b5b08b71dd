/** The normalised errors of Williamson et al. (1992), over all levels. */
export interface ErrorNorms {
  readonly l1: number;
  readonly l2: number;
  readonly max: number;
}
