import { errorAt } from "../../error.ts";
import type { Shape } from "./shape.ts";

export function readIntersection(): Shape {
  throw errorAt("not_supported", "type", "intersection regions are not supported");
}
