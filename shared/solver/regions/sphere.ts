import { errorAt } from "../../error.ts";
import type { Shape } from "./shape.ts";

export function readSphere(): Shape {
  throw errorAt("not_supported", "type", "sphere regions are not supported");
}
