/**
 * What it costs a leg ab to visit a region. The ends of legs are points in numbered slots. Seen from the centre of
 * the region's ball, all that matters are the three products a·a, a·b and b·b, in any dimension.
 */

import { copyPoint, distanceAt } from "../../math/vector.ts";
import type { Model } from "./model.ts";
import { Secant } from "./secant.ts";

/** A detour of this share of the leg is none. It passes the region at about a millionth of the leg. */
const NO_DETOUR = 2e-12;

export class Detours {
  readonly model: Model;
  readonly dimension: number;
  readonly points: Float64Array;
  /** Where `through` leaves its point. */
  readonly spare: number;
  /** The slots that stand for a free end, or −1. A leg to one has no length. */
  freeStart = -1;
  freeEnd = -1;
  /** The work done since it was last taken, in measures of a leg against a ball. */
  work = 0;
  readonly centers: Float64Array;
  private readonly radii: Float64Array;
  private readonly targets: Model["targets"];
  /** The work of one length. */
  readonly unit: number;
  private readonly secant = new Secant();
  private aa = 0.5;
  private ab = 0.5;
  private bb = 0.5;
  /** The leg's length, squared. */
  private ll = 0.5;

  constructor(model: Model, slots: number) {
    this.model = model;
    this.dimension = model.dimension;
    this.points = new Float64Array((slots + 1) * model.dimension);
    this.spare = slots;
    this.centers = model.centers;
    this.radii = model.radii;
    this.targets = model.targets;
    this.unit = Math.ceil(model.dimension / 4);
  }

  /** With a slot for each of the model's nodes, at its centre. */
  static ofNodes(model: Model): Detours {
    const { count } = model;
    const detours = new Detours(model, count + 2);
    detours.points.set(model.centers);
    if (!model.start) detours.freeStart = count;
    if (!model.end) detours.freeEnd = count + 1;
    return detours;
  }

  /** In the budget's units. */
  takeWork(): number {
    const units = 1.8 * this.work;
    this.work = 0;
    return units;
  }

  isFree(slot: number): boolean {
    return slot === this.freeStart || slot === this.freeEnd;
  }

  length(a: number, b: number): number {
    if (this.isFree(a) || this.isFree(b)) return 0;
    const { points, dimension: d } = this;
    if (d !== 2) return distanceAt(points, a * d, points, b * d, d);
    return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
  }

  copy(from: number, to: number): void {
    const { points, dimension: d } = this;
    copyPoint(points, from * d, points, to * d, d);
  }

  /** No detour is less. It is 0 if the leg meets the region's ball. */
  atLeast(region: number, a: number, b: number): number {
    const isOpen = this.isFree(a) || this.isFree(b);
    this.measure(region, this.isFree(a) ? b : a, this.isFree(b) ? a : b);
    const radius = this.radii[region];
    const squared = this.squaredToLeg();
    if (squared <= radius * radius * (1 + 1e-9)) return 0;
    const gap = Math.sqrt(squared) - radius;
    if (isOpen) return gap;
    return (4 * gap * gap) / (Math.sqrt(this.ll + 4 * gap * gap) + Math.sqrt(this.ll));
  }

  crosses(region: number, a: number, b: number): boolean {
    this.measure(region, this.isFree(a) ? b : a, this.isFree(b) ? a : b);
    const radius = this.radii[region];
    if (this.squaredToLeg() > radius * radius * (1 + 1e-9)) return false;
    return this.targets[region] === undefined || this.through(region, a, b) === 0;
  }

  /** The least detour, exactly 0 if the leg crosses the region. Its point is left in `spare`. */
  through(region: number, a: number, b: number): number {
    const from = this.isFree(a) ? b : a;
    const to = this.isFree(b) ? a : b;
    const { dimension: d } = this;
    this.measure(region, from, to);
    const target = this.targets[region];
    let detour: number;
    if (target === undefined) detour = this.throughBall(region, from * d, to * d);
    else {
      const isEnclosed = Math.max(this.aa, this.bb) <= this.radii[region] ** 2;
      const direct = Math.sqrt(this.ll);
      this.work += target.cost;
      detour = target.visit(this.points, from * d, to * d, this.spare * d, isEnclosed) - direct;
      if (detour <= NO_DETOUR * (direct + this.radii[region])) detour = 0;
    }
    return from === a && to === b ? detour : detour / 2;
  }

  private measure(region: number, a: number, b: number): void {
    const { points, centers, dimension: d } = this;
    this.work += this.unit;
    if (d === 2) {
      const ax = points[2 * a] - centers[2 * region];
      const ay = points[2 * a + 1] - centers[2 * region + 1];
      const bx = points[2 * b] - centers[2 * region];
      const by = points[2 * b + 1] - centers[2 * region + 1];
      this.aa = ax * ax + ay * ay;
      this.ab = ax * bx + ay * by;
      this.bb = bx * bx + by * by;
      this.ll = (ax - bx) * (ax - bx) + (ay - by) * (ay - by);
      return;
    }
    let aa = 0;
    let ab = 0;
    let bb = 0;
    let ll = 0;
    for (let k = 0; k < d; k++) {
      const p = points[a * d + k] - centers[region * d + k];
      const q = points[b * d + k] - centers[region * d + k];
      aa += p * p;
      ab += p * q;
      bb += q * q;
      ll += (p - q) * (p - q);
    }
    this.aa = aa;
    this.ab = ab;
    this.bb = bb;
    this.ll = ll;
  }

  /** From the centre that was last measured. */
  private squaredToLeg(): number {
    const { aa, ab, bb } = this;
    return ab >= aa ? aa : ab >= bb ? bb : aa - (aa - ab) * ((aa - ab) / this.ll);
  }

  /** As `ClosestTarget` does it: the point is r·m/|m| for m = a + t·(b − a), and the secant method finds t. */
  private throughBall(region: number, a: number, b: number): number {
    const { aa, ab, bb, ll, points, centers, dimension: d } = this;
    const r = this.radii[region];
    let t = ab >= aa ? 0 : ab >= bb ? 1 : (aa - ab) / ll;
    let scale = 1;
    let detour = 0;
    this.work += 2;
    if (r === 0) {
      scale = 0;
      detour = Math.max(0, Math.sqrt(aa) + Math.sqrt(bb) - Math.sqrt(ll));
    } else if (this.squaredToLeg() > r * r * (1 + 1e-9)) {
      for (let step = 0; ; step++) {
        const ma = aa + t * (ab - aa);
        const mb = ab + t * (bb - ab);
        scale = r / Math.sqrt(ma + t * (mb - ma));
        const first = Math.sqrt(Math.abs(aa - 2 * scale * ma + r * r));
        const sum = first + Math.sqrt(Math.abs(bb - 2 * scale * mb + r * r));
        const error = t - first / sum;
        this.work += 1;
        if (step === 8 || !(Math.abs(error) > 1e-3 * (1 - scale))) {
          detour = Math.max(Number.MIN_VALUE, sum - Math.sqrt(ll));
          break;
        }
        t = this.secant.next(step, t, error);
      }
    }
    for (let k = 0, out = this.spare * d; k < d; k++) {
      const center = centers[region * d + k];
      points[out + k] = center + scale * (points[a + k] - center + t * (points[b + k] - points[a + k]));
    }
    return detour;
  }
}
