/** A tour of length 0 needs no bound, and no bound could prove a tour that only comes close to it. */

import { MAX_DIMENSION } from "../../../input.ts";
import { charge } from "../../budget/meter.ts";
import { copyPoint, distance } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import { negligibleNear } from "../../regions/extent.ts";
import type { Shape } from "../../regions/shape.ts";

const candidate = new Float64Array(MAX_DIMENSION);
const nearest = new Float64Array(MAX_DIMENSION);

function holdsCandidate(shape: Shape, shareOfSize: number, d: number): boolean {
  charge(shape.cost);
  shape.closest(candidate, nearest);
  const away = distance(candidate, nearest, d);
  if (away === 0) return true;
  // The rough size settles most cases, and spares an intersection the search for its box.
  return (
    away <= negligibleNear(shape, shareOfSize, 4, d, true) && away <= negligibleNear(shape, shareOfSize, 4, d)
  );
}

/**
 * A tour that stays in one place, if every shape holds that place to within rounding and `shareOfSize`.
 * The place is a fixed end, or else the middle one of `points` after `sweeps` of projections on each shape.
 */
export function standStill(
  chain: Chain,
  points: Float64Array,
  shareOfSize: number,
  sweeps = 0,
): Float64Array | undefined {
  const { dimension: d, start, end, shapes } = chain;
  if (start && end && distance(start, end, d) > 0) return undefined;
  const fixed = start ?? end;
  copyPoint(fixed ?? points, fixed ? 0 : (shapes.length >> 1) * d, candidate, 0, d);
  for (let sweep = 0; !shapes.every((shape) => holdsCandidate(shape, shareOfSize, d)); sweep++) {
    if (fixed || sweep === sweeps) return undefined;
    for (const shape of shapes) {
      charge(shape.cost);
      shape.closest(candidate, candidate);
    }
  }
  const still = new Float64Array(shapes.length * d);
  for (let at = 0; at < still.length; at += d) copyPoint(candidate, 0, still, at, d);
  return still;
}
