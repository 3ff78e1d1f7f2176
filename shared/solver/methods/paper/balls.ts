/**
 * Disjoint disks and balls, by non-uniform spacing.
 *
 * Take a shortest tour with its points on the spheres, and cut each leg where it crosses the plane midway
 * between its two balls. Let the point p of a ball of radius r have half-legs of lengths l₁ and l₂, with unit
 * directions z₁ and z₂. As ‖l·z + o‖ ≤ l + z·o + ‖o‖²/2l, moving p along its sphere by o adds at most
 *
 *     (z₁ − z₂)·o + ‖o‖²/2l₁ + ‖o‖²/2l₂  ≤  ‖o‖²·(1/r + 1/2l₁ + 1/2l₂)
 *
 * because the tour passes straight through or reflects, so that z₁ − z₂ is along the radius. It also adds at
 * most 2‖o‖. A half-leg is no shorter than p is high above the plane: half the gap, plus ‖p − pole‖²/2r for the
 * pole that faces the neighbour. So a ball that may add e·r is sampled at r·max(e, √e·φ), up to constants, at an
 * angle φ from a pole.
 */

import { distance, type Vector } from "../../math/vector.ts";
import { greedyTour, type Settings, type Solution } from "../../problem/chain.ts";
import type { Ball } from "../../regions/ball.ts";
import { boxOf } from "../../regions/extent.ts";
import { closestTo, type FixedChain } from "./bodies.ts";
import { Bracket, less, type Pass } from "./bracket.ts";
import { requireMemory } from "./budget.ts";
import { type LayerSource, tourSamples } from "./dynamic-program.ts";
import { forEachFace, isNear, type PatchVisitor, type SampleCover, sample, type Window } from "./sampler.ts";
import { disjointStep } from "./unions.ts";

/** The packing lemma says nothing of the two largest balls, so each has at least this share of the slack. */
const SHARE_OF_LARGEST = 1 / 16;
/** A patch is halved while the spacing that it needs varies by more than this. */
const EVEN = 1.5;

/** The least length of a half-leg from any point of the sphere within `spread` of `point`. */
type HalfLeg = (point: Vector, spread: number) => number;

function halfLegTo(
  { start, end, shapes, dimension: d }: FixedChain<Ball>,
  i: number,
  neighbour: number,
): HalfLeg {
  const { center, radius } = shapes[i];
  if (!shapes[neighbour])
    return (point, spread) => Math.max(0, distance(point, neighbour < 0 ? start : end, d) - spread);
  const other = shapes[neighbour];
  const halfGap = Math.max(0, distance(center, other.center, d) - radius - other.radius) / 2;
  const pole = closestTo(shapes[i], other.center);
  return (point, spread) => halfGap + Math.max(0, distance(point, pole, d) - spread) ** 2 / (2 * radius);
}

/** Patches of the cube round a ball, spaced so that moving its point to a sample adds at most `allowance`. */
export function coverOfBall(
  chain: FixedChain<Ball>,
  i: number,
  window: Window,
  allowance: number,
): SampleCover {
  const body = chain.shapes[i];
  const { center, radius, dimension: d } = body;
  const patches = (visit: PatchVisitor): void => {
    const into = halfLegTo(chain, i, i - 1);
    const out = halfLegTo(chain, i, i + 1);
    const point = new Float64Array(d);
    const offsetWithin = (spread: number): number => {
      const stiffness = 1 / radius + 0.5 / into(point, spread) + 0.5 / out(point, spread);
      return Math.max(allowance / 2, Math.sqrt(allowance / stiffness));
    };
    const refine = (from: number[], to: number[]): void => {
      let longest = 0;
      let squared = 0;
      for (let k = 0; k < d; k++) {
        point[k] = (from[k] + to[k]) / 2;
        squared += Math.max(0, Math.abs(point[k] - center[k]) - Math.abs(to[k] - from[k]) / 2) ** 2;
        if (Math.abs(to[k] - from[k]) > Math.abs(to[longest] - from[longest])) longest = k;
      }
      const middle = point[longest];
      // Projection from outside shrinks distances by the radius over the distance from the centre.
      const shrink = Math.min(1, radius / Math.sqrt(squared));
      const spread = (shrink * distance(from, to, d)) / 2;
      body.closest(point, point);
      const offset = offsetWithin(spread);
      const isEven = spread < window.length && offsetWithin(-spread) <= EVEN * offset;
      const canHalve = middle !== from[longest] && middle !== to[longest];
      if (!isNear(window, point, spread)) visit(from, to, undefined);
      else if (isEven || spread <= 4 * offset || !canHalve) visit(from, to, offset / shrink);
      else {
        refine(from, to.with(longest, middle));
        refine(from.with(longest, middle), to);
      }
    };
    forEachFace(boxOf(body), refine);
  };
  return { body, patches: radius > 0 ? patches : (visit) => visit(center, center, 1) };
}

/**
 * Each ball's share of the slack: r·(rank / n)^⅔, by falling radius. The radius of rank i is O(optimum / i) from
 * the third on, so these add up to O(optimum) with no factor of log n.
 */
function sharesByRank(balls: readonly Ball[]): Float64Array {
  const order = [...balls.keys()].sort((a, b) => balls[b].radius - balls[a].radius);
  const shares = new Float64Array(balls.length);
  for (let rank = 2; rank < order.length; rank++) {
    shares[order[rank]] = balls[order[rank]].radius * Math.cbrt(rank + 1) ** 2;
  }
  const rest = shares.reduce((sum, share) => sum + share);
  for (const i of order.slice(0, 2)) shares[i] = rest * Math.max(SHARE_OF_LARGEST, 1 / order.length) || 1;
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => share / total);
}

export function tourSampledBalls(chain: FixedChain<Ball>, { epsilon, work }: Settings): Solution {
  const { start, end, shapes } = chain;
  requireMemory(100 * shapes.length);
  const shares = sharesByRank(shapes);
  const pass: Pass = (guess, slack) => {
    const window = { from: start, to: end, length: guess };
    // The tour through the samples is no longer than guess + slack, so it needs none outside that window.
    const layers: LayerSource = (i) =>
      sample([coverOfBall(chain, i, window, shares[i] * slack)], window, slack / 2, work);
    return less(slack, tourSamples(chain, layers, disjointStep(chain), work));
  };

  // Going to the nearest point each time is within the sum of the diameters of the optimum: O(log n) times it.
  const bracket = new Bracket(chain, work);
  bracket.offer(greedyTour(chain).points);
  return bracket.tighten(pass, epsilon);
}
