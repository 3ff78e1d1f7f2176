/** The search in the plane, from a chain to a solution. */
import type { StopReason } from "../../../schema/types.ts";
import { type Chain, pathLength, type Settings, type Solution } from "../../chain.ts";
import { ULP } from "../../math/vector.ts";
import { Ball } from "../../regions/ball.ts";
import { Intersection } from "../../regions/intersection.ts";
import { partsOf } from "../../regions/union.ts";
import { bytesAllowed } from "../search.ts";
import type { Outline } from "./outline.ts";
import { FINE, polish, ROUGH } from "./polish.ts";
import { FREE } from "./route.ts";
import { SKETCH_SWEEPS, sketch } from "./sketch.ts";
import { Store } from "./store.ts";
import { proveRoute } from "./thinning.ts";
import { trace } from "./trace.ts";

/** A reason instead, if the chain is too large to begin on. */
export function solveInPlane(chain: Chain, settings: Settings): Solution | StopReason {
  const { start, end, loop, shapes } = chain;
  const { work } = settings;
  const visited = [...(start ? [new Ball(start, 0)] : []), ...shapes, ...(end ? [new Ball(end, 0)] : [])];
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
    margin = Math.max(margin, 16 * ULP * outline.magnitude);
    cost += outline.cost;
  }
  if (!work.spend(4 * SKETCH_SWEEPS * cost)) return "budget";
  const route = sketch({ outlines, gates: loop ? undefined : [FREE, FREE], margin });
  polish(route, ROUGH, work);
  const { lowerBound, reason } = proveRoute(route, settings, new Store(room));
  polish(route, FINE, work);

  const points = new Float64Array(2 * shapes.length);
  const skipped = start ? 2 : 0;
  const meanLeg = route.length() / visited.length;
  shapes.forEach((shape, i) => {
    point[0] = origin[0] + route.points[skipped + 2 * i];
    point[1] = origin[1] + route.points[skipped + 2 * i + 1];
    // Beside a vast region, the shared origin may be too coarse for a small one. And rounding moves the corner of a thin lens far.
    if (margin > 1e-11 * meanLeg || partsOf(shape).some((part) => part instanceof Intersection))
      shape.closest(point, point);
    points[2 * i] = point[0];
    points[2 * i + 1] = point[1];
  });
  return { points, length: pathLength(chain, points), lowerBound, reason };
}
