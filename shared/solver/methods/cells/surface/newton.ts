/**
 * Newton's method on the stops of a tour, each of which slides along its boundary. With tₖ the share of
 * stop k's piece, it minimises Σ √(‖Pₖ₊₁ − Pₖ‖² + μ²) as μ falls to 0, so that legs may shrink to nothing.
 *
 * The Hessian is tridiagonal, with corners in a loop. A leg adds (I − (wzᵀ + zwᵀ)/2)/ℓ to it, where z is its
 * direction and w an estimate of its final one. With w apart from z, a leg that vanishes takes a few steps
 * instead of dozens (Chan, Golub and Mulet). On a curved surface the length and the gradient also have each
 * leg's excess over its chord.
 */

import type { Work } from "../../../budget/work.ts";
import { zeros } from "../../../math/slab.ts";
import { copyPoint, ULP } from "../../../math/vector.ts";
import { chordBetween, dotAt } from "./box.ts";
import type { Candidate } from "./candidate.ts";
import { priceFrom, writeSlope } from "./subproblem.ts";

const MAX_STEPS = 40;
/** More outlines than this do not fit a processor's cache, and a pass over them takes twice as long. */
const CACHED = 2000;
/** Steps whose gain is lost in rounding still sharpen the points, but not for long. */
const MAX_IDLE = 3;
/** Added to a diagonal entry, it fixes that stop's step. */
const RIGID = 1e200;

const slopes = new Float64Array(6);

export class Newton {
  private readonly candidate: Candidate;
  /** The regions in which the tour stops. Leg k leaves stop k; at the end of an open tour it is the gate. */
  private readonly stops: number[] = [];
  private readonly legs: number;
  /** The work of placing every stop. */
  private readonly cost: number;
  /** For each leg: z and ℓ; and w. */
  private readonly legData: Float64Array;
  private readonly estimate: Float64Array;
  /** For each stop: P′ and P″; and the gradient of the length in space. */
  private readonly derivatives: Float64Array;
  private readonly bends: Float64Array;
  private readonly gradient: Float64Array;
  private readonly diagonal: Float64Array;
  /** Between stops k and k + 1. */
  private readonly coupling: Float64Array;
  /** The step that a stop at the end of its piece must take, or NaN. */
  private readonly forced: Float64Array;
  private readonly step: Float64Array;
  private readonly pivots: Float64Array;
  /** The last column of the system, as elimination fills it. */
  private readonly border: Float64Array;
  private readonly before: Float64Array;

  constructor(candidate: Candidate) {
    for (let region = 0; region < candidate.piece.length; region++)
      if (candidate.piece[region] >= 0) this.stops.push(region);
    const count = this.stops.length;
    const take = (each: number): Float64Array => zeros(each * count);
    this.candidate = candidate;
    this.legs = candidate.subproblem.gates || count === 1 ? count - 1 : count;
    const { outlines } = candidate.subproblem;
    const cost = this.stops.reduce((sum, region) => sum + 4 + outlines[region].pointCost, 0);
    this.cost = outlines.length > CACHED ? 2 * cost : cost;
    this.legData = take(4);
    this.estimate = take(3);
    this.derivatives = take(6);
    this.bends = take(3);
    this.gradient = take(1);
    this.diagonal = take(1);
    this.coupling = take(1);
    this.forced = take(1);
    this.step = take(1);
    this.pivots = take(1);
    this.border = take(1);
    this.before = take(1);
  }

  /** `blur` is about how far the stops are from their best places, as a share of a leg. */
  run(blur: number, work: Work): void {
    const { stops, legData, estimate } = this;
    const least = this.candidate.subproblem.margin / 16 + 1e-150;
    let length = this.measure(least);
    const usual = Math.abs(length) / stops.length + least;
    let smoothing = this.needed(blur * usual, blur * usual, least);
    if (smoothing > least) length = this.measure(smoothing);
    for (let k = 0; k < this.legs; k++) copyPoint(legData, 4 * k, estimate, 3 * k, 3);
    for (let round = 0, idle = 0; round < MAX_STEPS; round++) {
      if (!work.spend(12 * stops.length + 2 * this.cost)) return;
      this.assemble();
      const gain = this.solveWithinPieces(1e-9 / usual);
      if (smoothing <= least && gain < 1e-20 * usual) return;
      this.updateEstimates();
      const before = length;
      length = this.searchLine(before, smoothing, work);
      // The next step would gain about the square of this one's share.
      if (smoothing <= least && gain < 1e-12 * usual) return;
      if (length < Infinity && this.walk(work)) length = this.measure(smoothing);
      if (gain >= smoothing && before - length >= smoothing / 4) continue;
      if (smoothing <= least) {
        if (length === Infinity || ++idle === MAX_IDLE) return;
        continue;
      }
      // Once it is clear which legs vanish, the estimates carry them through a far greater fall.
      smoothing = this.needed(smoothing / (smoothing < 1e-3 * usual ? 1e4 : 30), smoothing, least);
      length = this.measure(smoothing);
    }
  }

