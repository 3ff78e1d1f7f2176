/**
 * Slides stations along their curves to a local minimum of the path's length, by Newton's method. There is one
 * unknown for each station, so the system is tridiagonal, with one more corner for a loop.
 *
 * Where two curves cross, a leg may shrink to nothing, and its length has a kink. So a leg Δ counts as
 * d = √(|Δ|² + μ²) for a tiny μ, and keeps its own estimate z of u = Δ/d, as in Chan, Golub and Mulet's
 * primal-dual method: its Hessian is (I − (z·uᵀ + u·zᵀ)/2)/d, which does not overshoot the kink.
 */

import type { Station } from "../../../spaces/earth/curves.ts";
import {
  chord,
  combine,
  type Earth,
  heading,
  inner,
  MEASURE_WORK,
  ORIGIN,
  PLACE_WORK,
  SHORT_CHORD,
  type Xyz,
} from "../../../spaces/earth/surface.ts";
import type { Budget } from "./budget.ts";

const MAX_STEPS = 60;
const MAX_HALVINGS = 12;
/** A station stays where it is if its step is shorter than this, and gains next to nothing. In metres. */
const LEAST_STEP = 1e-3;
/** The rounding in one leg's length, in metres. */
const NOISE = 1e-8;

interface Leg {
  readonly from: Station;
  readonly to: Station;
  readonly length: number;
  readonly d: number;
  readonly u: Xyz;
  /** The length's derivatives as each end moves ahead. */
  readonly fromRate: number;
  readonly toRate: number;
  z: Xyz;
}

/** aᵀ·Hessian·b. */
function stiffness({ u, z, d }: Leg, a: Xyz, b: Xyz): number {
  return (inner(a, b) - (inner(a, z) * inner(b, u) + inner(a, u) * inner(b, z)) / 2) / d;
}

/**
 * Solves in place, for x, the symmetric system in which `next[i]` joins i to i + 1 and the last joins the first.
 * A pivot that is not positive is made so, which keeps the step downhill.
 */
function solveCyclic(diagonal: number[], next: number[], x: number[]): void {
  const last = x.length - 1;
  const corner = new Array<number>(x.length).fill(0);
  corner[0] = next[last];
  for (let i = 0; i <= last; i++) {
    diagonal[i] = Math.abs(diagonal[i]) + 1e-13;
    if (i === last) break;
    if (i === last - 1) [next[i], corner[i]] = [next[i] + corner[i], 0];
    const factor = next[i] / diagonal[i];
    diagonal[i + 1] -= factor * next[i];
    x[i + 1] -= factor * x[i];
    corner[i + 1] = -factor * corner[i];
    diagonal[last] -= (corner[i] * corner[i]) / diagonal[i];
    x[last] -= (corner[i] * x[i]) / diagonal[i];
  }
  x[last] /= diagonal[last];
  for (let i = last - 1; i >= 0; i--) x[i] = (x[i] - next[i] * x[i + 1] - corner[i] * x[last]) / diagonal[i];
}

class Descent {
  private readonly earth: Earth;
  private readonly budget: Budget;
  private readonly mu: number;
  stations: Station[];
  /** Leg i leaves station i. */
  private legs: Leg[];

  constructor(earth: Earth, stations: readonly Station[], loop: boolean, budget: Budget) {
    this.earth = earth;
    this.budget = budget;
    const count = stations.length;
    budget.pay(30 * count);
    const span = stations.reduce((sum, { site }, i) => sum + chord(site, stations[(i + 1) % count].site), 0);
    this.mu = 2e-8 + (1e-11 * span) / count;
    this.stations = stations.slice();
    this.legs = this.stations
      .slice(0, loop ? count : -1)
      .map((from, i) => this.leg(from, this.stations[(i + 1) % count]));
  }

  private leg(from: Station, to: Station): Leg {
    const { earth } = this;
    const p = from.site;
    const q = to.site;
    const c = chord(p, q);
    const d = Math.sqrt(c * c + this.mu ** 2);
    const u = { x: (q.x - p.x) / d, y: (q.y - p.y) / d, z: (q.z - p.z) / d };
    const rate = 1 + (c / earth.a) ** 2 / 8;
    let length = d - c;
    let fromRate = -rate * inner(u, from.ahead);
    let toRate = rate * inner(u, to.ahead);
    if (c <= SHORT_CHORD) length += earth.estimate(p, q);
    else {
      this.budget.pay(MEASURE_WORK);
      const { s12, azi1, azi2 } = earth.course(p, q);
      length += s12;
      fromRate = -inner(heading(p, azi1), from.ahead);
      toRate = inner(heading(q, azi2), to.ahead);
    }
    return { from, to, length, d, u, fromRate, toRate, z: u };
  }

  private into(i: number): number {
    return (i + this.stations.length - 1) % this.stations.length;
  }

  /** The legs for new stations: the same objects where neither end moved. */
  private legsFor(stations: Station[]): Leg[] {
    return this.legs.map((leg, i) => {
      const to = stations[(i + 1) % stations.length];
      return leg.from === stations[i] && leg.to === to ? leg : this.leg(stations[i], to);
    });
  }

  private slope(i: number): number {
    return (this.legs[this.into(i)]?.toRate ?? 0) + (this.legs[i]?.fromRate ?? 0);
  }

