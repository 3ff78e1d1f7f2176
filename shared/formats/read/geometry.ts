import type { Point } from "../../schema/types.ts";

/** A shape as a map gives it, before it is checked. */
export interface Geometry {
  readonly kind: "point" | "line" | "polygon";
  /** One list of positions, or a polygon's outline and holes. Any may be too short, or empty. */
  readonly lines: Point[][];
}
