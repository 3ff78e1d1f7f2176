/**
 * Newton's method on the stops of a route, each of which slides along its boundary. With tₖ the share of
 * stop k's piece, it minimises Σ √(‖Pₖ₊₁ − Pₖ‖² + μ²) as μ falls to 0, so that legs may shrink to nothing.
 *
 * The Hessian is tridiagonal, with corners in a loop. A leg adds (I − (wzᵀ + zwᵀ)/2)/ℓ to it, where z is its
 * direction and w an estimate of its final one. With w apart from z, a leg that vanishes takes a few steps
 * instead of dozens (Chan, Golub and Mulet).
 */

import type { Work } from "../../../budget/work.ts";
import { ULP } from "../../../math/vector.ts";
import type { Route } from "./route.ts";

const MAX_STEPS = 40;
/** Added to a diagonal entry, it fixes that stop's step. */
const RIGID = 1e200;

export class Slide {
  private readonly route: Route;
  /** The regions in which the route stops. Leg k leaves stop k; at the end of an open route it is the gate. */
  private readonly stops: number[] = [];
  private readonly legs: number;
  /** For each leg: z and ℓ; and w. */
  private readonly legData: Float64Array;
  private readonly estimate: Float64Array;
  /** For each stop: P′ and P″. */
  private readonly frames: Float64Array;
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

  constructor(route: Route) {
    for (let region = 0; region < route.piece.length; region++)
      if (route.piece[region] >= 0) this.stops.push(region);
    const count = this.stops.length;
    const buffer = new Float64Array(17 * count);
    let used = 0;
    const take = (each: number): Float64Array => {
      used += each * count;
      return buffer.subarray(used - each * count, used);
    };
    this.route = route;
    this.legs = route.course.gates || count === 1 ? count - 1 : count;
    this.legData = take(3);
    this.estimate = take(2);
    this.frames = take(4);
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
    const least = this.route.course.margin / 16 + 1e-150;
    const usual = Math.abs(this.measure(least)) / stops.length + least;
    let smoothing = blur * usual;
    for (let round = 0; round < MAX_STEPS && work.spend(20 * stops.length); round++) {
      const length = this.measure(smoothing);
      let shortest = Infinity;
      for (let k = 0; k < this.legs; k++) {
        shortest = Math.min(shortest, legData[3 * k + 2]);
        if (round > 0) continue;
        estimate[2 * k] = legData[3 * k];
        estimate[2 * k + 1] = legData[3 * k + 1];
      }
      this.assemble();
      const gain = this.solveWithinPieces(1e-9 / usual);
      if (smoothing <= least && gain < 1e-20 * usual) return;
      this.updateEstimates();
      const share = this.searchLine(length, smoothing, work);
      if (share === 0 && smoothing <= least) return;
      if (share === 0 || gain < smoothing)
        smoothing = shortest > 300 * smoothing ? least : Math.max(least, smoothing / 30);
    }
  }

  /** Sets each leg's z and ℓ, and returns the smoothed length. */
  private measure(smoothing: number): number {
    const { stops, legData } = this;
    const { points, course } = this.route;
    let length = 0;
    for (let k = 0; k < this.legs; k++) {
      const from = 2 * stops[k];
      const to = 2 * stops[k + 1 < stops.length ? k + 1 : 0];
      const dx = points[to] - points[from];
      const dy = points[to + 1] - points[from + 1];
      const size = Math.sqrt(dx * dx + dy * dy + smoothing * smoothing);
      legData[3 * k] = dx / size;
      legData[3 * k + 1] = dy / size;
      legData[3 * k + 2] = size;
      length += size;
    }
    course.gates?.forEach(({ x, y, gx, gy }, isExit) => {
      const at = 2 * stops[isExit ? stops.length - 1 : 0];
      length += (1 - 2 * isExit) * (gx * (points[at] - x) + gy * (points[at + 1] - y));
    });
    return length;
  }

