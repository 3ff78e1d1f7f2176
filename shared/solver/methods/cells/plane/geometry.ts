/** The plane z = 0, where ‖q − p‖ ≥ z·(q − p) for any z of length at most 1. */
import { chordBetween } from "../surface/box.ts";
import type { Geometry } from "../surface/geometry.ts";

export const PLANE: Geometry = {
  leastCurvature: 0,
  long: Infinity,
  excess: () => 0,
  level: () => {},
  lowestWithin: () => Infinity,

  minorant(points, a, b, _from, _to, out) {
    const length = chordBetween(points, a, b);
    for (let k = 0; k < 3; k++) out[k] = out[3 + k] = (points[b + k] - points[a + k]) / length;
    return length;
  },
};
