/**
 * Whether any segment between two small convex sets may be free. All of them lie in a trapezoid round both. If no
 * chain of free triangles within it leads from one set to the other, then none is.
 */
import { hypot } from "../plane.ts";
import { type FreeSpace, PINCH, type Place } from "./free-space.ts";
import { triangleOf } from "./mesh.ts";

/** A connected part of free space round a place, within the hull of four points given as offsets from it. */
export interface Patch extends Place {
  readonly hull: readonly number[];
  /** The length of the longest offset. */
  readonly radius: number;
}

export const BLOCKED = 0;
export const DOUBTFUL = 1;
/** No wall reaches into the trapezoid, so its parts need not be asked about. */
export const CLEAR = 2;

export class Corridor {
  private readonly space: FreeSpace;
  private readonly visited: Int32Array;
  private stamp = 0;
  /** Triangles that are still to be looked into. */
  private readonly pending: Int32Array;
  /** The eight points of both hulls: how far along the corridor, and to its left. */
  private readonly hulls = new Float64Array(16);
  /** The trapezoid: from `near` to `far` along it, and each side as its offset at 0 and its slope. */
  private near = 0.5;
  private far = 0.5;
  private left = 0.5;
  private leftSlope = 0.5;
  private right = 0.5;
  private rightSlope = 0.5;

  constructor(space: FreeSpace) {
    this.space = space;
    this.visited = new Int32Array(space.mesh.isFree.length);
    this.pending = new Int32Array(space.mesh.isFree.length);
  }

  private enclose(a: Patch, b: Patch, dx: number, dy: number, length: number): void {
    const { hulls } = this;
    let leftA = 0;
    let rightA = 0;
    let leftB = 0;
    let rightB = 0;
    for (let k = 0; k < 8; k += 2) {
      const ofA = dx * a.hull[k + 1] - dy * a.hull[k];
      const ofB = dx * b.hull[k + 1] - dy * b.hull[k];
      hulls[k] = dx * a.hull[k] + dy * a.hull[k + 1];
      hulls[k + 1] = ofA;
      hulls[k + 8] = dx * b.hull[k] + dy * b.hull[k + 1] + length;
      hulls[k + 9] = ofB;
      if (ofA > leftA) leftA = ofA;
      if (ofA < rightA) rightA = ofA;
      if (ofB > leftB) leftB = ofB;
      if (ofB < rightB) rightB = ofB;
    }
    // Any slopes will do, since the sides are then moved out past every point.
    const leftSlope = Math.abs(leftB - leftA) < length ? (leftB - leftA) / length : 0;
    const rightSlope = Math.abs(rightB - rightA) < length ? (rightB - rightA) / length : 0;
    let near = 0;
    let far = length;
    let left = leftSlope < 0 ? -leftSlope * length : 0;
    let right = rightSlope > 0 ? -rightSlope * length : 0;
    for (let k = 0; k < 16; k += 2) {
      const along = hulls[k];
      if (along < near) near = along;
      if (along > far) far = along;
      if (hulls[k + 1] - leftSlope * along > left) left = hulls[k + 1] - leftSlope * along;
      if (hulls[k + 1] - rightSlope * along < right) right = hulls[k + 1] - rightSlope * along;
    }
    this.near = near;
    this.far = far;
    this.left = left;
    this.right = right;
    this.leftSlope = leftSlope;
    this.rightSlope = rightSlope;
  }

  /** A bit for each side of the trapezoid that a point is more than `margin` outside. */
  private sidesPassed(along: number, aside: number, margin: number): number {
    return (
      +(along < this.near - margin) |
      (+(along > this.far + margin) << 1) |
      (+(aside > this.left + this.leftSlope * along + margin) << 2) |
      (+(aside < this.right + this.rightSlope * along - margin) << 3)
    );
  }

