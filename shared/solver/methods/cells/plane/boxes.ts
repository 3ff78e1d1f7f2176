/** Boxes round the pieces of a plane outline, and where a box lies with respect to it. */
import { BEND, C, FROM, HALF, N, SLACK, THICK, TO, U } from "../surface/box.ts";
import { INSIDE, OUTSIDE, UNSURE } from "../surface/geometry.ts";
import { inAxes, isBeyond } from "./arc.ts";
import type { Pieces } from "./pieces.ts";

const X = C;
const Y = C + 1;
const UX = U;
const UY = U + 1;

const point = new Float64Array(6);

/** Lays a box flat, along a vector. Returns that vector's length. */
function setAxis(boxes: Float64Array, at: number, dx: number, dy: number): number {
  const length = Math.sqrt(dx * dx + dy * dy);
  boxes[at + UX] = boxes[at + N + 1] = length > 0 ? dx / length : 1;
  boxes[at + UY] = length > 0 ? dy / length : 0;
  boxes[at + N] = -boxes[at + UY];
  boxes[at + C + 2] = boxes[at + U + 2] = boxes[at + N + 2] = boxes[at + SLACK] = 0;
  return length;
}

/** Encloses one piece between the shares `from` and `to`. */
export function enclosePart(
  boxes: Float64Array,
  at: number,
  outline: Pieces,
  piece: number,
  from: number,
  to: number,
): void {
  const arc = outline.arcAt(piece);
  const middle = (from + to) / 2;
  let bend = 0;
  boxes[at + FROM] = from;
  boxes[at + TO] = to;
  if (arc) {
    // The chord is parallel to the tangent at the middle, and the sagitta to the radius r there.
    const angle = Math.abs(arc.sweep * (to - from)) / 2;
    const cos = Math.cos(arc.from + middle * arc.sweep);
    const sin = Math.sin(arc.from + middle * arc.sweep);
    const rx = arc.ax * cos + arc.bx * sin;
    const ry = arc.ay * cos + arc.by * sin;
    const turn = Math.sign(arc.sweep);
    const speed = setAxis(
      boxes,
      at,
      turn * (arc.bx * cos - arc.ax * sin),
      turn * (arc.by * cos - arc.ay * sin),
    );
    const along = Math.abs(rx * boxes[at + UX] + ry * boxes[at + UY]);
    const across = Math.abs(ry * boxes[at + UX] - rx * boxes[at + UY]);
    // Each of these is no less than the sine or the half versine that it stands for.
    const sine = angle * (1 - (angle * angle) / 6.2);
    const sag = (sine * sine) / (2 + 2 * Math.sqrt(1 - sine * sine));
    boxes[at + X] = arc.x + rx * (1 - sag);
    boxes[at + Y] = arc.y + ry * (1 - sag);
    boxes[at + HALF] = speed * sine + along * sag;
    boxes[at + THICK] = across * sag;
    bend = (across * sine) / Math.max(0, speed * (1 - 2 * sag) - along * sine);
  } else {
    const { ends } = outline;
    const dx = ends[4 * piece + 2] - ends[4 * piece];
    const dy = ends[4 * piece + 3] - ends[4 * piece + 1];
    const length = setAxis(boxes, at, dx, dy);
    boxes[at + X] = ends[4 * piece] + middle * dx;
    boxes[at + Y] = ends[4 * piece + 1] + middle * dy;
    boxes[at + HALF] = (length * (to - from)) / 2;
    boxes[at + THICK] = 0;
  }
  boxes[at + BEND] = piece < outline.solid && boxes[at + HALF] > 0 ? bend : Infinity;
}

