/**
 * The shape of a cell: a thin rectangle round a stretch of boundary. Each point of the stretch has coordinates
 * (s, t) in the rectangle, and lies within the slack of c + s·u + t·n. A box is `BOX` numbers of a shared array,
 * and is known by the offset of its first.
 */

/** The centre c, the unit vector u along the boundary, and the unit vector n to its left. Three numbers each. */
export const C = 0;
export const U = 3;
export const N = 6;
/** The greatest |s| and |t|. */
export const HALF = 9;
export const THICK = 10;
/** 0 in the plane. */
export const SLACK = 11;
/** The tangent of the widest angle between u and the edge of a solid. Infinite if no side is known to be the outside. */
export const BEND = 12;
/** The shares of its piece between which the cell lies, if it has only one piece. */
export const FROM = 13;
export const TO = 14;
/** Where its two affine bounds begin: on the way from the source, and on the way to the sink. */
export const BEHIND = 15;
export const AHEAD = 19;
export const BOX = 23;

/** The inner product of the vectors that begin at `a[aAt]` and `b[bAt]`. */
export function dotAt(a: Float64Array, aAt: number, b: Float64Array, bAt: number): number {
  return a[aAt] * b[bAt] + a[aAt + 1] * b[bAt + 1] + a[aAt + 2] * b[bAt + 2];
}

export function chordBetween(points: Float64Array, a: number, b: number, others = points): number {
  const dx = others[b] - points[a];
  const dy = others[b + 1] - points[a + 1];
  const dz = others[b + 2] - points[a + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Writes a × b, which must not overlap them. */
export function cross(
  a: Float64Array,
  aAt: number,
  b: Float64Array,
  bAt: number,
  out: Float64Array,
  at: number,
): void {
  out[at] = a[aAt + 1] * b[bAt + 2] - a[aAt + 2] * b[bAt + 1];
  out[at + 1] = a[aAt + 2] * b[bAt] - a[aAt] * b[bAt + 2];
  out[at + 2] = a[aAt] * b[bAt + 1] - a[aAt + 1] * b[bAt];
}

/** Scales a vector to length 1, unless it is 0. Returns its old length. */
export function setUnit(vector: Float64Array, at: number): number {
  const length = Math.sqrt(dotAt(vector, at, vector, at));
  for (let k = at; k < at + 3 && length > 0; k++) vector[k] /= length;
  return length;
}

/** The coordinate of a point along one axis of a box, U or N. */
export function coordinate(
  boxes: Float64Array,
  at: number,
  axis: number,
  points: Float64Array,
  p: number,
): number {
  return (
    (points[p] - boxes[at + C]) * boxes[at + axis] +
    (points[p + 1] - boxes[at + C + 1]) * boxes[at + axis + 1] +
    (points[p + 2] - boxes[at + C + 2]) * boxes[at + axis + 2]
  );
}

/** No point of the cell is further from its centre. */
export function reachOf(boxes: Float64Array, at: number): number {
  return boxes[at + HALF] + boxes[at + THICK] + boxes[at + SLACK];
}

/**
 * Whether every leg from a would reach b from inside b's solid, and so cannot be the way in. The legs lie in the
 * cone t > bend·|s| about their end. The boundary stays out of that cone, with the solid on its left.
 */
export function comesFromBehind(boxes: Float64Array, a: number, b: number, margin: number): boolean {
  const bend = boxes[b + BEND];
  if (bend === Infinity) return false;
  const sine = Math.abs(dotAt(boxes, a + U, boxes, b + N));
  const depth =
    coordinate(boxes, b, N, boxes, a + C) - boxes[a + HALF] * sine - boxes[a + THICK] - boxes[b + THICK];
  const aside =
    Math.abs(coordinate(boxes, b, U, boxes, a + C)) + boxes[a + HALF] + boxes[a + THICK] + boxes[b + HALF];
  return depth > bend * aside + margin;
}
