import { errorAt, within } from "../../error.ts";
import { describe } from "../../input.ts";
import type {
  Area,
  Input,
  Point,
  Problem,
  Region,
  SolveOptions,
  Tour,
  TourResult,
} from "../../schema/types.ts";
import { metered } from "../budget/meter.ts";
import { readEnd } from "../obstacles/trip.ts";
import { solveFreeOrder } from "../order/solve.ts";
import { readListener, readOptions, refuseEndOnClosed } from "../problem/options.ts";
import { asRequested } from "../proof/path.ts";
import { metricOf } from "../spaces/metric.ts";
import { EarthSession } from "./earth-session.ts";
import { EuclideanSession } from "./euclidean-session.ts";
import { ObstacleSession } from "./obstacle-session.ts";
import { OrderSession } from "./order-session.ts";
import type { Session } from "./session.ts";

/**
 * A problem that is solved again and again as it changes. It keeps its own copy of all it is given.
 * An edit that throws changes nothing.
 */
export interface Planner {
  /** A tour with the same guarantee as `solve` gives, found from the last one where that helps. */
  solve(options?: SolveOptions): TourResult;
  /** With no point, the path starts anywhere in the first region. */
  setStart(start: Input<Point> | undefined): void;
  /** With no point, the path ends anywhere in the last region. */
  setEnd(end: Input<Point> | undefined): void;
  setRegion(index: number, region: Input<Region>): void;
  /** The region comes before the one now at `index`, or last if `index` is the number of regions. */
  insert(index: number, region: Input<Region>): void;
  remove(index: number): void;
  /** Replaces all obstacles. The next solve builds their map, and later ones use it again. */
  setObstacles(obstacles: Input<Area[]> | undefined): void;
  setFence(fence: Input<Area> | undefined): void;
}

/** No field of a problem lies deeper, so a value that refers to itself is left for the checks to refuse. */
const MAX_DEPTH = 9;

function copyOf<T>(value: T, depth = 0): T {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return value;
  if (Array.isArray(value)) return value.map((item) => copyOf(item, depth + 1)) as T;
  const copy: Record<string, unknown> = {};
  for (const key in value) copy[key] = copyOf(value[key], depth + 1);
  return copy as T;
}

function checkIndex(index: number, places: number): void {
  if (Number.isInteger(index) && index >= 0 && index < places) return;
  const cure =
    places === 0 ? "there are no regions; insert one" : `give a whole number from 0 to ${places - 1}`;
  throw errorAt("out_of_range", "index", `${cure}; got ${describe(index)}`);
}

/** @throws TouringError for a bad problem, as `solve` does. */
export function createPlanner(problem: Input<Problem>): Planner {
  const options = readOptions(problem);
  const metric = metricOf(options.space);
  const own = copyOf(problem as Problem);
  const obstacles = new ObstacleSession(options);
  const inFreeOrder = (posed: Problem, _: unknown, onProgress: SolveOptions["onProgress"]): Tour =>
    obstacles.isNeeded ? obstacles.solve(posed, onProgress) : solveFreeOrder(posed, options, onProgress);
  // A session may edit the problem that it is given.
  const its = {
    ...own,
    obstacles: undefined,
    fence: undefined,
    regions: Array.isArray(own.regions) ? own.regions.slice() : own.regions,
  };
  const session: Session =
    options.order === "free"
      ? new OrderSession(its, options, inFreeOrder)
      : options.space === "euclidean"
        ? new EuclideanSession(its, options)
        : new EarthSession(its, options);
  obstacles.update(own, { obstacles: own.obstacles, fence: own.fence });

  const put = (index: number, removed: 0 | 1, given: Input<Region>): void => {
    checkIndex(index, session.count + 1 - removed);
    const region = copyOf(given as Region);
    try {
      obstacles.check(region);
      session.put(index, removed, region);
    } catch (error) {
      throw within(`regions[${index}]`, error);
    }
    own.regions.splice(index, removed, region);
  };
  const setEnd = (which: "start" | "end", given: Input<Point> | undefined): void => {
    const point = (Array.isArray(given) ? given.slice() : given) as Point | undefined;
    if (obstacles.isNeeded) readEnd(point, which, options.space, { dimension: 2 });
    session.setEnd(which, point);
    own[which] = point;
  };
  return {
    solve(second) {
      const onProgress = readListener(second);
      const tour = metered(options.maxWork, () =>
        obstacles.isNeeded && options.order === "given"
          ? obstacles.solve(own, onProgress)
          : session.solve(onProgress),
      );
      return asRequested(tour, own, metric);
    },
    setStart: (start) => setEnd("start", start),
    setEnd(end) {
      refuseEndOnClosed(options.closed, end);
      setEnd("end", end);
    },
    setRegion: (index, region) => put(index, 1, region),
    insert: (index, region) => put(index, 0, region),
    remove(index) {
      checkIndex(index, session.count);
      session.remove(index);
      own.regions.splice(index, 1);
    },
    setObstacles: (areas) => obstacles.update(own, { obstacles: copyOf(areas as Area[]) }),
    setFence: (fence) => obstacles.update(own, { fence: copyOf(fence as Area) }),
  };
}
