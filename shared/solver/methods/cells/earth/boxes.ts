/**
 * Boxes round curves on the earth. At unit speed a curve has x″ = κ·right − (up to 1/r)·up, with r the least
 * radius of curvature. So within h of a point it keeps within κh²/2 to the right of the tangent there. Its slack
 * is h²/2r for the fall of the surface, and κh³/6r because `right` tilts with the surface.
 */
import type { Curve } from "../../../spaces/earth/curves.ts";
import { combine, cross, type Earth, inner, unit, writeXyz, xyzAt } from "../../../spaces/earth/surface.ts";
import { BEND, C, coordinate, dotAt, FROM, HALF, N, SLACK, THICK, TO, U } from "../surface/box.ts";
import { chordBetween } from "../surface/geometry.ts";

const placed = new Float64Array(9);

/** The curve turns by at most a quarter turn. */
export function enclosePart(
  boxes: Float64Array,
  at: number,
  earth: Earth,
  curve: Curve,
  from: number,
  to: number,
): void {
  curve.place((from + to) / 2, placed);
  const half = (curve.speed * (to - from)) / 2;
  const thick = (curve.curvature * half * half) / 4;
  for (let k = 0; k < 3; k++) {
    boxes[at + C + k] = placed[k] + thick * placed[6 + k];
    boxes[at + U + k] = placed[3 + k];
    boxes[at + N + k] = -placed[6 + k];
  }
  boxes[at + HALF] = half;
  boxes[at + THICK] = thick;
  boxes[at + SLACK] = (half * (half / 2 + (2 * thick) / 3)) / earth.tightest;
  boxes[at + BEND] = Infinity;
  boxes[at + FROM] = from;
  boxes[at + TO] = to;
}

/** Encloses the chords between the points of `ends` from offset `first` up to `end`, and all within `sag` of them. */
export function encloseChords(
  boxes: Float64Array,
  at: number,
  earth: Earth,
  ends: Float64Array,
  first: number,
  end: number,
  sag: number,
): void {
  const start = xyzAt(ends, first);
  const middle = xyzAt(ends, first + 3 * Math.floor((end - first) / 6));
  // A whole ring has no chord, so its axis runs to the point half way round.
  const far = chordBetween(ends, first, end - 3) > 1e-6 ? xyzAt(ends, end - 3) : middle;
  const up = earth.upAt(middle);
  let n = unit(cross(up, combine(1, far, -1, start)));
  if (!(inner(n, n) > 0.5 && Math.abs(inner(n, up)) < 1e-15))
    n = unit(cross(up, { x: up.y, y: -up.z - up.x, z: up.y }));
  const u = cross(n, up);
  let center = start;
  const reaches = [u, n, up].map((axis) => {
    let least = 0;
    let most = 0;
    for (let p = first; p < end; p += 3) {
      const value =
        (ends[p] - start.x) * axis.x + (ends[p + 1] - start.y) * axis.y + (ends[p + 2] - start.z) * axis.z;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    center = combine(1, center, (least + most) / 2, axis);
    return (most - least) / 2;
  });
  writeXyz(center, boxes, at + C);
  writeXyz(u, boxes, at + U);
  writeXyz(n, boxes, at + N);
  boxes[at + HALF] = reaches[0];
  boxes[at + THICK] = reaches[1];
  boxes[at + SLACK] = reaches[2] + sag;
  boxes[at + BEND] = Infinity;
}

/** Whether an axis of box a leaves more than `gap` between the two rectangles. */
export function separates(
  boxes: Float64Array,
  a: number,
  others: Float64Array,
  b: number,
  gap: number,
): boolean {
  for (let axis = U, extent = HALF; axis <= N; axis += N - U, extent += THICK - HALF) {
    const reach =
      boxes[a + extent] +
      others[b + HALF] * Math.abs(dotAt(boxes, a + axis, others, b + U)) +
      others[b + THICK] * Math.abs(dotAt(boxes, a + axis, others, b + N));
    if (Math.abs(coordinate(boxes, a, axis, others, b + C)) > reach + gap) return true;
  }
  return false;
}
