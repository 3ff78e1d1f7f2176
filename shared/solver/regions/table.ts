import type { Fields } from "../../input.ts";
import type { Region } from "../../schema/types.ts";
import { readBox } from "./box.ts";
import { readHull } from "./convex-polygon.ts";
import { EARTH_ENTRIES } from "./earth-table.ts";
import { readEllipsoid } from "./ellipsoid.ts";
import { readIntersection } from "./intersection.ts";
import { readOracle } from "./oracle.ts";
import { entry, type RegionType, readShapeIn, typeIn } from "./region-type.ts";
import type { Shape, ShapeReading } from "./shape.ts";

const REGION_TYPES: ReadonlyMap<unknown, RegionType> = new Map(
  Object.entries({
    ...EARTH_ENTRIES,
    box: entry(readBox, "min", "max"),
    hull: entry(readHull, "points"),
    ellipsoid: entry(readEllipsoid, "center", "axes"),
    intersection: entry(readIntersection, "balls", "halfspaces"),
    oracle: entry(readOracle, "closest", "innerRadius", "fatness"),
  } satisfies Record<Region["type"], RegionType>),
);

export function readRegionType(fields: Fields): RegionType {
  return typeIn(REGION_TYPES, fields);
}

export function readShape(region: unknown, reading: ShapeReading): Shape {
  return readShapeIn(REGION_TYPES, region, reading, readShape);
}
