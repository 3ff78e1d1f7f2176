import { errorAt } from "../../error.ts";
import type { Shape } from "./shape.ts";

export function readSector(): Shape {
  throw errorAt("not_supported", "type", "sector regions are not supported");
}
