// particles.nc: trajectories by the CF conventions, with one axis of time for all.

import type { Description } from "../base/fields.js";
import { type Medium, PLACE } from "../engine/medium.js";
import { type Sample, type SampledField, storedType } from "../engine/sample.js";
import type { JobSettings } from "../settings/job.js";

/** `placesNow` gives none but on rank 0. */
export function sampleOfParticles(
  medium: Medium,
  settings: JobSettings,
  count: number,
  placesNow: () => Float64Array,
): Sample {
  const [{ coordinates }, own] = [medium, medium.coordinates.map(({ name }): string => name)];
  const names = [...new Set(settings.particles?.variables)].filter((name) => !own.includes(name));
  const sampler = medium.sampler(names);
  const fieldOf = (
    name: string,
    { units, description, standardName }: Description,
    attributes: SampledField["attributes"],
  ): SampledField => ({
    name,
    about: { units, description, standardName },
    type: storedType(settings),
    dimensions: ["particle"],
    size: count,
    attributes,
  });
  const fields = [
    ...coordinates.map((about, n) => fieldOf(about.name, about, n === 2 ? { positive: "down" } : {})),
    ...names.map((name, n) => fieldOf(name, sampler.about[n], { coordinates: `time ${own.join(" ")}` })),
  ];
  const numbers = {
    name: "particle",
    type: "int",
    dimensions: ["particle"],
    attributes: { cf_role: "trajectory_id", long_name: "number of the particle" },
  } as const;
  return {
    title: settings.title,
    fields,
    attributes: { featureType: "trajectory" },
    grid: () => ({
      axes: [
        {
          dimensions: { particle: count },
          variables: [{ ...numbers, values: new Int32Array(count).map((_, n) => n + 1) }],
        },
      ],
    }),
    gather(take) {
      const [places, values] = [placesNow(), new Float64Array(count)];
      const readers = [
        ...coordinates.map((_, n) => (from: Float64Array, at: number) => medium.coordinatesOf(from, at)[n]),
        ...sampler.refresh(),
      ];
      for (const [n, read] of readers.entries()) {
        for (let particle = 0; particle < count; particle++) values[particle] = read(places, PLACE * particle);
        take(fields[n], values, 0);
      }
    },
  };
}
