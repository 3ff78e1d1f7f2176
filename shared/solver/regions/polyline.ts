import { errorAt } from "../../error.ts";
import type { Shape } from "./shape.ts";

export function readPolyline(): Shape {
  throw errorAt("not_supported", "type", "polyline regions are not supported");
}
