import type { Fields } from "../../input.ts";
import { readOracle } from "./oracle.ts";
import { type RegionType, readShapeIn, typeIn } from "./region-type.ts";
import type { Shape, ShapeReading } from "./shape.ts";
import { tableWith } from "./table.ts";

const REGION_TYPES = tableWith(readOracle);

export function readRegionType(fields: Fields): RegionType {
  return typeIn(REGION_TYPES, fields);
}

export function readShape(region: unknown, reading: ShapeReading): Shape {
  return readShapeIn(REGION_TYPES, region, reading, readShape);
}
