/**
 * Unions of convex bodies, disjoint or not, in any dimension.
 *
 * Follow a shortest tour to where it first meets the next region that does not hold the current point. That
 * is on the boundary of a body, so a sample lies within δ, and going on from the sample costs at most 2δ more.
 * With δ = slack / 2n the whole path grows by at most the slack, so it stays in the window of guess + slack.
 */
import type { Settings, Solution } from "../chain.ts";
import { copyPoint, distance } from "../math/vector.ts";
import type { Work } from "../work.ts";
import { blurOf, bodiesOf, type FixedChain } from "./bodies.ts";
import { Bracket, less, type Pass } from "./bracket.ts";
import { neighboursAreApart } from "./disjoint.ts";
import { type Layers, type Successors, tourSamples } from "./dynamic-program.ts";
import { mongeStep } from "./monge.ts";
import { sampleUniformly } from "./sampler.ts";
import type { Step } from "./transition.ts";
import { weightedStep } from "./weighted-nearest.ts";

/**
 * A point this share of δ outside a region counts as in it. That can only lower the bound, whereas a point
 * deep inside that an inexact oracle moved a little would raise it.
 */
export const NEGLIGIBLE = 1e-3;

/** The fast step between disjoint regions. */
export function disjointStep({ dimension }: FixedChain): Step {
  return dimension === 2 ? mongeStep : weightedStep;
}

/** Asks each region in turn for its closest point. A point within `tolerance` counts as in the region. */
export function successorsByOracle(
  { dimension: d, shapes }: FixedChain,
  tolerance: number,
  work: Work,
): Successors {
  const margins = shapes.map((shape) => tolerance + blurOf(shape));
  const point = new Float64Array(d);
  const nearest = new Float64Array(d);
  return (region, points) => {
    const successors = new Int32Array(points.length / d);
    for (let k = 0; k < successors.length; k++) {
      copyPoint(points, k * d, point, 0, d);
      let next = region + 1;
      for (; next < shapes.length; next++) {
        if (!work.spend(shapes[next].cost + d)) return undefined;
        shapes[next].closest(point, nearest);
        if (distance(point, nearest, d) > margins[next]) break;
      }
      successors[k] = next;
    }
    return successors;
  };
}

export function pseudoApproximation(chain: FixedChain, areApart: boolean, work: Work): Pass {
  return (guess, slack) => {
    const window = { from: chain.start, to: chain.end, length: guess + slack };
    const radius = slack / (2 * chain.shapes.length);
    const layers: Layers = (i) => sampleUniformly(bodiesOf(chain.shapes[i]), window, radius, work);
    const tour = areApart
      ? tourSamples(chain, layers, disjointStep(chain), work)
      : tourSamples(chain, layers, weightedStep, work, successorsByOracle(chain, NEGLIGIBLE * radius, work));
    return less(slack, tour);
  };
}

export function tourUnions(chain: FixedChain, { epsilon, work }: Settings): Solution {
  const pass = pseudoApproximation(chain, neighboursAreApart(chain.shapes, work), work);
  return new Bracket(chain, work).search(pass).tighten(pass, epsilon);
}
