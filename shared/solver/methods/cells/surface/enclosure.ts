/** Boxes round runs of pieces, and where a box lies with respect to a region. */
import {
  BEND,
  BOX,
  C,
  chordBetween,
  coordinate,
  cross,
  dotAt,
  HALF,
  N,
  reachOf,
  SLACK,
  setUnit,
  THICK,
  U,
} from "./box.ts";
import { BUNDLE, type Outline } from "./outline.ts";

/** Only OUTSIDE has to be certain. */
export const OUTSIDE = 0;
const UNSURE = 1;
export const INSIDE = 2;

/** A point of the surface, and the normal there. */
const ground = new Float64Array(6);
const UP = 3;

/** The work of the last `placeOf`, which depends on how many pieces come near. */
export const placing: { work: number } = { work: 0 };

const part = new Float64Array(BOX);

/** Encloses `span` whole pieces, which are more than one. */
export function enclose(
  boxes: Float64Array,
  at: number,
  outline: Outline,
  first: number,
  span: number,
): void {
  const { vertices, starts, sags } = outline;
  const start = starts[first];
  const middle = starts[first + (span >> 1)];
  const end = starts[first + span - 1] + 3;
  // A whole ring has no chord, so its axis runs to the point half way round.
  const far = chordBetween(vertices, start, end) > outline.margin ? end : middle;
  outline.surfaceOver(vertices, middle, ground);
  for (let k = 0; k < 3; k++) boxes[at + U + k] = vertices[far + k] - vertices[start + k];
  cross(ground, UP, boxes, at + U, boxes, at + N);
  // With no level direction to go by, any will do.
  if (!(setUnit(boxes, at + N) > 0 && Math.abs(dotAt(boxes, at + N, ground, UP)) < 1e-15)) {
    const [, , , x, y, z] = ground;
    boxes.set(Math.abs(z) > 0.5 ? [0, z, -y] : [-y, x, 0], at + N);
    setUnit(boxes, at + N);
  }
  cross(boxes, at + N, ground, UP, boxes, at + U);
  let sag = 0;
  for (let piece = first; piece < first + span; piece++) if (sags[piece] > sag) sag = sags[piece];
  for (let k = 0; k < 3; k++) boxes[at + C + k] = vertices[start + k];
  boxes[at + SLACK] = 0;
  const x0 = vertices[start];
  const y0 = vertices[start + 1];
  const z0 = vertices[start + 2];
  for (let axis = 0; axis < (outline.curvature > 0 ? 3 : 2); axis++) {
    const axes = axis < 2 ? boxes : ground;
    const offset = axis < 2 ? at + U + 3 * axis : UP;
    const x = axes[offset];
    const y = axes[offset + 1];
    const z = axes[offset + 2];
    let least = 0;
    let most = 0;
    for (let p = start + 3; p <= end; p += 3) {
      const value = (vertices[p] - x0) * x + (vertices[p + 1] - y0) * y + (vertices[p + 2] - z0) * z;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    for (let k = 0; k < 3; k++) boxes[at + C + k] += (axes[offset + k] * (least + most)) / 2;
    boxes[at + HALF + axis] = (most - least) / 2 + sag;
  }
  boxes[at + BEND] = Infinity;
}

/** Whether a box, grown by `margin`, is clear of an outline's bounds. */
export function isClearOf(boxes: Float64Array, at: number, { bounds }: Outline, margin: number): boolean {
  for (let k = 0; k < 3; k++) {
    const reach =
      boxes[at + HALF] * Math.abs(boxes[at + U + k]) +
      boxes[at + THICK] * Math.abs(boxes[at + N + k]) +
      boxes[at + SLACK] +
      margin;
    if (boxes[at + C + k] + reach < bounds[k] || boxes[at + C + k] - reach > bounds[3 + k]) return true;
  }
  return false;
}

/** Whether an axis of box a leaves more than `gap` between the two rectangles. */
function separates(boxes: Float64Array, a: number, others: Float64Array, b: number, gap: number): boolean {
  for (let axis = U, extent = HALF; axis <= N; axis += N - U, extent++) {
    const reach =
      boxes[a + extent] +
      others[b + HALF] * Math.abs(dotAt(boxes, a + axis, others, b + U)) +
      others[b + THICK] * Math.abs(dotAt(boxes, a + axis, others, b + N));
    if (Math.abs(coordinate(boxes, a, axis, others, b + C)) > reach + gap) return true;
  }
  return false;
}

/** False only if part of a curved piece keeps more than `gap` from a box's rectangle. It is halved as far as needed. */
function mayMeet(
  boxes: Float64Array,
  at: number,
  gap: number,
  outline: Outline,
  piece: number,
  from: number,
  to: number,
): boolean {
  placing.work += 8 + outline.pointCost;
  outline.enclosePart(part, 0, piece, from, to);
  const apart = gap + part[SLACK];
  if (separates(boxes, at, part, 0, apart) || separates(part, 0, boxes, at, apart)) return false;
  if (Math.abs(coordinate(ground, -C, UP, part, C)) > reachOf(part, 0) + reachOf(boxes, at) + 2 * gap)
    return false;
  // Where the two cross at an angle, the length of the box blurs more than a thin part does.
  const blur = boxes[at + THICK] + gap + (boxes[at + HALF] * Math.abs(dotAt(boxes, at + U, part, N))) / 16;
  if (!(part[THICK] + part[SLACK] > 2 * blur)) return true;
  const middle = (from + to) / 2;
  return (
    mayMeet(boxes, at, gap, outline, piece, from, middle) ||
    mayMeet(boxes, at, gap, outline, piece, middle, to)
  );
}

/**
 * Where a box lies with respect to a solid. OUTSIDE holds by more than `margin`. The box stands over one patch of
 * the surface, and is within its clearance of it. If no piece comes that near, one point of the patch tells for all.
 */
export function placeOf(boxes: Float64Array, at: number, outline: Outline, margin: number): number {
  const { vertices, starts, sags } = outline;
  placing.work = 5 + outline.cost;
  outline.surfaceOver(boxes, at + C, ground);
  const gap = margin + (outline.clearanceOf?.(boxes, at) ?? 0);
  if (!(gap < Infinity)) return UNSURE;
  let mayCross = false;
  for (let piece = 0; piece < outline.solid; piece++) {
    const n0 = coordinate(boxes, at, N, vertices, starts[piece]);
    if (Math.abs(n0) > boxes[at + THICK] + gap + outline.radiusAt(piece)) {
      piece += BUNDLE - 1;
      continue;
    }
    placing.work++;
    const n1 = coordinate(boxes, at, N, vertices, starts[piece] + 3);
    const thick = boxes[at + THICK] + gap + sags[piece];
    if ((n0 > thick && n1 > thick) || (n0 < -thick && n1 < -thick)) continue;
    const u0 = coordinate(boxes, at, U, vertices, starts[piece]);
    const u1 = coordinate(boxes, at, U, vertices, starts[piece] + 3);
    const half = boxes[at + HALF] + gap + sags[piece];
    if ((u0 > half && u1 > half) || (u0 < -half && u1 < -half)) continue;
    if (Math.abs(u0 * (n1 - n0) - n0 * (u1 - u0)) > half * Math.abs(n1 - n0) + thick * Math.abs(u1 - u0))
      continue;
    if (sags[piece] > 0 && !mayMeet(boxes, at, gap, outline, piece, 0, 1)) continue;
    if (thick > margin) return UNSURE;
    // Neighbouring plots share edges, and a point on an edge is inside.
    const isAlong = Math.max(Math.abs(n0), Math.abs(n1)) <= margin / 4;
    if (isAlong && u0 * u1 <= 0 && Math.min(Math.abs(u0), Math.abs(u1)) >= half - 1.25 * margin)
      return INSIDE;
    mayCross = true;
  }
  return mayCross ? UNSURE : outline.contains(ground, 0) ? INSIDE : OUTSIDE;
}