/** Encloses `count` whole pieces. */
export function encloseRun(
  boxes: Float64Array,
  at: number,
  outline: Pieces,
  first: number,
  count: number,
): void {
  const { ends } = outline;
  const x = ends[4 * first];
  const y = ends[4 * first + 1];
  const last = 4 * (first + count) - 2;
  // A whole ring has no chord, so its axis runs to the point half way round.
  if (setAxis(boxes, at, ends[last] - x, ends[last + 1] - y) === 0) {
    const half = 4 * (first + (count >> 1));
    setAxis(boxes, at, ends[half] - x, ends[half + 1] - y);
  }
  const ux = boxes[at + UX];
  const uy = boxes[at + UY];
  let back = 0;
  let ahead = 0;
  let right = 0;
  let left = 0;
  for (let piece = first; piece < first + count; piece++) {
    const isArc = outline.arcAt(piece) !== undefined;
    const from = 4 * piece;
    if (isArc) {
      outline.pointAt(piece, 0.5, point, 0);
      point[0] -= (ends[from] + ends[from + 2]) / 2;
      point[1] -= (ends[from + 1] + ends[from + 3]) / 2;
    }
    // An arc lies between its chord and the chord moved by the sagitta.
    for (let k = 0; k < (isArc ? 8 : 4); k += 2) {
      const dx = ends[from + (k & 2)] - x + (k < 4 ? 0 : point[0]);
      const dy = ends[from + (k & 2) + 1] - y + (k < 4 ? 0 : point[1]);
      const along = dx * ux + dy * uy;
      const across = dy * ux - dx * uy;
      if (along < back) back = along;
      if (along > ahead) ahead = along;
      if (across < right) right = across;
      if (across > left) left = across;
    }
  }
  boxes[at + X] = x + (ux * (back + ahead) - uy * (right + left)) / 2;
  boxes[at + Y] = y + (uy * (back + ahead) + ux * (right + left)) / 2;
  boxes[at + HALF] = (ahead - back) / 2;
  boxes[at + THICK] = (left - right) / 2;
  boxes[at + BEND] = Infinity;
}

/** Where a box lies with respect to an outline's solid. OUTSIDE is certain, by more than `margin`. */
export function placeOf(boxes: Float64Array, at: number, outline: Pieces, margin: number): number {
  const { ends } = outline;
  const x = boxes[at + X];
  const y = boxes[at + Y];
  const ux = boxes[at + UX];
  const uy = boxes[at + UY];
  const half = boxes[at + HALF] + margin;
  const thick = boxes[at + THICK] + margin;
  let mayCross = false;
  for (let piece = 0, from = 0; piece < outline.solid; piece++, from += 4) {
    const arc = outline.arcAt(piece);
    if (arc) {
      if (isBeyond(arc, x, y, half + thick)) continue;
      inAxes(arc, x - arc.x, y - arc.y, point, 0);
      inAxes(arc, half * ux, half * uy, point, 2);
      inAxes(arc, -thick * uy, thick * ux, point, 4);
      if (mayMeetUnitArc(arc.from + arc.sweep / 2, arc.sweep)) return UNSURE;
      continue;
    }
    const n0 = (ends[from + 1] - y) * ux - (ends[from] - x) * uy;
    const n1 = (ends[from + 3] - y) * ux - (ends[from + 2] - x) * uy;
    if ((n0 > thick && n1 > thick) || (n0 < -thick && n1 < -thick)) continue;
    const u0 = (ends[from] - x) * ux + (ends[from + 1] - y) * uy;
    const u1 = (ends[from + 2] - x) * ux + (ends[from + 3] - y) * uy;
    if ((u0 > half && u1 > half) || (u0 < -half && u1 < -half)) continue;
    const reach = half * Math.abs(n1 - n0) + thick * Math.abs(u1 - u0);
    if (Math.abs(u0 * (n1 - n0) - n0 * (u1 - u0)) > reach) continue;
    if (thick > margin) return UNSURE;
    // Neighbouring plots share edges, and a point on an edge is inside.
    const isAlong = Math.max(Math.abs(n0), Math.abs(n1)) <= margin / 4;
    if (isAlong && u0 * u1 <= 0 && Math.min(Math.abs(u0), Math.abs(u1)) >= half - 1.25 * margin)
      return INSIDE;
    mayCross = true;
  }
  return mayCross ? UNSURE : outline.windsRound(x, y) ? INSIDE : OUTSIDE;
}

/** The same for an arc of the unit circle and the parallelogram c ± a ± b whose vectors are in `point`. */
function mayMeetUnitArc(middle: number, sweep: number): boolean {
  const cx = point[0];
  const cy = point[1];
  const ax = point[2];
  const ay = point[3];
  // In the axes of a very flat ellipse the box is very skew, and only these two tests are sharp.
  if (Math.abs(cx) - Math.abs(ax) - Math.abs(point[4]) > 1) return false;
  if (Math.abs(cy) - Math.abs(ay) - Math.abs(point[5]) > 1) return false;
  const squared = ax * ax + ay * ay;
  const along = cx * ax + cy * ay;
  const share = Math.max(-1, Math.min(1, -along / squared));
  const width = Math.sqrt(point[4] ** 2 + point[5] ** 2);
  if (Math.sqrt((cx + share * ax) ** 2 + (cy + share * ay) ** 2) - width > 1) return false;
  if (Math.sqrt(cx * cx + cy * cy + 2 * Math.abs(along) + squared) + width < 1) return false;
  const cos = Math.cos(middle);
  const sin = Math.sin(middle);
  return !(cx * cos + cy * sin + Math.abs(ax * cos + ay * sin) + width < Math.cos(sweep / 2));
}
