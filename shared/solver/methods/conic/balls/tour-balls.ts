/**
 * The fast path for balls in any dimension, if few of them meet the next: coordinate descent on the length.
 *
 * Between the points A and B, the path touches a ball where the normal bisects its angle. That meets AB at
 * M = A + s(B − A), with s/(1 − s) the ratio of the two legs a and b. With the centre at the origin,
 *
 *     a² = A·A + r² − 2r·A·M/‖M‖        b² likewise        φ(s) = s·b − (1 − s)·a = 0
 *
 * needs only three dot products, and Newton's method solves it. The descent sticks where two balls share a
 * point, so it leaves heavy overlaps to the interior-point method.
 */

import { reusable } from "../../../math/reuse.ts";
import { distance, distanceAt, type Vector } from "../../../math/vector.ts";
import type { Proof, Settings } from "../../../problem/chain.ts";
import { ActiveList, type BallChain } from "./active-list.ts";
import { type BallGeometry, searchActiveSet } from "./search.ts";

const MAX_NEWTON_STEPS = 6;

/** At most this share of the balls may meet the next. */
const MOST_OVERLAPS = 1 / 16;

/** s for the ball of this radius, from A·A, A·D and D·D with D = B − A. The segment misses the ball. */
function bisect(aa: number, ad: number, dd: number, radius: number, tolerance: number): number {
  const bb = aa + 2 * ad + dd;
  const squared = radius * radius;
  // The ratio of the tangents' lengths is right for a grazing path and for a small ball.
  const tangent = Math.sqrt(Math.max(0, aa - squared));
  let s = tangent / (tangent + Math.sqrt(Math.max(0, bb - squared))) || 0;
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const am = aa + s * ad;
    const dm = ad + s * dd;
    const mm = am + s * dm;
    const reach = radius / Math.sqrt(mm);
    const a = Math.sqrt(aa + squared - 2 * reach * am);
    const b = Math.sqrt(bb + squared - 2 * reach * (am + dm));
    const slope = (a + b) * (1 - (s * (1 - s) * reach * (aa * dd - ad * ad)) / (mm * a * b));
    const change = (s * b - (1 - s) * a) / slope;
    if (!(s - change > 0 && s - change < 1)) break;
    s -= change;
    if (change * change * change * change * dd <= 0.01 * tolerance * radius) break;
  }
  return s;
}

/** Its loops are its own: those of math/vector.ts meet every kind of array, which makes them slow. */
class BallSearch extends ActiveList implements BallGeometry {
  private d = 0;
  /** The legs that lead from a free start and to a free end, or -1. Their z is 0. */
  private openStart = -1;
  private openEnd = -1;
  private readonly radius: Float64Array;
  private readonly center: Float64Array;
  private readonly point: Float64Array;
  private readonly z: Float64Array;

  /** It has room for any chain of at most this many coordinates. */
  constructor(coordinates: number) {
    super(coordinates >> 1);
    this.radius = new Float64Array(coordinates >> 1);
    this.center = new Float64Array(coordinates);
    this.point = new Float64Array(coordinates);
    this.z = new Float64Array(coordinates);
  }

  private setBall(node: number, center: Vector, radius: number): void {
    for (let k = 0, at = node * this.d; k < this.d; k++, at++) this.center[at] = this.point[at] = center[k];
    this.radius[node] = radius;
  }

  /** Starts from the path through the centres, and returns its length. */
  load(chain: BallChain): number {
    const { start, end, loop, shapes } = chain;
    const count = shapes.length;
    this.d = chain.dimension;
    this.openStart = start || loop ? -1 : 0;
    this.openEnd = end || loop ? -1 : count;
    this.linkAll(chain);
    this.setBall(0, start ?? shapes[0].shell.center, 0);
    for (let i = 0; i < count; i++) this.setBall(i + 1, shapes[i].shell.center, shapes[i].shell.radius);
    this.setBall(count + 1, end ?? shapes[count - 1].shell.center, 0);
    let total = 0;
    for (let p = loop ? 1 : 0; p <= count; p++) total += this.aim(p);
    return total;
  }

  /** Points z along leg p, and returns the leg's length. */
  private aim(p: number): number {
    const { d, point, z } = this;
    const to = this.next[p] * d;
    let squared = 0;
    for (let k = 0; k < d; k++)
      squared += (point[to + k] - point[p * d + k]) * (point[to + k] - point[p * d + k]);
    const length = p === this.openStart || p === this.openEnd ? 0 : Math.sqrt(squared);
    const over = length > 0 ? 1 / length : 0;
    for (let k = 0; k < d; k++) z[p * d + k] = over * (point[to + k] - point[p * d + k]);
    return length;
  }

