/**
 * Unions of convex bodies, disjoint or not, in any dimension.
 *
 * Follow a shortest tour to where it first meets the next region that does not hold the current point. That
 * is on the boundary of a body, so a sample lies within δ, and going on from the sample costs at most 2δ more.
 * With δ = slack / 2n the whole path grows by at most the slack, so it stays in the window of guess + slack.
 */

import type { Work } from "../../budget/work.ts";
import type { Settings, Solution } from "../../problem/chain.ts";
import { bodiesOf, type FixedChain } from "./bodies.ts";
import { Bracket, less, type Pass } from "./bracket.ts";
import { neighboursAreApart } from "./disjoint.ts";
import { type LayerSource, tourSamples } from "./dynamic-program.ts";
import { mongeStep } from "./monge.ts";
import { sampleUniformly } from "./sampler.ts";
import { NEGLIGIBLE, successorsByOracle } from "./successors.ts";
import type { Step } from "./transition.ts";
import { weightedStep } from "./weighted-nearest.ts";

/** The fast step between disjoint regions. */
export function disjointStep({ dimension }: FixedChain): Step {
  return dimension === 2 ? mongeStep : weightedStep;
}

export function pseudoApproximation(chain: FixedChain, areApart: boolean, work: Work): Pass {
  const learnt = { costPerPoint: 0 };
  return (guess, slack) => {
    const window = { from: chain.start, to: chain.end, length: guess + slack };
    const radius = slack / (2 * chain.shapes.length);
    const layers: LayerSource = (i) => sampleUniformly(bodiesOf(chain.shapes[i]), window, radius, work);
    const tour = areApart
      ? tourSamples(chain, layers, disjointStep(chain), work)
      : tourSamples(chain, layers, weightedStep, work, {
          successors: successorsByOracle(chain, NEGLIGIBLE * radius, work),
          learnt,
        });
    return less(slack, tour);
  };
}

export function tourUnions(chain: FixedChain, { epsilon, work }: Settings): Solution {
  const pass = pseudoApproximation(chain, neighboursAreApart(chain.shapes, work), work);
  return new Bracket(chain, work).search(pass).tighten(pass, epsilon);
}
