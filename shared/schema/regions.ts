import * as z from "zod/mini";
import {
  between,
  coded,
  described,
  type Fields,
  fields,
  finite,
  list,
  named,
  optional,
  text,
} from "./blocks.ts";
import type { Area, JsonRegion, PartRegion } from "./types.ts";
import { MAX_MAGNITUDE } from "./untrusted.ts";

const measure = coded("out_of_range", between(-MAX_MAGNITUDE, MAX_MAGNITUDE, "give -1e50 to 1e50"));
export const radius = coded("negative_radius", between(0, MAX_MAGNITUDE, "give a radius of 0 to 1e50"));
const dimensions = "give 1 to 16 coordinates";

export const pointSchema = named(
  "Point",
  "1 to 16 coordinates, as many in every point of a problem. On the earth, [longitude, latitude].",
  coded("dimension_mismatch", list(measure).check(z.minLength(1, dimensions), z.maxLength(16, dimensions))),
);

const name = optional("A label for output and messages.", text);
const id = optional(
  "Your own key, carried to the outputs.",
  z.union([text, finite], "give text or a number"),
);

function region<const Type extends string, Shape extends z.core.$ZodShape>(
  type: Type,
  description: string,
  shape: Shape,
): Fields<{ type: z.ZodMiniLiteral<Type> } & Shape & { name: typeof name; id: typeof id }> {
  const title = `${type[0].toUpperCase()}${type.slice(1)}Region`;
  return named(title, description, fields({ type: z.literal(type), ...shape, name, id }));
}

function anyOf<const Options extends readonly [z.ZodMiniObject, ...z.ZodMiniObject[]]>(
  options: Options,
): z.ZodMiniDiscriminatedUnion<Options, "type"> {
  const types = options.map(({ shape }) => (shape.type as z.ZodMiniLiteral).def.values[0]);
  return z.discriminatedUnion("type", options, `give a type, one of ${types.join(", ")}`);
}

const centerAndRadius = { center: pointSchema, radius };
const ring = list(pointSchema, 3);
const ball = region("ball", "A solid ball; a disk in the plane.", centerAndRadius);
const box = region("box", "An axis-aligned box.", { min: pointSchema, max: pointSchema });
const polygon = region(
  "polygon",
  "A solid polygon in the plane or on the earth, in either winding, convex or not.",
  {
    vertices: ring,
    holes: z.optional(list(ring)),
  },
);
const hull = region("hull", "The convex hull of its points.", { points: list(pointSchema, 1) });

const PARTS = [
  region("point", "One point.", { at: pointSchema }),
  ball,
  region("segment", "A line segment.", { from: pointSchema, to: pointSchema }),
  box,
  polygon,
  hull,
  region("ellipsoid", "The points center + Σ uₖ·axes[k] with ‖u‖ ≤ 1.", {
    center: pointSchema,
    axes: list(pointSchema),
  }),
  region("intersection", "The points in every ball and half-space. Bounded and not empty.", {
    balls: z.optional(list(fields(centerAndRadius))),
    halfspaces: optional(
      "Each is normal·x ≤ offset.",
      list(fields({ normal: pointSchema, offset: measure })),
    ),
  }),
  region("sphere", "The surface of a ball alone; a circle in the plane.", centerAndRadius),
  region("polyline", "The line through its vertices.", { vertices: list(pointSchema, 2) }),
  region("sector", "A solid sector in the plane or on the earth.", {
    ...centerAndRadius,
    innerRadius: z.optional(radius),
    from: described("The first bearing, in degrees clockwise from north (+y).", measure),
    to: described("The last bearing, reached clockwise from the first.", measure),
  }),
] as const;

const partSchema = named("PartRegion", "Any region but a union.", z.toZod<PartRegion>()(anyOf(PARTS)));

export const regionSchema = named(
  "Region",
  "A set that the path must visit.",
  z.toZod<JsonRegion>()(
    anyOf([...PARTS, region("union", "Any one of its parts.", { parts: list(partSchema, 1) })]),
  ),
);

const AREA_PARTS = [polygon, ball, box, hull] as const;

export const areaSchema = named(
  "Area",
  "An obstacle or a fence: a polygon, a ball, a box, a hull or a union of them.",
  z.toZod<Area>()(
    anyOf([...AREA_PARTS, fields({ type: z.literal("union"), parts: list(anyOf(AREA_PARTS), 1), name, id })]),
  ),
);