  private assemble(): void {
    const { stops, legs, legData, estimate, frames, gradient, diagonal, coupling, forced, route } = this;
    const { piece, share, course } = route;
    const { gates } = course;
    const count = stops.length;
    for (let k = 0; k < count; k++) {
      const region = stops[k];
      const outline = course.outlines[region];
      const into = 3 * ((k || count) - 1);
      const bendX =
        (k === 0 && gates ? gates[0].gx : legData[into]) -
        (k === legs && gates ? gates[1].gx : legData[3 * k]);
      const bendY =
        (k === 0 && gates ? gates[0].gy : legData[into + 1]) -
        (k === legs && gates ? gates[1].gy : legData[3 * k + 1]);
      // At the end of its piece a stop goes on to the next if that leads downhill, and otherwise stays.
      for (let tries = 0; tries < 2; tries++) {
        outline.derivatives(piece[region], share[region], frames, 4 * k);
        gradient[k] = bendX * frames[4 * k] + bendY * frames[4 * k + 1];
        const isStuck = share[region] === (gradient[k] > 0 ? 0 : 1);
        forced[k] = isStuck ? 0 : Number.NaN;
        const next = isStuck && tries === 0 ? outline.neighbour(piece[region], share[region]) : -1;
        if (next < 0) break;
        piece[region] = next;
        share[region] = 1 - share[region];
      }
      diagonal[k] = bendX * frames[4 * k + 2] + bendY * frames[4 * k + 3];
    }
    for (let k = 0; k < legs; k++) {
      const next = k + 1 < count ? k + 1 : 0;
      const zx = legData[3 * k];
      const zy = legData[3 * k + 1];
      const stiffness = 1 / legData[3 * k + 2];
      const xx = (1 - estimate[2 * k] * zx) * stiffness;
      const xy = -0.5 * (estimate[2 * k] * zy + estimate[2 * k + 1] * zx) * stiffness;
      const yy = (1 - estimate[2 * k + 1] * zy) * stiffness;
      const ax = frames[4 * k];
      const ay = frames[4 * k + 1];
      const bx = frames[4 * next];
      const by = frames[4 * next + 1];
      diagonal[k] += xx * ax * ax + 2 * xy * ax * ay + yy * ay * ay;
      diagonal[next] += xx * bx * bx + 2 * xy * bx * by + yy * by * by;
      coupling[k] = -(xx * ax * bx + xy * (ax * by + ay * bx) + yy * ay * by);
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
        const share = this.route.share[stops[k]];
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
    const { frames, gradient, diagonal, coupling, forced, step, pivots, border } = this;
    const last = this.stops.length - 1;
    for (let k = 0; k <= last; k++) {
      const isForced = !Number.isNaN(forced[k]);
      pivots[k] = isForced ? RIGID : diagonal[k];
      step[k] = isForced ? RIGID * forced[k] : -gradient[k];
      border[k] = (k === 0 ? coupling[last] : 0) + (k === last - 1 ? coupling[k] : 0);
    }
    for (let k = 0; k <= last; k++) {
      const floor = flattest * (frames[4 * k] ** 2 + frames[4 * k + 1] ** 2) + 1e-300;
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
    const { legData, estimate, frames, step } = this;
    for (let k = 0; k < this.legs; k++) {
      const next = k + 1 < this.stops.length ? k + 1 : 0;
      const dx = (frames[4 * next] * step[next] - frames[4 * k] * step[k]) / legData[3 * k + 2];
      const dy = (frames[4 * next + 1] * step[next] - frames[4 * k + 1] * step[k]) / legData[3 * k + 2];
      const along = legData[3 * k] * dx + legData[3 * k + 1] * dy;
      const wx = legData[3 * k] + dx - estimate[2 * k] * along;
      const wy = legData[3 * k + 1] + dy - estimate[2 * k + 1] * along;
      const size = Math.max(1, Math.sqrt(wx * wx + wy * wy));
      estimate[2 * k] = wx / size;
      estimate[2 * k + 1] = wy / size;
    }
  }

  /** Takes as much of the step as does not lengthen the route, and returns that share of it. */
  private searchLine(length: number, smoothing: number, work: Work): number {
    const { stops, step, before, route } = this;
    const allowed = length + 4 * ULP * Math.abs(length) + route.course.margin / 4;
    for (let k = 0; k < stops.length; k++) before[k] = route.share[stops[k]];
    for (let part = 1; ; part = part > 1e-4 && work.spend(5 * stops.length) ? part / 4 : 0) {
      for (let k = 0; k < stops.length; k++) {
        const share = before[k] + part * step[k];
        route.stop(stops[k], route.piece[stops[k]], share > 1 - ULP ? 1 : share);
      }
      if (part === 0 || this.measure(smoothing) <= allowed) return part;
    }
  }
}
