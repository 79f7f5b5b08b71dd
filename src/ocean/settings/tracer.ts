import type { Kinds } from "../../settings/kinds.js";
import { IN_METRES, idleWhen, PHYSICS, type Traits } from "../../settings/traits.js";
import { isPlaneShape } from "../mesh/geometry.js";

const REGIONS = {
  blob: (beside: (name: string) => unknown) =>
    beside("shape") !== "blob" &&
    'only a blob has a place and a width. Give the tracer shape = "blob", or leave it out.',
  source: (beside: (name: string) => unknown) =>
    !beside("source") && !beside("age")
      ? "the tracer has no source and is no age. Give it one, or leave it out."
      : !beside("source_width") && "only a region with a width has a place. Give source_width, or leave it out.",
};

/** `onPlane` is for a coordinate, which only one kind of domain has. */
function placing(region: keyof typeof REGIONS, onPlane?: boolean): Traits {
  const { idle } = idleWhen(({ beside, value }) =>
    onPlane === !isPlaneShape(value("domain.shape"))
      ? `a place in this domain has ${onPlane ? "lon and lat" : "x and y"}. Give those.`
      : REGIONS[region](beside),
  );
  return { idle, ...(onPlane !== false && IN_METRES), ...(region === "source" && PHYSICS) };
}

export const tracerSection = ({ section, oneOf, number, longitude, latitude, positive, boolean, days }: Kinds) =>
  section({
    shape: oneOf(["constant", "blob", "latitude"])
      .optional()
      .describe("latitude rises evenly from −value in the south to value in the north"),
    value: number.default(1),
    x: number
      .optional()
      .describe("the place of an ocean's blob on a plane, m; by default the middle")
      .meta(placing("blob", true)),
    y: number.optional().describe("the same along y").meta(placing("blob", true)),
    lon: longitude.optional().describe("by default the middle").meta(placing("blob", false)),
    lat: latitude.optional().describe("by default the middle").meta(placing("blob", false)),
    width: positive
      .optional()
      .describe("metres on a plane, and by default an eighth of the domain")
      .meta(placing("blob")),
    positive: boolean
      .optional()
      .meta(idleWhen(() => "ocean.limiter keeps an ocean's tracers in their bounds. Leave it out."))
      .meta(PHYSICS),
    source: number
      .optional()
      .meta(idleWhen(({ beside }) => !!beside("age") && "an age is held at zero in its source region. Leave it out."))
      .meta(PHYSICS),
    decay_days: days.optional().meta(PHYSICS),
    age: boolean.optional().describe("that region is in the top layer").meta(PHYSICS),
    source_width: positive.optional().describe("metres on a plane").meta(placing("source")),
    source_x: number
      .optional()
      .describe("its place on a plane, m; by default the middle")
      .meta(placing("source", true)),
    source_y: number.optional().describe("the same along y").meta(placing("source", true)),
    source_lon: longitude.optional().describe("by default the middle").meta(placing("source", false)),
    source_lat: latitude.optional().describe("by default the middle").meta(placing("source", false)),
  });
