/**
 * A constrained Delaunay triangulation in which every decision is exact: points go in one by one with Lawson's flips,
 * and then each wall by flipping the edges that cross it (Sloan 1993). An inexact in-circle test folds triangles over
 * on rows of nearly collinear vertices, which is what a city is made of.
 *
 * Half-edge e has the twin e ^ 1 and its triangle on its left. A flip keeps the numbers of all edges.
 */
import { incircle } from "robust-predicates";
import { Stop } from "../../budget/stop.ts";
import type { BudgetSlot } from "../budget-slot.ts";
import { boundsOf, side } from "../plane.ts";

/** The first vertices are the corners of a frame, counterclockwise, that holds all others strictly. */
export const FRAME = 4;

function interleaved(bits: number): number {
  let x = (bits | (bits << 8)) & 0x00ff00ff;
  x = (x | (x << 4)) & 0x0f0f0f0f;
  x = (x | (x << 2)) & 0x33333333;
  return (x | (x << 1)) & 0x55555555;
}

/** The vertices within the frame along a Z curve, so that each is near the last. */
function alongCurve(points: Float64Array): Float64Array {
  const count = points.length / 2 - FRAME;
  const [left, low, right, high] = boundsOf(points.subarray(2 * FRAME));
  const scale = 32767 / (Math.max(right - left, high - low) || 1);
  const keys = new Float64Array(count);
  for (let i = 0, v = FRAME; i < count; i++, v++) {
    const cell =
      interleaved((points[2 * v] - left) * scale) + 2 * interleaved((points[2 * v + 1] - low) * scale);
    keys[i] = cell * 2 ** 22 + v;
  }
  keys.sort();
  for (let i = 0; i < count; i++) keys[i] -= Math.floor(keys[i] / 2 ** 22) * 2 ** 22;
  return keys;
}

export class Triangulation {
  readonly origin: Int32Array;
  readonly next: Int32Array;
  private readonly points: Float64Array;
  private readonly budget: BudgetSlot;
  /** For each vertex a half-edge that leaves it. */
  private readonly leaving: Int32Array;
  /** For each pair of twins, whether it may not be flipped. */
  private readonly isFixed: Uint8Array;
  private readonly doubtful: number[] = [];
  private size = 10;

  /** Half-edges 1, 3, 5 and 7 face the outside. */
  constructor(points: Float64Array, budget: BudgetSlot) {
    const count = points.length / 2;
    this.points = points;
    this.budget = budget;
    this.origin = new Int32Array(6 * count - 14);
    this.next = new Int32Array(6 * count - 14);
    this.isFixed = new Uint8Array(3 * count).fill(1, 0, 4);
    this.leaving = new Int32Array(count);
    this.origin.set([0, 1, 1, 2, 2, 3, 3, 0, 2, 0]);
    this.link(0, 2, 8);
    this.link(4, 6, 9);
    const order = alongCurve(points);
    // A sparse sample goes first. In one pass a long row of points would be flipped again and again.
    let near = 0;
    for (let stride = 4 ** 9; stride >= 1; stride /= 4) {
      for (let i = stride, k = 1; i <= order.length; i += stride, k++) {
        if (k & 3) near = this.insert(order[i - 1] | 0, near);
      }
    }
  }

  private link(e: number, f: number, g: number): void {
    this.next[e] = f;
    this.next[f] = g;
    this.next[g] = e;
  }

