/** What the methods ask of a problem. A refusal names the regions at fault and a method that takes them. */

import { errorAt, MAX_ISSUES, TouringError } from "../../../error.ts";
import type { Work } from "../../budget/work.ts";
import { distance, dot, identity, norm } from "../../math/vector.ts";
import type { Chain } from "../../problem/chain.ts";
import { boxOf, diameterOf } from "../../regions/extent.ts";
import { CALLS_PER_SEARCH, lowestPoint } from "../../regions/lowest-point.ts";
import type { Shape } from "../../regions/shape.ts";
import { blurOf, hasBodies } from "./bodies.ts";
import { payOrRefuse } from "./budget.ts";
import { findMeeting } from "./disjoint.ts";

/** The most times that a fat body is longer than it is wide. */
const MAX_FATNESS = 100;

/** Throws if the chain does not suit the method. */
export type Condition = (chain: Chain, method: string, work: Work) => void;

function refuseRegions({ start, end, shapes }: Chain, regions: number[], fault: string): never {
  const cure = start && end && shapes.every(hasBodies) ? "unions or auto" : "auto";
  const message = `${fault}; use method ${cure}`;
  const issues = regions.slice(0, MAX_ISSUES).map((i) => ({ path: `regions[${i}]`, message }));
  throw new TouringError(
    "method_not_applicable",
    `${issues.map(({ path }) => path).join(", ")}: ${message}`,
    { issues },
  );
}

export const fixedEnds: Condition = ({ start, end }, method) => {
  if (start && end) return;
  const message = `${method} needs a start, and an end or closed; give them, or use method auto`;
  throw errorAt("method_not_applicable", start ? "end" : "start", message);
};

/** `instead` takes in other dimensions whatever meets the method's earlier conditions. */
export function inThePlane(instead: string): Condition {
  return ({ dimension }, method) => {
    if (dimension === 2) return;
    const message = `${method} needs 2 dimensions and this problem has ${dimension}; use method ${instead}`;
    throw errorAt("method_not_applicable", "method", message);
  };
}

export function only(what: string, admits: (shape: Shape, work: Work) => unknown): Condition {
  return (chain, method, work) => {
    const others = [...chain.shapes.keys()].filter((i) => !admits(chain.shapes[i], work));
    if (others.length > 0) refuseRegions(chain, others, `${method} takes only ${what}`);
  };
}

export const disjoint: Condition = (chain, method, work) => {
  const pair = findMeeting(chain.shapes, work);
  if (pair) refuseRegions(chain, pair, `these two meet, and ${method} takes only disjoint regions`);
};

/**
 * A ratio that r_H / r_h is no less than: a chord over a width. Each width is taken at right angles to the
 * chords found before it, so a thin body cannot hide its thin side.
 */
function measureFatness(body: Shape): number {
  const { min, dimension: d } = boxOf(body);
  const diameter = diameterOf(body);
  let across = identity(d);
  let longest = 0;
  let thinnest = Infinity;
  for (let round = 0; round < d && thinnest > 0; round++) {
    const z = across.reduce((best, axis) => (norm(axis, d) > norm(best, d) ? axis : best));
    const [low, high] = [z, z.map((x) => -x)].map((way) => lowestPoint(body, way, min, diameter).point);
    const chord = high.map((x, k) => x - low[k]);
    longest = Math.max(longest, distance(low, high, d));
    thinnest = Math.min(thinnest, Math.abs(dot(z, chord, d)) / norm(z, d));
    const shares = across.map((axis) => dot(axis, chord, d));
    across = across.map((axis, j) =>
      axis.map((x, k) => x - (shares[j] * shares[k]) / dot(shares, shares, d)),
    );
  }
  return longest / thinnest;
}

/** A point counts as fat, as the ends of the path do. */
export const fat: Condition = only(
  `fat bodies, at most ${MAX_FATNESS} times as long as wide`,
  (body, work) => {
    if (body.shell?.innerRadius === 0) return true;
    payOrRefuse(work, 2 * body.dimension * CALLS_PER_SEARCH * (body.cost + 10));
    if (diameterOf(body) <= 1e4 * blurOf(body) + 1e-20) return true;
    return (body.fatness ?? measureFatness(body)) <= MAX_FATNESS;
  },
);
