import { errorAt } from "../../error.ts";
import { type Fields, type Reading, readPoints, requirePlane } from "../input.ts";
import { asConvex } from "./convex-polygon.ts";
import type { Shape } from "./shape.ts";

export function readPolygon(fields: Fields, reading: Reading): Shape {
  const outline = readPoints(fields.vertices, "vertices", 3, reading);
  requirePlane("polygon", reading);
  const convex = fields.holes === undefined ? asConvex(outline) : undefined;
  if (convex) return convex;
  throw errorAt("not_supported", "", "a polygon that is not convex is not supported");
}