  /** Whether the trapezoid comes within `margin` of the right of the line from a point in a direction. */
  private reaches(along: number, aside: number, ahead: number, across: number, margin: number): boolean {
    const { near, far } = this;
    const offset = (ahead > 0 ? this.right : this.left) - aside;
    const slope = ahead > 0 ? this.rightSlope : this.leftSlope;
    const least = -margin * (Math.abs(ahead) + Math.abs(across));
    return (
      across * (near - along) - ahead * (offset + slope * near) > least ||
      across * (far - along) - ahead * (offset + slope * far) > least
    );
  }

  /** Whether either hull is more than `margin` to the right of such a line. */
  private passes(along: number, aside: number, ahead: number, across: number, margin: number): boolean {
    const { hulls } = this;
    const least = margin * (Math.abs(ahead) + Math.abs(across));
    for (let k = 0; k < 16; k += 2)
      if (across * (hulls[k] - along) - ahead * (hulls[k + 1] - aside) > least) return true;
    return false;
  }

  /** Each patch is in free space to within `tolerance`. */
  between(a: Patch, b: Patch, tolerance: number): number {
    const { space, visited, pending } = this;
    const { points, vertex, passage } = space.mesh;
    const { x, y, triangle } = a;
    const length = hypot(b.x - x, b.y - y);
    const dx = length > 0 ? (b.x - x) / length : 1;
    const dy = length > 0 ? (b.y - y) / length : 0;
    this.enclose(a, b, dx, dy, length);
    if (this.stamp === 2 ** 30) {
      visited.fill(0);
      this.stamp = 0;
    }
    const stamp = ++this.stamp;
    // A wide corridor will be narrowed and asked about again, so it is not followed far.
    const mostSteps = 24 + (8 * length) / (a.radius + b.radius);
    let verdict = CLEAR;
    let steps = 0;
    let top = 1;
    pending[0] = triangle;
    visited[triangle] = stamp;
    for (; top > 0 && steps <= mostSteps && (verdict === CLEAR || visited[b.triangle] !== stamp); steps++) {
      const t = pending[--top];
      // Each edge in turn, from vertex u at (along, aside) to vertex v.
      let u = 0;
      let along = 0;
      let aside = 0;
      let outside = 0;
      let before = 0;
      for (let k = -1; k < 3; k++) {
        const v = vertex[3 * t + (k === 2 ? 0 : k + 1)];
        const vx = points[2 * v] - x;
        const vy = points[2 * v + 1] - y;
        const toAlong = dx * vx + dy * vy;
        const toAside = dx * vy - dy * vx;
        const own = 4 * tolerance + 1e-15 * (Math.abs(vx) + Math.abs(vy));
        const toOutside = this.sidesPassed(toAlong, toAside, own);
        if (k >= 0 && !(outside & toOutside)) {
          const h = 3 * t + k;
          const margin = before + own;
          if (outside === 0 && space.kind[u] === PINCH) {
            for (const other of space.trianglesRound(h)) {
              if (visited[other] !== stamp) pending[top++] = other;
              visited[other] = stamp;
            }
          }
          if (passage[h] >= 0) {
            const other = triangleOf(passage[h]);
            if (
              visited[other] !== stamp &&
              this.reaches(along, aside, toAlong - along, toAside - aside, margin)
            ) {
              visited[other] = stamp;
              pending[top++] = other;
            }
          } else if (
            verdict === CLEAR &&
            this.passes(along, aside, toAlong - along, toAside - aside, margin)
          ) {
            // A wall that only ends on the rim is not in the way; one that lies along it may be.
            const rims =
              this.sidesPassed(along, aside, -margin) & this.sidesPassed(toAlong, toAside, -margin);
            if (
              !(rims & (outside | toOutside)) &&
              this.reaches(along, aside, toAlong - along, toAside - aside, margin)
            )
              verdict = DOUBTFUL;
          }
        }
        u = v;
        along = toAlong;
        aside = toAside;
        outside = toOutside;
        before = own;
      }
    }
    space.budget.spend(8 + 3 * steps);
    return top > 0 ? DOUBTFUL : visited[b.triangle] === stamp ? verdict : BLOCKED;
  }
}
