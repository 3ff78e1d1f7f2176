/** Mehrotra's predictor and corrector, for every convex shape but a flat or thin intersection, in up to three dimensions. */

import { reusable } from "../../../math/reuse.ts";
import { zeros } from "../../../math/slab.ts";
import { copyPoint } from "../../../math/vector.ts";
import { bestOf, type Chain, closes, legCount, type Proof, type Settings } from "../../../problem/chain.ts";
import { prove } from "../../../proof/bound.ts";
import { Ball } from "../../../regions/ball.ts";
import { Box } from "../../../regions/box.ts";
import { Ellipsoid } from "../../../regions/ellipsoid.ts";
import { Hull } from "../../../regions/hull.ts";
import { Intersection } from "../../../regions/intersection.ts";
import { factor, solveSteps } from "./elimination.ts";
import { Ellipsoids, ROUND_STRIDE } from "./ellipsoids.ts";
import { CONSTRAINT_STRIDE, CUT_STRIDE, Intersections } from "./intersections.ts";
import { advanceLegs, aimLegs, centreLegs, finishLegs, lineariseLegs, measureLegs } from "./legs.ts";
import { type Nodes, OFFSET, ORIGIN, type Regions, STRIDE, Z } from "./nodes.ts";
import { HULL_STRIDE, Polytopes, VERTEX_STRIDE } from "./polytopes.ts";

const MAX_ITERATIONS = 60;
const MAX_CHECKS = 5;
const WORK_PER_LEG = 8;

const workSpace = reusable((records) => new Float64Array(records * STRIDE));

interface Model extends Nodes {
  readonly regions: readonly Regions[];
}

function load(chain: Chain): Model | undefined {
  const { dimension: d, start, end, shapes } = chain;
  let roundSize = 0;
  let polytopeSize = 0;
  let cutSize = 0;
  for (const shape of shapes) {
    if (shape instanceof Ball || shape instanceof Ellipsoid) roundSize += ROUND_STRIDE;
    else if (shape instanceof Hull) polytopeSize += HULL_STRIDE + (shape.vertices.length / d) * VERTEX_STRIDE;
    else if (shape instanceof Box) polytopeSize += HULL_STRIDE + 2 ** d * VERTEX_STRIDE;
    else if (shape instanceof Intersection && shape.rank === d && shape.isPlump) {
      cutSize += CUT_STRIDE + shape.frame.constraints.length * CONSTRAINT_STRIDE;
    } else return undefined;
  }
  const lastLeg = (legCount(chain) - 1) * STRIDE;
  const last = chain.loop ? lastLeg : lastLeg + STRIDE;
  const size = last + STRIDE + roundSize + polytopeSize + cutSize;
  const v = workSpace(Math.ceil(size / STRIDE)).fill(0, 0, size);
  const rounds = new Ellipsoids(v.subarray(last + STRIDE));
  const polytopes = new Polytopes(v.subarray(last + STRIDE + roundSize));
  const cuts = new Intersections(v.subarray(size - cutSize), d);

  if (start) copyPoint(start, 0, v, ORIGIN, d);
  if (end) copyPoint(end, 0, v, last + ORIGIN, d);
  let node = start ? STRIDE : 0;
  for (const shape of shapes) {
    if (shape instanceof Ball || shape instanceof Ellipsoid) copyPoint(shape.center, 0, v, node + ORIGIN, d);
    if (shape instanceof Ball) rounds.addBall(node, shape.radius);
    else if (shape instanceof Ellipsoid) rounds.addEllipsoid(node, shape.principal, d);
    else if (shape instanceof Intersection) {
      copyPoint(shape.frame.origin, 0, v, node + ORIGIN, d);
      cuts.add(node, shape.frame.constraints);
    } else polytopes.add(v, node, shape instanceof Box ? shape.corners() : (shape as Hull).vertices, d);
    node += STRIDE;
  }
  return { v, last, lastLeg, regions: [rounds, polytopes, cuts] };
}

/** Returns how far along the step the nearest boundary is. */
function findStep(model: Model, target: number, correction: number): number {
  aimLegs(model, target, correction);
  for (const regions of model.regions) regions.aim(model.v, target, correction);
  solveSteps(model);
  let pressure = finishLegs(model);
  for (const regions of model.regions) pressure = Math.max(pressure, regions.finish(model.v));
  return 1 / pressure;
}

function collect({ v, regions }: Model, chain: Chain): Proof {
  const d = chain.dimension;
  const points = zeros(d * chain.shapes.length);
  const directions = zeros(d * legCount(chain));
  for (const kind of regions) kind.confine?.(v);
  for (let to = 0, at = chain.start ? STRIDE : 0; to < points.length; to += d, at += STRIDE) {
    for (let k = 0; k < d; k++) points[to + k] = v[at + ORIGIN + k] + v[at + OFFSET + k];
  }
  for (let to = 0, at = Z; to < directions.length; to += d, at += STRIDE) {
    const squared = v[at] * v[at] + v[at + 1] * v[at + 1] + v[at + 2] * v[at + 2];
    const share = squared > 1 ? 1 / Math.sqrt(squared) : 1;
    for (let k = 0; k < d; k++) directions[to + k] = share * v[at + k];
  }
  return prove(chain, points, directions);
}

/** A feasible tour and a true bound, which nearly always closes. Nothing if it does not apply or diverges. */
export function tourLowDimensions(chain: Chain, { epsilon, work }: Settings): Proof | undefined {
  const model = chain.dimension <= 3 ? load(chain) : undefined;
  const initialLength = model ? measureLegs(model) : 0;
  if (!model || initialLength === 0) return undefined;
  const { v } = model;
  const legs = legCount(chain);
  const mu = (0.2 * initialLength) / legs;
  centreLegs(model, mu);
  lineariseLegs(model);
  let degree = legs;
  let cost = WORK_PER_LEG * legs;
  for (const regions of model.regions) {
    regions.centre(v, mu);
    degree += regions.degree;
    cost += regions.cost;
  }

  let best: Proof | undefined;
  for (let iteration = 0, checks = 0; iteration < MAX_ITERATIONS && checks < MAX_CHECKS; iteration++) {
    if (!work.spend(cost)) return { ...bestOf(collect(model, chain), best), reason: "budget" };

    let gap = lineariseLegs(model);
    for (const regions of model.regions) gap += regions.linearise(v);
    factor(model);
    const reach = Math.min(1, findStep(model, 0, 0));
    const centring = (1 - reach) ** 3;
    // After a short predictor its second-order terms mislead.
    const correction = Math.min(1, 2 * reach) ** 2;
    const alpha = Math.min(1, 0.99 * findStep(model, (centring * gap) / degree, correction));
    const length = advanceLegs(model, alpha);
    for (const regions of model.regions) regions.advance(v, alpha);
    if (!(alpha > 1e-4 && length > 1e-9 * initialLength && length < Infinity)) break;
    if (gap * (1 - alpha * (1 - centring)) > 1.5 * epsilon * length) continue;
    checks++;
    best = bestOf(collect(model, chain), best);
    if (closes(best.length, best.lowerBound, epsilon)) break;
  }
  return best;
}
