/** Arcs of ellipses, each of at most a quarter turn. */
import type { Arc } from "../../../regions/boundary.ts";

/** Writes the vector (x, y) in the arc's axes, in which its ellipse is the unit circle. */
export function inAxes({ ax, ay, bx, by }: Arc, x: number, y: number, out: Float64Array, at: number): void {
  const area = ax * by - ay * bx;
  out[at] = (x * by - y * bx) / area;
  out[at + 1] = (y * ax - x * ay) / area;
}

/** Whether a point is plainly more than `reach` outside the arc's ellipse. */
export function isBeyond(
  { x, y, ax, ay, bx, by }: Arc,
  pointX: number,
  pointY: number,
  reach: number,
): boolean {
  return (
    Math.abs(pointX - x) > Math.abs(ax) + Math.abs(bx) + reach ||
    Math.abs(pointY - y) > Math.abs(ay) + Math.abs(by) + reach
  );
}

const local = new Float64Array(4);

/** The least share s ≥ 0 of the step from (x, y) at which it meets an arc, or Infinity. */
export function meeting(arc: Arc, x: number, y: number, dx: number, dy: number): number {
  inAxes(arc, x - arc.x, y - arc.y, local, 0);
  inAxes(arc, dx, dy, local, 2);
  const squared = local[2] ** 2 + local[3] ** 2;
  const nearest = -(local[0] * local[2] + local[1] * local[3]) / squared;
  const half = Math.sqrt(squared - (local[0] * local[3] - local[1] * local[2]) ** 2) / squared;
  const middle = arc.from + arc.sweep / 2;
  for (let side = -1; side <= 1; side += 2) {
    const s = nearest + side * half;
    const facing =
      (local[0] + s * local[2]) * Math.cos(middle) + (local[1] + s * local[3]) * Math.sin(middle);
    if (s >= 0 && facing >= Math.cos(arc.sweep / 2) - 1e-15) return s;
  }
  return Infinity;
}

/** The share of an arc, perhaps beyond its ends, that faces a point: from the centre, or across a flat ellipse. */
export function shareFacing(arc: Arc, x: number, y: number): number {
  inAxes(arc, x - arc.x, y - arc.y, local, 0);
  const aspect = (arc.ax ** 2 + arc.ay ** 2) / (arc.bx ** 2 + arc.by ** 2);
  if (aspect > 1e4 || aspect < 1e-4) {
    const short = aspect > 1 ? 1 : 0;
    const middle = arc.from + arc.sweep / 2;
    const side = Math.sign(short ? Math.sin(middle) : Math.cos(middle));
    local[short] = side * Math.sqrt(Math.max(0, 1 - local[1 - short] ** 2));
  }
  const past = Math.atan2(local[1], local[0]) - arc.from - arc.sweep / 2;
  return 0.5 + (past - 2 * Math.PI * Math.round(past / (2 * Math.PI))) / arc.sweep;
}
