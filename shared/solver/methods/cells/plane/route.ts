/** A tour of outlines: it stops on the boundary of some, and is already inside the others when their turn comes. */
import type { Outline } from "./outline.ts";

/** An end that is free, but for a price: the slope (gx, gy) times the step to or from (x, y). */
export interface Gate {
  readonly x: number;
  readonly y: number;
  readonly gx: number;
  readonly gy: number;
}

export type Gates = readonly [Gate, Gate];

export const FREE: Gate = { x: 0, y: 0, gx: 0, gy: 0 };

/** A problem in the plane. A fixed start or end is an outline of one point. */
export interface Course {
  readonly outlines: readonly Outline[];
  /** Absent in a loop. */
  readonly gates: Gates | undefined;
  /** A distance beyond the rounding of any coordinate. */
  readonly margin: number;
}

/** In place of a piece: the region holds the neighbouring point, or it does not and the tour steps aside. */
export const STAYS = -1;
export const STEPS_ASIDE = -2;

const entry = new Float64Array(1);

export class Route {
  readonly course: Course;
  /** For each region: the piece on which the tour stops, the share of it, and the point. */
  readonly piece: Int32Array;
  readonly share: Float64Array;
  readonly points: Float64Array;

  constructor(course: Course) {
    const count = course.outlines.length;
    this.course = course;
    this.piece = new Int32Array(count).fill(STAYS);
    this.share = new Float64Array(count);
    this.points = new Float64Array(2 * count);
  }

  copy(other: Route): void {
    this.piece.set(other.piece);
    this.share.set(other.share);
    this.points.set(other.points);
  }

  /** The work of one pass over every outline. */
  get cost(): number {
    return this.course.outlines.reduce((sum, outline) => sum + outline.cost, 0);
  }

  copyStop(region: number, other: Route, original: number): void {
    this.piece[region] = other.piece[original];
    this.share[region] = other.share[original];
    this.points[2 * region] = other.points[2 * original];
    this.points[2 * region + 1] = other.points[2 * original + 1];
  }

  stop(region: number, piece: number, share: number): void {
    this.piece[region] = piece;
    this.share[region] = share;
    this.course.outlines[region].pointAt(piece, share, this.points, 2 * region);
  }

  stopNear(region: number, x: number, y: number): void {
    const outline = this.course.outlines[region];
    const piece = outline.nearestPiece(x, y);
    this.stop(region, piece, outline.shareNear(piece, x, y));
  }

  /** A route that was pieced together may have no stop left for its other points to follow. */
  ensureStop(): void {
    if (this.piece.every((piece) => piece < 0)) this.stopNear(0, this.points[0], this.points[1]);
  }

  stay(region: number, x: number, y: number): void {
    this.piece[region] = STAYS;
    this.points[2 * region] = x;
    this.points[2 * region + 1] = y;
  }

  /** Stops where the line from (x, y) to the region's point first meets it, if that is clearly sooner. */
  stopAtEntry(region: number, x: number, y: number): boolean {
    const outline = this.course.outlines[region];
    const dx = this.points[2 * region] - x;
    const dy = this.points[2 * region + 1] - y;
    // A line that only grazes a curve seems to meet it up to the root of a rounding error sooner.
    const first = outline.firstMet(x, y, dx, dy, 1 - 1e-6, entry);
    if (first >= 0) this.stop(region, first, outline.shareNear(first, x + entry[0] * dx, y + entry[0] * dy));
    return first >= 0;
  }

  /** Gives a point to each region that has no stop. At least one has. Returns the work done. */
  fill(): number {
    const { piece, course } = this;
    const count = piece.length;
    let first = 0;
    while (piece[first] < 0) first++;
    let work = count;
    for (let i = first + 1; i < count; i++) if (piece[i] < 0) work += this.follow(i, i - 1);
    if (course.gates) for (let i = first - 1; i >= 0; i--) work += this.follow(i, i + 1);
    else for (let i = 0; i < first; i++) work += this.follow(i, (i || count) - 1);
    return work;
  }

  private follow(region: number, leader: number): number {
    const { points, course } = this;
    const outline = course.outlines[region];
    const x = points[2 * leader];
    const y = points[2 * leader + 1];
    const isInside = outline.contains(x, y);
    if (!isInside) this.stopNear(region, x, y);
    const stays =
      isInside ||
      Math.abs(points[2 * region] - x) + Math.abs(points[2 * region + 1] - y) <= course.margin / 4;
    if (stays) this.stay(region, x, y);
    else this.piece[region] = STEPS_ASIDE;
    return isInside ? outline.cost : 4 * outline.cost;
  }

  /** The cost of going on from a region: to the next, or through a gate. −1 is the first gate. */
  legAfter(region: number): number {
    const { points, piece } = this;
    const { gates } = this.course;
    const at = 2 * region;
    if (gates && region < 0)
      return gates[0].gx * (points[0] - gates[0].x) + gates[0].gy * (points[1] - gates[0].y);
    if (gates && region === piece.length - 1) {
      return gates[1].gx * (gates[1].x - points[at]) + gates[1].gy * (gates[1].y - points[at + 1]);
    }
    const next = region === piece.length - 1 ? 0 : at + 2;
    return Math.sqrt((points[next] - points[at]) ** 2 + (points[next + 1] - points[at + 1]) ** 2);
  }

  length(): number {
    let length = 0;
    for (let i = this.course.gates ? -1 : 0; i < this.piece.length; i++) length += this.legAfter(i);
    return length;
  }
}
