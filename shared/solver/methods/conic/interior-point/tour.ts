/**
 * A primal-dual interior-point method for any chain of convex shapes, in time linear in their number.
 * It keeps only scalars positive, and takes each Newton step whole: a pair that would leave the interior is put
 * back by itself, so one hard place does not shorten the step of the whole chain. That needs no cone scaling, no
 * line search and no corrector, and has no guarantee of converging.
 */

import { zeros } from "../../../math/slab.ts";
import { bestOf, type Chain, closes, legCount, type Proof, type Settings } from "../../../problem/chain.ts";
import { prove } from "../../../proof/bound.ts";
import type {
  BallForm,
  BoxForm,
  ConvexShape,
  EllipsoidForm,
  HullForm,
  IntersectionForm,
} from "../../../regions/shape.ts";
import { standStill } from "../common-point.ts";
import { clearArena, copy, type Numbers } from "./arena.ts";
import { Boxes } from "./boxes.ts";
import { Elimination } from "./elimination.ts";
import { Elimination3 } from "./elimination-3.ts";
import { Ellipsoids } from "./ellipsoids.ts";
import { Hulls } from "./hulls.ts";
import { Intersections } from "./intersections.ts";
import { Legs } from "./legs.ts";
import { type AtNode, Nodes, type RegionBlock } from "./nodes.ts";

/** How μ starts and falls. */
export interface Schedule {
  /** The first μ as a share of `typicalSize`, and the share of it that the first step aims at. */
  readonly start: number;
  readonly firstFall: number;
  /** Each later step aims at this share of the gap and this of the violations, and at most at this of the gap. */
  readonly ofGap: number;
  readonly ofViolation: number;
  readonly most: number;
  /** Within this many times the gap allowed, the next step is likely the last, and aims ten times as low. */
  readonly sprint: number;
  readonly iterations: number;
  /** For `Legs.damp`. */
  readonly damping: number;
  /** As a share of a mean leg's stiffness. Without it, a vast region's compliance would drown the legs in rounding. */
  readonly tether: number;
}

/** Some six iterations for six digits. */
export const BOLD: Schedule = {
  start: 0.18,
  firstFall: 0.2,
  ofGap: 0.04,
  ofViolation: 0.06,
  most: 0.5,
  sprint: 100,
  iterations: 40,
  damping: 1e-16,
  tether: 1e-11,
};

/** Stays near the central path, for the rare chain on which bold steps go round in circles. */
export const CAUTIOUS: Schedule = {
  start: 0.5,
  firstFall: 0.5,
  ofGap: 0.25,
  ofViolation: 0.5,
  most: 0.7,
  sprint: 0,
  iterations: 200,
  damping: 1e-18,
  tether: 1e-14,
};

/** A chain that takes more steps than this is a hard one, and gets no sprint. */
const SPRINT_STEPS = 12;

/** So many checks that should have closed, and did not, mean that rounding has taken over. */
const PATIENCE = 16;

function blocksOf(chain: Chain<ConvexShape>, nodes: Nodes): RegionBlock[] {
  const { start, end, shapes } = chain;
  const ellipsoids: AtNode<BallForm | EllipsoidForm>[] = [];
  const hulls: AtNode<HullForm>[] = [];
  const boxes: AtNode<BoxForm>[] = [];
  const intersections: AtNode<IntersectionForm>[] = [];
  let at = start ? nodes.width : 0;
  for (const shape of shapes) {
    const form = shape.form();
    if (form.kind === "hull") hulls.push({ at, form });
    else if (form.kind === "box") boxes.push({ at, form });
    else if (form.kind === "intersection") intersections.push({ at, form });
    else if (form.kind === "ellipsoid" || form.radius > 1e-140) ellipsoids.push({ at, form });
    else nodes.place(at, form.center);
    at += nodes.width;
  }
  if (start) nodes.place(0, start);
  if (end) nodes.place(at, end);
  const blocks: RegionBlock[] = [];
  if (ellipsoids.length > 0) blocks.push(new Ellipsoids(nodes, ellipsoids));
  if (hulls.length > 0) blocks.push(new Hulls(nodes, hulls));
  if (boxes.length > 0) blocks.push(new Boxes(nodes, boxes));
  if (intersections.length > 0) blocks.push(new Intersections(nodes, intersections));
  return blocks;
}

/** The root mean square of the regions' radii, each taken as at least a speck and at most a leg. */
function typicalSize({ count, width, extent }: Nodes, leg: number): number {
  let sum = 0;
  for (let at = 0; at < count * width; at += width) sum += Math.min(leg * leg, extent[at]);
  return Math.max(1e-4 * leg, Math.sqrt(sum / count));
}

