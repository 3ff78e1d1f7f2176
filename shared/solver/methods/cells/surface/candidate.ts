/** A tour of outlines: it stops on the boundary of some, and is already inside the others when their turn comes. */
import { zeros } from "../../../math/slab.ts";
import { chordBetween } from "./box.ts";
import { priceFrom, type Subproblem } from "./subproblem.ts";

/** In place of a piece: the region holds the neighbouring point, or it does not and the tour steps aside. */
export const STAYS = -1;
export const STEPS_ASIDE = -2;

const found = new Float64Array(1);
const unused = new Float64Array(6);

export class Candidate {
  readonly subproblem: Subproblem;
  /** For each region: the piece on which the tour stops, the share of it, and the point. */
  readonly piece: Int32Array;
  readonly share: Float64Array;
  readonly points: Float64Array;

  constructor(subproblem: Subproblem) {
    const count = subproblem.outlines.length;
    this.subproblem = subproblem;
    this.piece = new Int32Array(count).fill(STAYS);
    this.share = zeros(count);
    this.points = zeros(3 * count);
  }

  copy(other: Candidate): void {
    this.piece.set(other.piece);
    this.share.set(other.share);
    this.points.set(other.points);
  }

  copyStop(region: number, other: Candidate, original: number): void {
    this.piece[region] = other.piece[original];
    this.share[region] = other.share[original];
    for (let k = 0; k < 3; k++) this.points[3 * region + k] = other.points[3 * original + k];
  }

  stop(region: number, piece: number, share: number): void {
    this.piece[region] = piece;
    this.share[region] = share;
    this.subproblem.outlines[region].pointAt(piece, share, this.points, 3 * region);
  }

  /** Stops as near as it can to another region's point, or to its own. */
  stopNear(region: number, other = region): void {
    const piece = this.subproblem.outlines[region].nearest(this.points, 3 * other, found);
    this.stop(region, piece, found[0]);
  }

  /** A tour that was pieced together may have no stop left for its other points to follow. */
  ensureStop(): void {
    if (this.piece.every((piece) => piece < 0)) this.stopNear(0);
  }

  /** Takes another region's point. */
  stay(region: number, leader: number): void {
    this.copyStop(region, this, leader);
    this.piece[region] = STAYS;
  }

  /** Whether a region holds another's point. */
  holds(region: number, other: number): boolean {
    return this.subproblem.outlines[region].contains(this.points, 3 * other);
  }

  /** Whether the points of two regions are one, but for rounding. */
  coincide(region: number, other: number): boolean {
    return chordBetween(this.points, 3 * region, 3 * other) <= this.subproblem.margin / 4;
  }

  /** Stops where the leg from another region's point to its own first meets it, if that is clearly sooner. */
  stopAtEntry(region: number, before: number): boolean {
    const { points } = this;
    const outline = this.subproblem.outlines[region];
    const center = this.piece[region] >= 0 && outline.circle?.center;
    // A leg that reaches a circle from outside has not met it before.
    let outward = 0;
    for (let k = 0, at = 3 * region; center && k < 3; k++, at++)
      outward += (points[at] - points[3 * before + k]) * (points[at] - center[k]);
    const first = outward < 0 ? -1 : outline.firstMet(points, 3 * before, 3 * region, found);
    if (first >= 0) this.stop(region, first, found[0]);
    return first >= 0;
  }

  /** Gives a point to each region that has no stop. At least one has. Returns the work done. */
  fill(): number {
    const { piece } = this;
    const count = piece.length;
    let first = 0;
    while (piece[first] < 0) first++;
    let work = count;
    for (let i = first + 1; i < count; i++) if (piece[i] < 0) work += this.follow(i, i - 1);
    if (this.subproblem.gates) for (let i = first - 1; i >= 0; i--) work += this.follow(i, i + 1);
    else for (let i = 0; i < first; i++) work += this.follow(i, (i || count) - 1);
    return work;
  }

  /** Stays at another region's point if it can, but for rounding, and else steps aside. Returns the work done. */
  follow(region: number, leader: number): number {
    const { cost } = this.subproblem.outlines[region];
    const isInside = this.holds(region, leader);
    if (!isInside) this.stopNear(region, leader);
    if (isInside || this.coincide(region, leader)) this.stay(region, leader);
    else this.piece[region] = STEPS_ASIDE;
    return isInside ? cost : 4 * cost;
  }

  /** The cost of going on from a region: to the next, or through a gate. −1 is the first gate. */
  legAfter(region: number): number {
    const { points } = this;
    const { gates, geometry } = this.subproblem;
    const at = 3 * region;
    const isLast = at + 3 === points.length;
    if (gates && region < 0) return priceFrom(gates[0], points, 0);
    if (gates && isLast) return -priceFrom(gates[1], points, at);
    const next = isLast ? 0 : at + 3;
    return chordBetween(points, at, next) + geometry.excess(points, at, next, unused);
  }

  length(): number {
    let length = 0;
    for (let i = this.subproblem.gates ? -1 : 0; i < this.piece.length; i++) length += this.legAfter(i);
    return length;
  }
}
