import { tabulate } from "../src/base/arrays.js";
import { NetcdfWriter } from "../src/io/netcdf/writer.js";

const RADIANS = Math.PI / 180;

/** A file on a 5° grid. `fields` are name: [(lon, lat, pressure, day) => value, units]. */
export function gridFile(path, fields, { levels, days } = {}) {
  const axes = [
    days && ["time", days, "days since 1990-01-01"],
    levels && ["plev", levels, "Pa"],
    ["lat", tabulate(37, (j) => 90 - 5 * j), "degrees_north"],
    ["lon", tabulate(72, (i) => 5 * i), "degrees_east"],
  ].filter(Boolean);
  const points = axes.reduce(
    (sofar, [name, values]) => sofar.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
  const variable = (name, dimensions, units, values) => ({
    name,
    type: "double",
    dimensions,
    attributes: { units },
    values,
  });
  NetcdfWriter.create(path, {
    dimensions: Object.fromEntries(axes.map(([name, values]) => [name, values.length])),
    attributes: {},
    variables: [
      ...axes.map(([name, values, units]) => variable(name, [name], units, values)),
      ...Object.entries(fields).map(([name, [value, units]]) =>
        variable(
          name,
          axes.map(([axis]) => axis),
          units,
          points.map(({ lon, lat, plev, time }) => value(lon * RADIANS, lat * RADIANS, plev, time)),
        ),
      ),
    ],
  }).close();
  return path;
}
