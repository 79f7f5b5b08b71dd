import type { OutputComponent } from "./component.js";
import { fortranFiles } from "./fortran.js";
import { history } from "./history.js";
import { series } from "./series.js";
import { spectra } from "./spectra.js";
import { timeMeans } from "./time-means.js";
import { zonal } from "./zonal.js";

export const OUTPUTS = { history, zonal, timeMeans, spectra, series, fortranFiles };

export const ALL_OUTPUTS: readonly OutputComponent[] = Object.values(OUTPUTS);
