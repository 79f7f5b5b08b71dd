// The forcings and the tracers of the settings, as a module would give them.

import { DAY } from "../../base/clock.js";
import { cos, exp } from "../../base/math.js";
import { DEGREE, greatCircle } from "../../grid/grid.js";
import { isPlaneShape } from "../mesh/geometry.js";
import { levelCount, type Settings } from "../settings/common.js";
import type { Domain } from "../settings/domain.js";
import { coordinatesOf } from "./cursor.js";
import type { Field, Forcing, InitialState } from "./experiment.js";

type Tracer = Settings["tracers"][string];

function cornerOf({ shape, west = 0, south = 0 }: Domain): number[] {
  return isPlaneShape(shape) ? [0, 0] : [west, south];
}

/** From 0 at the southern edge to 1 at the northern. */
function northward(domain: Domain): Field {
  return (point) => (coordinatesOf(point)[1] - cornerOf(domain)[1]) / domain.size[1];
}

/** It falls from 1 to 1/e at that distance, the short way round. By default it lies in the middle. */
export function gaussian(domain: Domain, width: number, ...centre: (number | undefined)[]): Field {
  const { shape, size } = domain;
  const [x, y] = cornerOf(domain).map((edge, axis) => centre[axis] ?? edge + size[axis] / 2);
  if (!isPlaneShape(shape))
    return ({ lon, lat }) => exp(-((greatCircle(lon, lat, x * DEGREE, y * DEGREE) / DEGREE / width) ** 2));
  const near = (gap: number, period: number, wraps: boolean): number =>
    (wraps ? gap - period * Math.round(gap / period) : gap) / width;
  return (point) =>
    exp(
      -(near(point.x - x, size[0], shape === "channel" || shape === "periodic") ** 2) -
        near(point.y - y, size[1], shape === "periodic") ** 2,
    );
}

/** Nothing where the tracer has no shape of its own. */
export function tracerShape({ shape, value, width, x, y, lon, lat }: Tracer, domain: Domain): Field | undefined {
  const blob = gaussian(
    domain,
    width ?? Math.min(...domain.size) / 8,
    ...(isPlaneShape(domain.shape) ? [x, y] : [lon, lat]),
  );
  const share = northward(domain);
  const shapes: Record<string, Field> = { constant: () => 1, blob, latitude: (point) => 2 * share(point) - 1 };
  return shape && ((point) => value * shapes[shape](point));
}

/** From 0 to 1, in the top layer. */
export function sourceRegion(tracer: Tracer, domain: Domain): Field {
  const { source_width: width, source_x: x, source_y: y, source_lon: lon, source_lat: lat } = tracer;
  const patch = width ? gaussian(domain, width, ...(isPlaneShape(domain.shape) ? [x, y] : [lon, lat])) : () => 1;
  return (point) => (point.level === 0 ? patch(point) : 0);
}

export function builtInForcings(settings: Settings, { eta }: InitialState): Forcing[] {
  const { wind, drag, bottom_drag: bottom, relaxation } = settings.forcing;
  const [share, lowest] = [northward(settings.domain), levelCount(settings) - 1];
  const forcings: (Forcing | false | undefined)[] = [
    wind?.enabled && {
      zonal: true,
      stressU: (point) => wind.stress * (wind.gyres ? -cos(wind.gyres * Math.PI * share(point)) : 1),
    },
    drag?.enabled && { zonal: true, drag: () => 1 / (drag.days * DAY) },
    bottom?.enabled && { zonal: true, drag: ({ level }) => (level === lowest ? 1 / (bottom.days * DAY) : 0) },
    relaxation?.enabled && {
      steady: true,
      rate: () => 1 / (relaxation.days * DAY),
      target: (point) => eta?.({ ...point, time: 0 }) ?? 0,
    },
  ];
  return forcings.filter((forcing) => !!forcing);
}
