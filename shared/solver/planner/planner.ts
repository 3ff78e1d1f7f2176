import { errorAt, within } from "../../error.ts";
import { describe } from "../../input.ts";
import type { Point, Problem, Region, Tour } from "../../schema/types.ts";
import { readOptions, refuseEndOnClosed } from "../problem/options.ts";
import { EarthSession } from "./earth-session.ts";
import { EuclideanSession } from "./euclidean-session.ts";
import type { Session } from "./session.ts";

/**
 * A problem that is solved again and again as it changes. It keeps its own copy of all it is given.
 * An edit that throws changes nothing.
 */
export interface Planner {
  /** A tour with the same guarantee as `solve` gives, found from the last one where that helps. */
  solve(): Tour;
  /** With no point, the path starts anywhere in the first region. */
  setStart(start: Point | undefined): void;
  /** With no point, the path ends anywhere in the last region. */
  setEnd(end: Point | undefined): void;
  setRegion(index: number, region: Region): void;
  /** The region comes before the one now at `index`, or last if `index` is the number of regions. */
  insert(index: number, region: Region): void;
  remove(index: number): void;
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
export function createPlanner(problem: Problem): Planner {
  const options = readOptions(problem);
  const own = copyOf(problem);
  const session: Session =
    options.space === "euclidean" ? new EuclideanSession(own, options) : new EarthSession(own, options);
  const put = (index: number, removed: 0 | 1, region: Region): void => {
    checkIndex(index, session.count + 1 - removed);
    try {
      session.put(index, removed, copyOf(region));
    } catch (error) {
      throw within(`regions[${index}]`, error);
    }
  };
  return {
    solve: () => session.solve(),
    setStart: (start) => session.setEnd("start", copyOf(start)),
    setEnd(end) {
      refuseEndOnClosed(options.closed, end);
      session.setEnd("end", copyOf(end));
    },
    setRegion: (index, region) => put(index, 1, region),
    insert: (index, region) => put(index, 0, region),
    remove(index) {
      checkIndex(index, session.count);
      session.remove(index);
    },
  };
}
