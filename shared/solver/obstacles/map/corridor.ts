/**
 * Whether any segment between two small convex sets may be free. All of them lie in a trapezoid round both. If no
 * chain of free triangles within it leads from one set to the other, then none is.
 */
import { hypot } from "../plane.ts";
import { type FreeSpace, PINCH, type Place } from "./free-space.ts";
import { nextEdge, triangleOf } from "./mesh.ts";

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

const BEHIND = 1;
const BEYOND = 2;
const LEFT = 4;
const RIGHT = 8;

export class Corridor {
  private readonly space: FreeSpace;
  private readonly visited: Int32Array;
  private stamp = 0;
  private readonly pending: number[] = [];
  /** For each vertex of a triangle: how far it is along the corridor, and to the left. */
  private readonly along = new Float64Array(3);
  private readonly aside = new Float64Array(3);
  private readonly outside = new Int32Array(3);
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
  }

  private enclose(a: Patch, b: Patch, dx: number, dy: number, length: number): void {
    let [leftA, rightA, leftB, rightB] = [0, 0, 0, 0];
    for (let k = 0; k < 8; k += 2) {
      const ofA = dx * a.hull[k + 1] - dy * a.hull[k];
      const ofB = dx * b.hull[k + 1] - dy * b.hull[k];
      leftA = Math.max(leftA, ofA);
      rightA = Math.min(rightA, ofA);
      leftB = Math.max(leftB, ofB);
      rightB = Math.min(rightB, ofB);
    }
    // Any slopes will do, since the sides are then moved out past every point.
    const leftSlope = Math.abs(leftB - leftA) < length ? (leftB - leftA) / length : 0;
    const rightSlope = Math.abs(rightB - rightA) < length ? (rightB - rightA) / length : 0;
    let near = 0;
    let far = length;
    let left = Math.max(0, -leftSlope * length);
    let right = Math.min(0, -rightSlope * length);
    for (let k = 0; k < 16; k += 2) {
      const hull = k < 8 ? a.hull : b.hull;
      const along = dx * hull[k & 7] + dy * hull[(k & 7) + 1] + (k < 8 ? 0 : length);
      const aside = dx * hull[(k & 7) + 1] - dy * hull[k & 7];
      near = Math.min(near, along);
      far = Math.max(far, along);
      left = Math.max(left, aside - leftSlope * along);
      right = Math.min(right, aside - rightSlope * along);
    }
    this.near = near;
    this.far = far;
    this.left = left;
    this.right = right;
    this.leftSlope = leftSlope;
    this.rightSlope = rightSlope;
  }

  /** The sides of the trapezoid that vertex k is more than `margin` outside. */
  private sidesPassed(k: number, margin: number): number {
    const along = this.along[k];
    const aside = this.aside[k];
    return (
      (along < this.near - margin ? BEHIND : 0) |
      (along > this.far + margin ? BEYOND : 0) |
      (aside > this.left + this.leftSlope * along + margin ? LEFT : 0) |
      (aside < this.right + this.rightSlope * along - margin ? RIGHT : 0)
    );
  }

  /** Whether the trapezoid reaches further than `depth` to the right of the line from vertex i to vertex j. */
  private reachesPast(i: number, j: number, depth: number): boolean {
    const { along, aside, near, far } = this;
    const ahead = along[j] - along[i];
    const across = aside[j] - aside[i];
    const offset = ahead > 0 ? this.right : this.left;
    const slope = ahead > 0 ? this.rightSlope : this.leftSlope;
    const atNear = across * (near - along[i]) - ahead * (offset + slope * near - aside[i]);
    const atFar = across * (far - along[i]) - ahead * (offset + slope * far - aside[i]);
    return Math.max(atNear, atFar) > depth * (Math.abs(ahead) + Math.abs(across));
  }

  /** Each patch is in free space to within `tolerance`. */
  between(a: Patch, b: Patch, tolerance: number): number {
    const { space, visited, pending, along, aside, outside } = this;
    const { points, vertex, passage } = space.mesh;
    const length = hypot(b.x - a.x, b.y - a.y);
    const dx = length > 0 ? (b.x - a.x) / length : 1;
    const dy = length > 0 ? (b.y - a.y) / length : 0;
    this.enclose(a, b, dx, dy, length);
    if (this.stamp === 2 ** 30) {
      visited.fill(0);
      this.stamp = 0;
    }
    const stamp = ++this.stamp;
    let verdict = CLEAR;
    let steps = 0;
    // A wide corridor will be narrowed and asked about again, so it is not followed far.
    const mostSteps = 24 + (8 * length) / (a.radius + b.radius);
    pending.push(a.triangle);
    visited[a.triangle] = stamp;
    for (; pending.length > 0; steps++) {
      if (steps > mostSteps || (verdict === DOUBTFUL && visited[b.triangle] === stamp)) break;
      const t = pending.pop() as number;
      let margin = 4 * tolerance;
      for (let k = 0; k < 3; k++) {
        const x = points[2 * vertex[3 * t + k]] - a.x;
        const y = points[2 * vertex[3 * t + k] + 1] - a.y;
        along[k] = dx * x + dy * y;
        aside[k] = dx * y - dy * x;
        margin += 1e-15 * (Math.abs(x) + Math.abs(y));
      }
      for (let k = 0; k < 3; k++) outside[k] = this.sidesPassed(k, margin);
      for (let k = 0; k < 3; k++) {
        const h = 3 * t + k;
        const j = nextEdge(k);
        if (outside[k] === 0 && space.kind[vertex[h]] === PINCH) {
          for (const other of space.trianglesRound(h)) {
            if (visited[other] !== stamp) pending.push(other);
            visited[other] = stamp;
          }
        }
        if (outside[k] & outside[j]) continue;
        if (passage[h] >= 0) {
          const other = triangleOf(passage[h]);
          if (visited[other] === stamp || !this.reachesPast(k, j, -margin)) continue;
          visited[other] = stamp;
          pending.push(other);
        } else if (verdict === CLEAR && this.reachesPast(k, j, margin)) {
          // A wall that only ends on the rim is not in the way; one that lies along it may be.
          const rims = this.sidesPassed(k, -margin) & this.sidesPassed(j, -margin);
          if (!(rims & (outside[k] | outside[j]))) verdict = DOUBTFUL;
        }
      }
    }
    const isCutShort = pending.length > 0;
    pending.length = 0;
    space.purse.pay(6 + 3 * steps);
    return isCutShort ? DOUBTFUL : visited[b.triangle] === stamp ? verdict : BLOCKED;
  }
}
