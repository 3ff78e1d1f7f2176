/** The types whose contours mean the same on the earth: their arcs and straight edges keep to one centre, or to none. */
import { readBall, readPointRegion } from "./ball.ts";
import { readPolygon } from "./polygon.ts";
import { readPolyline } from "./polyline.ts";
import { entry } from "./region-type.ts";
import { readSector } from "./sector.ts";
import { readSegment } from "./segment.ts";
import { readSphere } from "./sphere.ts";
import { readUnion } from "./union.ts";

export const EARTH_ENTRIES = {
  point: entry(readPointRegion, "at"),
  ball: entry(readBall, "center", "radius"),
  sphere: entry(readSphere, "center", "radius"),
  segment: entry(readSegment, "from", "to"),
  polyline: entry(readPolyline, "vertices"),
  polygon: entry(readPolygon, "vertices", "holes"),
  sector: entry(readSector, "center", "radius", "innerRadius", "from", "to"),
  union: entry(readUnion, "parts"),
};
