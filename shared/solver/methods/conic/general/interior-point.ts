/**
 * A primal-dual interior-point method for any chain of convex shapes, with Mehrotra's predictor and
 * corrector. Each iteration takes time linear in the number of shapes.
 */

import { copyPoint, norm } from "../../../math/vector.ts";
import { type Chain, legCount, legInto, legOutOf } from "../../../problem/chain.ts";
import type { ConstraintForm, ConvexShape, HullForm } from "../../../regions/shape.ts";
import type { Bodies, Placed } from "./bodies.ts";
import { ChainSystem } from "./chain-system.ts";
import { Cones } from "./cones.ts";
import { ConstraintBodies } from "./constraint-bodies.ts";
import { HullBodies } from "./hull-bodies.ts";

/** How much of the way to the nearest boundary a step goes. */
const STEP_SHARE = 0.99;

const MAX_PASSES = 4;

function bodiesOf({ dimension, shapes }: Chain<ConvexShape>): Bodies[] {
  const hulls: Placed<HullForm>[] = [];
  const constrained: Placed<ConstraintForm>[] = [];
  shapes.forEach((shape, index) => {
    const form = shape.form();
    if ("vertices" in form) hulls.push({ index, form });
    else constrained.push({ index, form });
  });
  const bodies: Bodies[] = [];
  if (hulls.length > 0) bodies.push(new HullBodies(dimension, hulls));
  if (constrained.length > 0) bodies.push(new ConstraintBodies(dimension, constrained));
  return bodies;
}

export class InteriorPoint {
  /** The work of one `step`. */
  readonly cost: number;
  /** The sum of the complementary products: about the tour's length less its bound. */
  gap = 0;
  private readonly chain: Chain;
  private readonly bodies: Bodies[];
  private readonly legs: Cones;
  private readonly system: ChainSystem;
  private readonly degree: number;
  /** By region. */
  private readonly roots: Float64Array;
  private readonly bends: Float64Array;
  private readonly moves: Float64Array;
  /** By leg: what rounding has left between the points' difference and the cone's displacement. */
  private readonly drift: Float64Array;
  private readonly misfit: Float64Array;

  constructor(chain: Chain<ConvexShape>) {
    const { dimension: d, shapes } = chain;
    const legs = legCount(chain);
    this.chain = chain;
    this.bodies = bodiesOf(chain);
    this.legs = new Cones(legs, legs * d);
    this.system = new ChainSystem(chain);
    this.degree = this.bodies.reduce((sum, bodies) => sum + bodies.degree, legs);
    this.cost = this.bodies.reduce((sum, bodies) => sum + bodies.cost, this.system.cost);
    this.roots = new Float64Array(shapes.length * d * d);
    this.bends = new Float64Array(shapes.length * d);
    this.moves = new Float64Array(shapes.length * d);
    this.drift = new Float64Array(legs * d);
    this.misfit = new Float64Array(legs * d);
    this.begin(legs);
  }

  /** A feasible start: each point inside its region, and every direction 0. */
  private begin(legs: number): void {
    const { chain, misfit, moves } = this;
    const d = chain.dimension;
    for (const bodies of this.bodies) bodies.writePoints(moves);
    for (let k = 0; k < d; k++) {
      if (chain.start) misfit[k] -= chain.start[k];
      if (chain.end) misfit[(legs - 1) * d + k] += chain.end[k];
    }
    this.addDifferences(moves, misfit);
    const leg = new Float64Array(d);
    let length = 0;
    for (let j = 0; j < legs; j++) {
      copyPoint(misfit, j * d, leg, 0, d);
      length += norm(leg, d);
    }
    const zero = new Float64Array(d);
    for (let j = 0; j < legs; j++) {
      copyPoint(misfit, j * d, leg, 0, d);
      this.legs.add(d, 1, zero, length / legs, leg);
    }
    for (const bodies of this.bodies) bodies.centre(length / legs);
  }