  /** The smoothing to go on with: `next`, or the least if every leg is far longer than the stops may yet move. */
  private needed(next: number, blur: number, least: number): number {
    for (let k = 0; k < this.legs; k++)
      if (this.legData[4 * k + 3] <= 300 * blur) return Math.max(least, next);
    return least;
  }

  /** A step ends with its piece. So a stop between two legs that it took there goes on from corner to corner while that gains. */
  private walk(work: Work): boolean {
    const { stops, forced, candidate } = this;
    const { points, piece, share, subproblem } = candidate;
    const { gates, outlines } = subproblem;
    let walked = 0;
    for (let k = gates ? 1 : 0; k < this.legs; k++) {
      const region = stops[k];
      if (!forced[k] || share[region] % 1 !== 0) continue;
      const outline = outlines[region];
      const { vertices, starts } = outline;
      const before = 3 * (stops.at(k - 1) as number);
      const after = 3 * stops[(k + 1) % stops.length];
      let least = Infinity;
      for (let end = 2 * piece[region] + share[region]; end >= 0; end = outline.jointAt(end) ^ 1) {
        const at = starts[end >> 1] + 3 * (end & 1);
        const length = chordBetween(vertices, at, before, points) + chordBetween(vertices, at, after, points);
        if (!(length < least - subproblem.margin)) break;
        if (least < Infinity) walked++;
        least = length;
        candidate.stop(region, end >> 1, end & 1);
      }
    }
    work.spend(4 * walked);
    return walked > 0;
  }

  /** Sets each leg's z and ℓ and each stop's bend, and returns the smoothed length. */
  private measure(smoothing: number): number {
    const { stops, legData, bends } = this;
    const { points, subproblem } = this.candidate;
    const { geometry, gates } = subproblem;
    let length = 0;
    bends.fill(0);
    slopes.fill(0);
    for (let k = 0; k < this.legs; k++) {
      const next = k + 1 < stops.length ? k + 1 : 0;
      const from = 3 * stops[k];
      const to = 3 * stops[next];
      const dx = points[to] - points[from];
      const dy = points[to + 1] - points[from + 1];
      const dz = points[to + 2] - points[from + 2];
      const size = Math.sqrt(dx * dx + dy * dy + dz * dz + smoothing * smoothing);
      legData[4 * k] = dx / size;
      legData[4 * k + 1] = dy / size;
      legData[4 * k + 2] = dz / size;
      legData[4 * k + 3] = size;
      length += size + geometry.excess(points, from, to, slopes);
      for (let axis = 0; axis < 3; axis++) {
        bends[3 * k + axis] += slopes[axis] - legData[4 * k + axis];
        bends[3 * next + axis] += slopes[3 + axis] + legData[4 * k + axis];
      }
    }
    for (let side = 0; gates && side < 2; side++) {
      const k = side * (stops.length - 1);
      const sign = 1 - 2 * side;
      length += sign * priceFrom(gates[side], points, 3 * stops[k]);
      writeSlope(gates[side], sign, slopes, 0);
      for (let axis = 0; axis < 3; axis++) bends[3 * k + axis] += slopes[axis];
    }
    return length;
  }

  private assemble(): void {
    const { stops, legData, estimate, derivatives, bends, gradient, diagonal, coupling, forced } = this;
    const { piece, share, subproblem } = this.candidate;
    for (let k = 0; k < stops.length; k++) {
      const region = stops[k];
      const outline = subproblem.outlines[region];
      // At the end of its piece a stop goes on to the next if that leads downhill, and otherwise stays.
      for (let tries = 0; tries < 2; tries++) {
        outline.derivatives(piece[region], share[region], derivatives, 6 * k);
        gradient[k] = dotAt(bends, 3 * k, derivatives, 6 * k);
        const isStuck = share[region] === (gradient[k] > 0 ? 0 : 1);
        forced[k] = isStuck ? 0 : Number.NaN;
        const joint = isStuck && tries === 0 ? outline.jointAt(2 * piece[region] + share[region]) : -1;
        if (joint < 0) break;
        piece[region] = joint >> 1;
        share[region] = joint & 1;
      }
      diagonal[k] = dotAt(bends, 3 * k, derivatives, 6 * k + 3);
    }
    for (let k = 0; k < this.legs; k++) {
      const next = k + 1 < stops.length ? k + 1 : 0;
      const stiffness = 1 / legData[4 * k + 3];
      const za = dotAt(legData, 4 * k, derivatives, 6 * k);
      const zb = dotAt(legData, 4 * k, derivatives, 6 * next);
      const wa = dotAt(estimate, 3 * k, derivatives, 6 * k);
      const wb = dotAt(estimate, 3 * k, derivatives, 6 * next);
      diagonal[k] += (dotAt(derivatives, 6 * k, derivatives, 6 * k) - wa * za) * stiffness;
      diagonal[next] += (dotAt(derivatives, 6 * next, derivatives, 6 * next) - wb * zb) * stiffness;
      coupling[k] = ((wa * zb + wb * za) / 2 - dotAt(derivatives, 6 * k, derivatives, 6 * next)) * stiffness;
    }
  }

