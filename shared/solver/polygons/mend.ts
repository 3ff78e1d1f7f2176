/**
 * Where polygons overlap, a path may bend at a crossing of their edges, which the maps do not know. The gap of
 * the bound is a sum of one term for each stop, so it shows where they went wrong. The interior-point method
 * then solves just those stretches, between bends that stay where they are.
 */
import { type Chain, legInto, legOutOf, type Settings } from "../chain.ts";
import { solveGeneral } from "../convex/general.ts";
import { distance, type Vector } from "../math/vector.ts";
import type { ConvexShape } from "../regions/shape.ts";
import { BEND, PASS } from "./maps.ts";
import type { PolygonPath } from "./path.ts";

/** A step that is to be solved again. */
const FAULTY = -1;

/** So many stops on each side of a faulty one are solved again with it. */
const MARGIN = 2;

const bend = new Float64Array(2);

function stopAt({ start, end, shapes }: Chain, points: Float64Array, i: number): Vector | undefined {
  return i < 0 ? start : i < shapes.length ? points.subarray(2 * i, 2 * i + 2) : end;
}

/** What stop i adds to length − bound: its own term, and by how much each of its legs is longer than z·leg. */
function gapAt(chain: Chain, { points, directions }: PolygonPath, i: number): number {
  const here = points.subarray(2 * i, 2 * i + 2);
  let gap = 0;
  bend.fill(0);
  for (const side of [-1, 1]) {
    const other = stopAt(chain, points, i + side);
    if (!other) continue;
    const at = 2 * (side < 0 ? legInto : legOutOf)(chain, i);
    gap += distance(here, other, 2);
    for (let k = 0; k < 2; k++) {
      gap -= side * directions[at + k] * (other[k] - here[k]);
      bend[k] -= side * directions[at + k];
    }
  }
  return gap - chain.shapes[i].support(bend, here);
}

/**
 * Solves again around each stop whose gap is above `tolerance`, in stretches of at most `most` shapes in all.
 * Returns how many it took, or Infinity if they were not enough.
 */
export function mend(
  chain: Chain<ConvexShape>,
  path: PolygonPath,
  tolerance: number,
  most: number,
  settings: Settings,
): number {
  const { points, directions, steps } = path;
  const count = steps.length;
  for (let i = 0; i < count; i++) {
    if (!(gapAt(chain, path, i) <= tolerance)) steps.fill(FAULTY, Math.max(0, i - MARGIN), i + MARGIN + 1);
  }
  const stretches: [first: number, end: number][] = [];
  let taken = 0;
  for (let i = steps.indexOf(FAULTY); i >= 0; ) {
    const first = steps.lastIndexOf(BEND, i) + 1;
    const next = steps.indexOf(BEND, i);
    const end = next < 0 ? count : next;
    stretches.push([first, end]);
    taken += end - first;
    i = steps.indexOf(FAULTY, end);
  }
  if (taken === 0 || taken > most) return Infinity;
  for (const [first, end] of stretches) {
    const shapes = chain.shapes.slice(first, end);
    const stretch = {
      ...chain,
      start: stopAt(chain, points, first - 1),
      end: stopAt(chain, points, end),
      shapes,
    };
    // Well within the tolerance, or the next round would find these stops faulty again.
    const solution = solveGeneral(stretch, { ...settings, epsilon: settings.epsilon / 100 });
    if (!solution.directions) return Infinity;
    points.set(solution.points, 2 * first);
    directions.set(solution.directions, 2 * Math.max(0, legInto(chain, first)));
    steps.fill(PASS, first, end);
  }
  return taken;
}
