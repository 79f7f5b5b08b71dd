import { type PerLatitude, points, type Row } from "../../kernels/language.js";
import { atLatitudes } from "../../kernels/rows.kernel.js";

export function holdSurface(
  warming: Row,
  temp: Row,
  mean: number,
  contrast: number,
  sine: PerLatitude,
  step: number,
): void {
  const target = mean + contrast * (1 / 3 - atLatitudes(sine) * atLatitudes(sine));
  for (const i of points(temp)) warming[i] += (target - temp[i]) * (1 / step);
}
