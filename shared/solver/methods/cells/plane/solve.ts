/** The search in the plane, from a chain to a solution. */
import type { StopReason } from "../../../../schema/types.ts";
import { copyPoint, ULP, type Vector } from "../../../math/vector.ts";
import { type Chain, pathLength, type Settings, type Solution } from "../../../problem/chain.ts";
import { Intersection } from "../../../regions/intersection.ts";
import type { Shape } from "../../../regions/shape.ts";
import { partsOf } from "../../../regions/union.ts";
import { bytesAllowed } from "../search.ts";
import { visitedBy } from "../visited.ts";
import type { Block } from "./blocks.ts";
import type { Outline } from "./outline.ts";
import { FINE, polish, ROUGH } from "./polish.ts";
import { FREE, type Route } from "./route.ts";
import { SKETCH_SWEEPS, sketch } from "./sketch.ts";
import { Store } from "./store.ts";
import { proveRoute } from "./thinning.ts";
import { trace } from "./trace.ts";

/** What a planner needs to solve again. */
export interface Findings {
  readonly visited: readonly Shape[];
  readonly origin: Vector;
  /** The memory that a search may take. */
  readonly room: number;
  readonly blocks: readonly Block[];
}

export type PlaneSolution = Solution & { findings?: Findings };

export function marginOf({ magnitude }: Outline): number {
  return 16 * ULP * magnitude;
}

export function solutionOf(chain: Chain, route: Route, origin: Vector, lowerBound: number): Solution {
  const points = new Float64Array(2 * chain.shapes.length);
  const point = new Float64Array(2);
  const skipped = chain.start ? 2 : 0;
  const isCoarse = route.course.margin > (1e-11 * route.length()) / route.piece.length;
  chain.shapes.forEach((shape, i) => {
    point[0] = origin[0] + route.points[skipped + 2 * i];
    point[1] = origin[1] + route.points[skipped + 2 * i + 1];
    // Beside a vast region, the shared origin may be too coarse for a small one. And rounding moves the corner of a thin lens far.
    if (isCoarse || partsOf(shape).some((part) => part instanceof Intersection)) shape.closest(point, point);
    copyPoint(point, 0, points, 2 * i, 2);
  });
  return { points, length: pathLength(chain, points), lowerBound };
}

/** A reason instead, if the chain is too large to begin on. */
export function solveInPlane(chain: Chain, settings: Settings): PlaneSolution | StopReason {
  const { work } = settings;
  const visited = visitedBy(chain);
  const point = new Float64Array(2);
  visited[0].closest(point, point);
  const origin = [point[0], point[1]];
  const outlines: Outline[] = [];
  let room = bytesAllowed(work);
  const reserve = room / 8;
  let margin = 0;
  let cost = 0;
  for (const shape of visited) {
    const outline = trace(shape, origin, work);
    if (!outline) return "budget";
    if (outline.bytes > room - reserve) return "memory";
    outlines.push(outline);
    room -= outline.bytes;
    margin = Math.max(margin, marginOf(outline));
    cost += outline.cost;
  }
  if (!work.spend(4 * SKETCH_SWEEPS * cost)) return "budget";
  const route = sketch({ outlines, gates: chain.loop ? undefined : [FREE, FREE], margin });
  polish(route, ROUGH, work);
  const { lowerBound, reason, blocks } = proveRoute(route, settings, new Store(room));
  polish(route, FINE, work);
  const findings = blocks && { visited, origin, room, blocks };
  return { ...solutionOf(chain, route, origin, lowerBound), reason, findings };
}