  private turn(a: number, b: number, c: number): number {
    const p = this.points;
    return side(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], p[2 * c], p[2 * c + 1]);
  }

  private apex(e: number): number {
    return this.origin[this.next[this.next[e]]];
  }

  private insert(v: number, near: number): number {
    const { origin, next, leaving } = this;
    let e = this.turn(origin[near], origin[near ^ 1], v) < 0 ? near ^ 1 : near;
    let steps = 0;
    for (; ; steps++) {
      const f = next[e];
      const g = next[f];
      if (this.turn(origin[f], origin[g], v) < 0) e = f ^ 1;
      else if (this.turn(origin[g], origin[e], v) < 0) e = g ^ 1;
      else break;
    }
    this.budget.spend(6 + steps);
    const f = next[e];
    const g = next[f];
    const spoke = this.size;
    this.size += 6;
    origin[spoke] = origin[spoke + 2] = origin[spoke + 4] = v;
    origin[spoke + 1] = origin[e];
    origin[spoke + 3] = origin[f];
    origin[spoke + 5] = origin[g];
    this.link(spoke, e, spoke + 3);
    this.link(spoke + 2, f, spoke + 5);
    this.link(spoke + 4, g, spoke + 1);
    leaving[v] = spoke;
    // A point on an edge makes a flat triangle, which the first flip removes.
    this.doubtful.push(e, f, g);
    this.legalize(false);
    return leaving[v];
  }

  private flip(e: number): void {
    const { origin, next, leaving } = this;
    const e1 = next[e];
    const e2 = next[e1];
    const f1 = next[e ^ 1];
    const f2 = next[f1];
    leaving[origin[f1]] = f1;
    leaving[origin[e1]] = e1;
    origin[e] = origin[f2];
    origin[e ^ 1] = origin[e2];
    this.link(e, e2, f1);
    this.link(e ^ 1, f2, e1);
  }

  /** Flips the doubtful edges until all are Delaunay. Round a new point only those that face it can be at fault. */
  private legalize(isAllRound: boolean): void {
    const { origin, next, doubtful, points: p } = this;
    let steps = 0;
    for (; doubtful.length > 0; steps++) {
      const e = doubtful.pop() as number;
      if (this.isFixed[e >> 1]) continue;
      const a = 2 * origin[e];
      const b = 2 * origin[e ^ 1];
      const c = 2 * this.apex(e);
      const d = 2 * this.apex(e ^ 1);
      if (!(incircle(p[b], p[b + 1], p[a], p[a + 1], p[d], p[d + 1], p[c], p[c + 1]) > 0)) continue;
      doubtful.push(next[e ^ 1], next[next[e ^ 1]]);
      if (isAllRound) doubtful.push(next[e], next[next[e]]);
      this.flip(e);
      if (steps > 1e4) {
        this.budget.spend(2 * steps);
        steps = 0;
      }
    }
    this.budget.spend(2 * steps);
  }

  /** The edges that the segment from a to b crosses, or the one that joins them. */
  private edgesAlong(a: number, b: number): number[] | number {
    const { origin, next } = this;
    let e = this.leaving[a];
    do {
      if (origin[e ^ 1] === b) return e;
      this.budget.spend(1);
      e = next[next[e]] ^ 1;
    } while (e !== this.leaving[a]);
    while (!(this.turn(a, origin[e ^ 1], b) > 0 && this.turn(a, this.apex(e), b) < 0)) {
      e = next[next[e]] ^ 1;
      if (e === this.leaving[a]) throw new Stop("precision");
    }
    const crossed: number[] = [];
    for (e = next[e]; ; ) {
      if (this.isFixed[e >> 1]) throw new Stop("precision");
      crossed.push(e);
      const beyond = this.apex(e ^ 1);
      if (beyond === b) return crossed;
      e = this.turn(a, b, beyond) > 0 ? next[e ^ 1] : next[next[e ^ 1]];
    }
  }

  /** Makes an edge of the segment from a to b, which may cross no fixed edge and no vertex. Returns its half-edge. */
  constrain(a: number, b: number): number {
    const { origin } = this;
    let crossed = this.edgesAlong(a, b);
    while (typeof crossed !== "number") {
      this.budget.spend(4 * crossed.length);
      const left: number[] = [];
      for (const e of crossed) {
        const c = this.apex(e);
        const d = this.apex(e ^ 1);
        const isConvex = this.turn(d, c, origin[e]) > 0 && this.turn(d, c, origin[e ^ 1]) < 0;
        if (isConvex) this.flip(e);
        if (!isConvex || Math.sign(this.turn(a, b, c)) * Math.sign(this.turn(a, b, d)) < 0) left.push(e);
        else this.doubtful.push(e);
      }
      crossed = left.length > 0 ? left : this.edgesAlong(a, b);
    }
    this.isFixed[crossed >> 1] = 1;
    if (this.doubtful.length > 0) this.legalize(true);
    return crossed;
  }
}