  /** Adds to each leg the value at its head less the value at its tail. */
  private addDifferences(byRegion: Float64Array, byLeg: Float64Array): void {
    const { chain } = this;
    const d = chain.dimension;
    for (let i = 0; i < chain.shapes.length; i++) {
      const into = legInto(chain, i) * d;
      const out = legOutOf(chain, i) * d;
      for (let k = 0; k < d; k++) {
        if (into >= 0) byLeg[into + k] += byRegion[i * d + k];
        if (out >= 0) byLeg[out + k] -= byRegion[i * d + k];
      }
    }
  }

  /** The bends of directions that are held negated, `stride` apart from `first` on. */
  private setBends(negated: Float64Array, first: number, stride: number): void {
    const { chain, bends } = this;
    const d = chain.dimension;
    for (let i = 0; i < chain.shapes.length; i++) {
      const into = legInto(chain, i);
      const out = legOutOf(chain, i);
      for (let k = 0; k < d; k++) {
        const leaving = out < 0 ? 0 : negated[first + out * stride + k];
        bends[i * d + k] = leaving - (into < 0 ? 0 : negated[first + into * stride + k]);
      }
    }
  }

  /** How far each leg's step is from the difference of its ends' moves. */
  private measureMisfit(): void {
    const { misfit, legs } = this;
    const d = this.chain.dimension;
    misfit.fill(0);
    this.addDifferences(this.moves, misfit);
    for (let j = 0; j < legs.count; j++) {
      for (let k = 0; k < d; k++) misfit[j * d + k] -= legs.stepB[j * (d + 1) + 1 + k];
    }
  }

  /** Finds a Newton step, refined until it is `accurate`, and returns how far along it the boundary is. */
  private findStep(target: number, correction: number, accurate: number): number {
    const { legs, misfit, drift, bends, moves } = this;
    const d = this.chain.dimension;
    legs.aim(target, correction);
    this.setBends(legs.a, 1, d + 1);
    for (const bodies of this.bodies) bodies.aim(target, correction, bends, moves);
    for (let pass = 0; ; pass++) {
      this.measureMisfit();
      let worst = 0;
      for (let k = 0; k < misfit.length; k++) worst = Math.max(worst, Math.abs(misfit[k] + drift[k]));
      if (Number.isNaN(worst)) return 0;
      if (pass === MAX_PASSES || (pass > 0 && worst < accurate)) break;
      for (let k = 0; k < misfit.length; k++) misfit[k] = -misfit[k] - drift[k];
      this.system.solve(misfit);
      for (let j = 0; j < legs.count; j++) legs.push(j, misfit, j * d);
      this.setBends(misfit, 0, d);
      for (const bodies of this.bodies) bodies.push(bends, moves);
    }
    let pressure = legs.pressure();
    for (const bodies of this.bodies) pressure = Math.max(pressure, bodies.pressure());
    return 1 / pressure;
  }

  /** One iteration. False if rounding leaves no step to take. */
  step(): boolean {
    const { legs, misfit, drift } = this;
    let gap = legs.scale();
    for (const bodies of this.bodies) gap += bodies.linearise(this.roots);
    this.system.factor(legs, this.roots);

    const mean = gap / this.degree;
    const reach = Math.min(1, this.findStep(0, 0, mean));
    const centring = (1 - reach) ** 3;
    // After a short predictor its second-order term misleads.
    const correction = Math.min(1, 2 * reach) ** 2;
    const alpha = Math.min(1, STEP_SHARE * this.findStep(centring * mean, correction, mean / 100));
    if (!(alpha > 1e-8)) return false;

    for (let k = 0; k < drift.length; k++) drift[k] += alpha * misfit[k];
    legs.advance(alpha);
    for (const bodies of this.bodies) bodies.advance(alpha);
    this.gap = gap * (1 - alpha * (1 - centring));
    return true;
  }

  /** The sum of the legs' upper bounds. */
  length(): number {
    const { b, starts, count } = this.legs;
    let length = 0;
    for (let j = 0; j < count; j++) length += b[starts[j]];
    return length;
  }

  write(points: Float64Array, directions: Float64Array): void {
    const d = this.chain.dimension;
    for (const bodies of this.bodies) bodies.writePoints(points);
    for (let j = 0; j < this.legs.count; j++) {
      for (let k = 0; k < d; k++) directions[j * d + k] = -this.legs.a[j * (d + 1) + 1 + k];
    }
  }
}