  /** The active ball's term of the gap is r‖bend‖ − bend·(point − centre). */
  isBalanced(p: number, tolerance: number): boolean {
    const { d, center, point, z } = this;
    const before = this.previous[p] * d;
    let squared = 0;
    let along = tolerance / 2;
    for (let k = 0, at = p * d; k < d; k++, at++) {
      const bend = z[at] - z[before + k];
      squared += bend * bend;
      along += bend * (point[at] - center[at]);
    }
    return along >= 0 && this.radius[p] ** 2 * squared <= along * along;
  }

  balance(p: number, tolerance: number): void {
    const { d, center, point } = this;
    const radius = this.radius[p];
    if (radius === 0) return;
    const before = this.previous[p];
    const after = this.next[p];
    // At a free end both are the one neighbour.
    const from = (before === this.openStart ? after : before) * d;
    const to = (p === this.openEnd ? before : after) * d;
    let aa = 0;
    let ad = 0;
    let dd = 0;
    for (let k = 0; k < d; k++) {
      const a = point[from + k] - center[p * d + k];
      const chord = point[to + k] - point[from + k];
      aa += a * a;
      ad += a * chord;
      dd += chord * chord;
    }
    const foot = ad >= 0 ? 0 : -ad >= dd ? 1 : -ad / dd;
    const isMet = aa + foot * (2 * ad + foot * dd) <= radius * radius;
    if (isMet && before !== this.openStart && p !== this.openEnd) {
      this.next[p] = -1;
      this.link(before, after);
    } else {
      const s = isMet || dd === 0 ? 0 : bisect(aa, ad, dd, radius, tolerance);
      this.project(p, from, to, s);
      this.aim(p);
      this.threaded[p] = 0;
      this.wake(before);
    }
    this.aim(before);
    this.wake(after);
  }

  /** Moves a node's point to the point of its ball nearest to from + s(to − from). Returns how far apart they are. */
  private project(node: number, from: number, to: number, s: number): number {
    const { d, center, point } = this;
    const at = node * d;
    let squared = 0;
    for (let k = 0; k < d; k++) {
      point[at + k] = point[from + k] - center[at + k] + s * (point[to + k] - point[from + k]);
      squared += point[at + k] * point[at + k];
    }
    const away = Math.sqrt(squared);
    const share = away > this.radius[node] ? this.radius[node] / away : 1;
    for (let k = 0; k < d; k++) point[at + k] = center[at + k] + share * point[at + k];
    return away - this.radius[node];
  }

  /** Each ball takes the place nearest to its centre that is not before the last one's. */
  thread(p: number, tolerance: number): void {
    const { d, center, point, z } = this;
    const q = this.next[p];
    const length = distanceAt(point, p * d, point, q * d, d);
    let reached = 0;
    let worst = -1;
    let worstMiss = tolerance;
    for (let node = this.after(p); node !== q; node = this.after(node)) {
      let along = 0;
      for (let k = 0; k < d; k++) along += z[p * d + k] * (center[node * d + k] - point[p * d + k]);
      reached = Math.min(length, Math.max(reached, along));
      const miss = this.project(node, p * d, q * d, length > 0 ? reached / length : 0);
      if (miss > worstMiss) {
        worstMiss = miss;
        worst = node;
      }
    }
    if (worst < 0 || !this.mayTry(worst)) return;
    this.link(worst, q);
    this.link(p, worst);
    this.aim(p);
    this.aim(worst);
    this.wake(q);
  }

  writePoint(node: number, points: Float64Array, at: number): void {
    for (let k = 0; k < this.d; k++) points[at + k] = this.point[node * this.d + k];
  }

  writeDirection(leg: number, directions: Float64Array, at: number): void {
    for (let k = 0; k < this.d; k++) directions[at + k] = this.z[leg * this.d + k];
  }
}

/** In units of four coordinates. */
const searchFor = reusable((units) => new BallSearch(4 * units));

/** Nothing on a line, for a single ball, or if many balls meet the next. */
export function tourBalls(chain: BallChain, settings: Settings): Proof | undefined {
  const { dimension: d, shapes } = chain;
  let overlaps = 0;
  for (let i = 1; i < shapes.length; i++) {
    if (
      distance(shapes[i - 1].shell.center, shapes[i].shell.center, d) <=
      shapes[i - 1].shell.radius + shapes[i].shell.radius
    )
      overlaps++;
  }
  if (d === 1 || shapes.length === 1 || overlaps > MOST_OVERLAPS * shapes.length) return undefined;
  const active = searchFor(Math.ceil(((shapes.length + 2) * d) / 4));
  return searchActiveSet(active, active.load(chain), chain, settings);
}
