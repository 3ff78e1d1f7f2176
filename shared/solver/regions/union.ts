import { errorAt } from "../../error.ts";
import type { Shape } from "./shape.ts";

export function readUnion(): Shape {
  throw errorAt("not_supported", "type", "union regions are not supported");
}