  /** Solves for the step, again whenever it takes more stops past the ends of their pieces. Returns its gain. */
  private solveWithinPieces(flattest: number): number {
    const { stops, step, forced, gradient } = this;
    let gain = 0;
    for (let attempt = 0, overshoots = true; overshoots && attempt < 4; attempt++) {
      this.eliminate(flattest);
      overshoots = false;
      gain = 0;
      for (let k = 0; k < stops.length; k++) {
        const share = this.candidate.share[stops[k]];
        if (!Number.isNaN(forced[k])) step[k] = forced[k];
        else if (!(share + step[k] >= 0 && share + step[k] <= 1)) {
          step[k] = forced[k] = step[k] > 0 ? 1 - share : -share;
          overshoots = true;
        }
        gain -= gradient[k] * step[k];
      }
    }
    return Math.abs(gain);
  }

  /** Gaussian elimination. A pivot that is not clearly positive is made so, which keeps the step downhill. */
  private eliminate(flattest: number): void {
    const { derivatives, gradient, diagonal, coupling, forced, step, pivots, border } = this;
    const last = this.stops.length - 1;
    for (let k = 0; k <= last; k++) {
      const isForced = !Number.isNaN(forced[k]);
      pivots[k] = isForced ? RIGID : diagonal[k];
      step[k] = isForced ? RIGID * forced[k] : -gradient[k];
      border[k] = (k === 0 ? coupling[last] : 0) + (k === last - 1 ? coupling[k] : 0);
    }
    for (let k = 0; k <= last; k++) {
      const floor = flattest * dotAt(derivatives, 6 * k, derivatives, 6 * k) + 1e-300;
      pivots[k] = Math.max(Math.abs(pivots[k]), floor);
      if (k === last) break;
      pivots[last] -= (border[k] / pivots[k]) * border[k];
      step[last] -= (border[k] / pivots[k]) * step[k];
      if (k === last - 1) continue;
      const factor = coupling[k] / pivots[k];
      pivots[k + 1] -= factor * coupling[k];
      border[k + 1] -= factor * border[k];
      step[k + 1] -= factor * step[k];
    }
    step[last] /= pivots[last];
    for (let k = last - 1; k >= 0; k--) {
      step[k] =
        (step[k] - border[k] * step[last] - (k < last - 1 ? coupling[k] * step[k + 1] : 0)) / pivots[k];
    }
  }

  /** w ← z + (I − wzᵀ)·(the leg's change)/ℓ, cut down to a length of 1. */
  private updateEstimates(): void {
    const { legData, estimate, derivatives, step } = this;
    for (let k = 0; k < this.legs; k++) {
      const next = k + 1 < this.stops.length ? k + 1 : 0;
      const a = step[k] / legData[4 * k + 3];
      const b = step[next] / legData[4 * k + 3];
      const along =
        b * dotAt(legData, 4 * k, derivatives, 6 * next) - a * dotAt(legData, 4 * k, derivatives, 6 * k);
      for (let axis = 0; axis < 3; axis++) {
        const change = b * derivatives[6 * next + axis] - a * derivatives[6 * k + axis];
        estimate[3 * k + axis] = legData[4 * k + axis] + change - estimate[3 * k + axis] * along;
      }
      const squared = dotAt(estimate, 3 * k, estimate, 3 * k);
      for (let axis = 0; squared > 1 && axis < 3; axis++) estimate[3 * k + axis] /= Math.sqrt(squared);
    }
  }

  /** Takes as much of the step as does not lengthen the tour, and returns the new length. Infinity if it took none. */
  private searchLine(length: number, smoothing: number, work: Work): number {
    const { stops, step, before, candidate } = this;
    const allowed = length + 4 * ULP * Math.abs(length) + candidate.subproblem.margin / 4;
    for (let k = 0; k < stops.length; k++) before[k] = candidate.share[stops[k]];
    for (let part = 1; ; part = part > 1e-4 && work.spend(this.cost) ? part / 4 : 0) {
      for (let k = 0; k < stops.length; k++) {
        const share = before[k] + part * step[k];
        candidate.stop(stops[k], candidate.piece[stops[k]], share > 1 - ULP ? 1 : share);
      }
      const reached = part === 0 ? Infinity : this.measure(smoothing);
      if (part === 0 || reached <= allowed) return reached;
    }
  }
}
