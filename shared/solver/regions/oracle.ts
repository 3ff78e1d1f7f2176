import { errorAt } from "../../error.ts";
import type { Shape } from "./shape.ts";

export function readOracle(): Shape {
  throw errorAt("not_supported", "type", "oracle regions are not supported");
}