  /** Whether a station is at an end of its curve, and pulled beyond it. */
  private isStuck(i: number): boolean {
    const { curve, t } = this.stations[i];
    return curve.length === 0 || (!curve.periodic && t === (this.slope(i) > 0 ? 0 : 1));
  }

  /** Takes a station that is stuck at a vertex on to the next curve. */
  private turnCorner(i: number): void {
    const { curve, t } = this.stations[i];
    const onward = t === 0 ? curve.before : curve.after;
    if (!onward) return;
    this.budget.pay(PLACE_WORK);
    const { stations, legs } = this;
    stations[i] = onward.at(onward.before === curve ? 0 : 1);
    for (const at of [this.into(i), i]) {
      if (legs[at])
        legs[at] = { ...this.leg(stations[at], stations[(at + 1) % stations.length]), z: legs[at].z };
    }
  }

  /** How far each station should move ahead, in metres. */
  private direction(): number[] {
    const { stations, legs } = this;
    this.budget.pay(25 * stations.length);
    for (let i = 0; i < stations.length; i++) if (this.isStuck(i)) this.turnCorner(i);
    const free = stations.map((_, i) => !this.isStuck(i));
    const moves = stations.map((_, i) => (free[i] ? -this.slope(i) : 0));
    const diagonal = stations.map(({ curve, site, ahead }, i) => {
      if (!free[i]) return 1;
      const right = this.earth.rightOf(site, ahead);
      const into = legs[this.into(i)];
      const out = legs[i];
      let sum = 0;
      if (into) sum += stiffness(into, ahead, ahead) + curve.curvature * inner(into.z, right);
      if (out) sum += stiffness(out, ahead, ahead) - curve.curvature * inner(out.z, right);
      // Damping that fades with the slope keeps each step within its curve's length, and within a radian.
      return Math.max(sum, Math.abs(moves[i]) * Math.max(curve.curvature, 1 / curve.length));
    });
    const next = stations.map((_, i) =>
      legs[i] && free[i] && free[(i + 1) % stations.length]
        ? -stiffness(legs[i], legs[i].from.ahead, legs[i].to.ahead)
        : 0,
    );
    const own = diagonal.slice();
    solveCyclic(diagonal, next, moves);
    return moves.map((move, i) =>
      Math.abs(move) > LEAST_STEP || move * move * own[i] > NOISE / 10 ? move : 0,
    );
  }

  private moved(station: Station, metres: number): Station {
    if (metres === 0) return station;
    const { curve, t } = station;
    const reached = t + metres / curve.length;
    const next = curve.periodic ? reached - Math.floor(reached) : Math.min(1, Math.max(0, reached));
    if (next === t) return station;
    this.budget.pay(PLACE_WORK);
    return curve.at(next);
  }

  /** The change in Δ/d of leg i, to first order. */
  private change(i: number, moves: number[]): Xyz {
    const { from, to, d } = this.legs[i];
    return combine(moves[(i + 1) % moves.length] / d, to.ahead, -moves[i] / d, from.ahead);
  }

  /** Newton's step for d·z = Δ, kept within the unit ball. */
  private nextDual(i: number, moves: number[]): Xyz {
    const { u, z } = this.legs[i];
    const change = this.change(i, moves);
    const next = combine(1, combine(1, u, 1, change), -inner(u, change), z);
    const norm = Math.sqrt(inner(next, next));
    return norm > 1 ? combine(1 / norm, next, 0, next) : next;
  }

  /** A leg that the moves would turn inside out gets z = 0, with which its model is never below its length. */
  private stiffen(moves: number[]): boolean {
    let stiffened = false;
    this.legs.forEach((leg, i) => {
      if (leg.z === ORIGIN || Math.abs(moves[i]) + Math.abs(moves[(i + 1) % moves.length]) < leg.d) return;
      if (inner(leg.u, this.change(i, moves)) > -1.5) return;
      leg.z = ORIGIN;
      stiffened = true;
    });
    return stiffened;
  }

  /** Takes one step, and returns the metres it saved; or nothing if there is no step to take. */
  step(): number | undefined {
    let moves = this.direction();
    for (let retry = 0; retry < 3 && this.stiffen(moves); retry++) moves = this.direction();
    for (let halving = 0, share = 1; halving < MAX_HALVINGS; halving++, share /= 2) {
      const stations = this.stations.map((station, i) => this.moved(station, share * moves[i]));
      const legs = this.legsFor(stations);
      let saved = 0;
      let changed = 0;
      legs.forEach((leg, i) => {
        if (leg === this.legs[i]) return;
        saved += this.legs[i].length - leg.length;
        changed++;
      });
      if (changed === 0) return undefined;
      if (!(saved >= -NOISE * Math.sqrt(changed))) continue;
      legs.forEach((leg, i) => {
        if (leg !== this.legs[i]) leg.z = this.nextDual(i, moves);
      });
      this.stations = stations;
      this.legs = legs;
      return saved;
    }
    return undefined;
  }
}

/** Stations that need not move come back as the same objects. */
export function descend(earth: Earth, stations: Station[], loop: boolean, budget: Budget): Station[] {
  if (stations.length < 2) return stations;
  const descent = new Descent(earth, stations, loop, budget);
  for (let step = 0, idle = 0; step < MAX_STEPS && idle < 3; step++) {
    const saved = descent.step();
    if (saved === undefined) break;
    idle = saved < NOISE ? idle + 1 : 0;
  }
  return descent.stations;
}
