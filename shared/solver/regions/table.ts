import { errorAt } from "../../error.ts";
import { describe, expected, type Fields, readObject, refuseUnknownFields } from "../../input.ts";
import { suggestType } from "../../schema/suggestion.ts";
import type { Region } from "../../schema/types.ts";
import { chargeInput } from "../budget/meter.ts";
import { readBall, readPointRegion } from "./ball.ts";
import { readBox } from "./box.ts";
import { readHull } from "./convex-polygon.ts";
import { readEllipsoid } from "./ellipsoid.ts";
import { readIntersection } from "./intersection.ts";
import { readOracle } from "./oracle.ts";
import { readPolygon } from "./polygon.ts";
import { readPolyline } from "./polyline.ts";
import { readSector } from "./sector.ts";
import { readSegment } from "./segment.ts";
import type { Shape, ShapeReading } from "./shape.ts";
import { readSphere } from "./sphere.ts";
import { readUnion } from "./union.ts";

interface RegionType {
  readonly fields: readonly string[];
  /** Checks the fields. `readPart` reads a region within this one. */
  readonly read: (fields: Fields, reading: ShapeReading, readPart: typeof readShape) => Shape;
}

function entry(read: RegionType["read"], ...fields: string[]): RegionType {
  return { read, fields: ["type", ...fields, "name", "id"] };
}

const REGION_TYPES: ReadonlyMap<unknown, RegionType> = new Map(
  Object.entries({
    point: entry(readPointRegion, "at"),
    ball: entry(readBall, "center", "radius"),
    segment: entry(readSegment, "from", "to"),
    box: entry(readBox, "min", "max"),
    polygon: entry(readPolygon, "vertices", "holes"),
    hull: entry(readHull, "points"),
    ellipsoid: entry(readEllipsoid, "center", "axes"),
    intersection: entry(readIntersection, "balls", "halfspaces"),
    sphere: entry(readSphere, "center", "radius"),
    polyline: entry(readPolyline, "vertices"),
    sector: entry(readSector, "center", "radius", "innerRadius", "from", "to"),
    union: entry(readUnion, "parts"),
    oracle: entry(readOracle, "closest", "innerRadius", "fatness"),
  } satisfies Record<Region["type"], RegionType>),
);

/** Checks what regions have in common in every space: the type, the name and the names of the fields. */
export function readRegionType(fields: Fields): RegionType {
  const type = REGION_TYPES.get(fields.type);
  if (!type) {
    const types = [...REGION_TYPES.keys()] as string[];
    const message = `give one of ${types.join(", ")}; got ${describe(fields.type)}${suggestType(fields.type, types)}`;
    throw errorAt("invalid_input", "type", message);
  }
  refuseUnknownFields(fields, type.fields);
  if (fields.name !== undefined && typeof fields.name !== "string")
    throw expected("name", "text", fields.name);
  if (fields.id !== undefined && typeof fields.id !== "string" && !Number.isFinite(fields.id))
    throw expected("id", "text or a number", fields.id);
  return type;
}

export function readShape(region: unknown, reading: ShapeReading): Shape {
  const fields = readObject(region, "");
  const shape = readRegionType(fields).read(fields, reading, readShape);
  // A small shape takes several times as long to read as to search.
  const { cost } = shape;
  chargeInput(16 + cost + Math.min(3 * cost, 60), 800 + 100 * cost);
  return shape;
}