function collect(
  chain: Chain,
  { width, count, origin, bendStep }: Nodes,
  blocks: readonly RegionBlock[],
  legs: Legs,
): Proof {
  const d = chain.dimension;
  const unpadded = (vectors: Numbers, first: number, count: number): Float64Array => {
    const result = zeros(count * d);
    for (let to = 0, from = first * width; to < result.length; from += width) {
      for (let k = 0; k < d; k++) result[to++] = vectors[from + k];
    }
    return result;
  };
  // No step is under way, so its array is free.
  const points = bendStep;
  copy(origin, 0, points, 0, count * width);
  for (const block of blocks) block.writePoints(points);
  const directions = unpadded(legs.z, 0, legs.count);
  // Any directions give a true bound, but a shape must not be asked about one that is no number.
  for (let at = 0; at < directions.length; at++) if (!(Math.abs(directions[at]) < 2)) directions.fill(0);
  return prove(chain, unpadded(points, chain.start ? 1 : 0, chain.shapes.length), directions);
}

/** A feasible tour and a true bound, which nearly always closes. Its length is NaN if the method diverges. */
export function tourInteriorPoint(
  chain: Chain<ConvexShape>,
  { epsilon, work }: Settings,
  schedule: Schedule = BOLD,
): Proof {
  clearArena();
  const nodes = new Nodes(chain.dimension, legCount(chain) + (chain.loop ? 0 : 1));
  const blocks = blocksOf(chain, nodes);
  const legs = new Legs(nodes, legCount(chain));
  const initialLength = legs.length;
  const system =
    nodes.width === 3 && !chain.loop ? new Elimination3(nodes, legs) : new Elimination(nodes, legs);
  let mu = schedule.start * typicalSize(nodes, initialLength / legs.count) || 1;
  let degree = legs.count;
  let cost = nodes.count * nodes.width * (1 + nodes.width ** 2 / (chain.loop ? 4 : 18));
  // The cautious schedule checks its tour after every step.
  if (schedule !== BOLD) cost += chain.shapes.reduce((sum, shape) => sum + shape.cost, 0);
  legs.centre(mu);
  for (const block of blocks) {
    block.centre(mu);
    degree += block.degree;
    cost += block.cost;
  }

  let best: Proof | undefined;
  const check = (shareOfSize: number, sweeps: number): Proof => {
    const latest = collect(chain, nodes, blocks, legs);
    if (!best || Number.isFinite(latest.length)) best = bestOf(latest, best);
    const mayBeStill = best.lowerBound === 0 && best.length > 0 && best.length < Infinity;
    const still = mayBeStill && standStill(chain, best.points, shareOfSize, sweeps);
    if (still) best = { ...best, points: still, length: 0 };
    return best;
  };

  mu *= schedule.firstFall;
  const steps = initialLength > 0 ? schedule.iterations : 0;
  for (let step = 0, idle = 0; step < steps && idle < PATIENCE; step++) {
    if (!work.spend(Math.ceil(cost))) return { ...check(0, 1), reason: "budget" };
    nodes.tether = (schedule.tether * legs.count) / legs.length;
    for (const block of blocks) block.linearise(mu);
    if (schedule !== BOLD || epsilon < 1e-7) legs.damp(schedule.damping);
    legs.pairs.gap = legs.pairs.violation = 0;
    if (!system.step(mu)) break;
    let { gap, violation } = legs.pairs;
    for (const block of blocks) {
      const { pairs } = block;
      pairs.gap = pairs.violation = 0;
      block.advance(mu);
      gap += pairs.gap;
      violation += pairs.violation;
    }
    const allowed = epsilon * legs.length;
    const aim = Math.min(schedule.most * gap, schedule.ofGap * gap + schedule.ofViolation * violation);
    const isLast = gap + violation < schedule.sprint * allowed && step < SPRINT_STEPS;
    mu = Math.max(isLast ? aim / 10 : aim, allowed / 20) / degree;
    const isNear = gap + violation <= 1.5 * allowed;
    // A tour that has all but vanished may have a length of 0, which no gap would show.
    if (!isNear && legs.length > 1e-2 * initialLength && schedule === BOLD) continue;
    const proof = check(0, 1);
    if (closes(proof.length, proof.lowerBound, epsilon)) return proof;
    if (isNear) idle++;
  }
  return check(1e-13, 100);
}
