/** A free order among obstacles: a first order from the true distances between regions, and tours for `order/`. */

import type { Problem, SolveOptions, Tour } from "../../schema/types.ts";
import { untilStopped } from "../budget/stop.ts";
import { Work } from "../budget/work.ts";
import type { Cities } from "../order/cities/cities.ts";
import { searchOrder } from "../order/cities/search.ts";
import { nearestAmong } from "../order/model/tree.ts";
import { solveFreeOrder } from "../order/solve.ts";
import { tourAmong } from "./given-order.ts";
import type { Place } from "./map/free-space.ts";
import type { Roadmap } from "./map/roadmap.ts";
import type { Terrain } from "./terrain.ts";
import { placeNear } from "./tour/stops.ts";
import { type Trip, tripThrough } from "./trip.ts";
import { unreachable } from "./unreachable.ts";

const RESERVE = 0.1;

/** About 15 MB. */
const MAX_KNOWN_DISTANCES = 300_000;

/** Cities whose costs are the lengths of shortest paths, found as they are asked for. `ends` are the terminals. */
function citiesAt(places: Place[], ends: (Place | undefined)[], isLoop: boolean, roadmap: Roadmap): Cities {
  const nodes = [...places, ...ends];
  const points = Float64Array.from(places.flatMap(({ x, y }) => [x, y]));
  const known = new Map<number, number>();
  const cost = (i: number, j: number): number => {
    const key = Math.min(i, j) * nodes.length + Math.max(i, j);
    let length = known.get(key);
    if (length === undefined) {
      const [from, to] = [nodes[Math.min(i, j)], nodes[Math.max(i, j)]];
      length = from && to ? (roadmap.route(from, to)?.length ?? 0) : 0;
      if (known.size === MAX_KNOWN_DISTANCES) known.clear();
      known.set(key, length);
    }
    return length;
  };
  const nearest = (among: Int32Array, width: number): Int32Array => {
    // Those that are nearest in a straight line may all be behind a wall.
    const wider = Math.min(3 * width, among.length - 1);
    const near = nearestAmong(points, 2, among, wider, roadmap.space.budget);
    const rows = new Int32Array(among.length * width);
    among.forEach((i, row) => {
      const others = near.subarray(row * wider, (row + 1) * wider).sort((j, k) => cost(i, j) - cost(i, k));
      rows.set(others.slice(0, width), row * width);
    });
    return rows;
  };
  return { count: places.length, isLoop, cost, nearest };
}

/** A short order for a point near the middle of each region. */
function firstOrder(terrain: Terrain, trip: Trip): number[] {
  const { budget, options } = terrain;
  terrain.coarsen();
  const targets = terrain.admit(trip);
  const map = terrain.relaxed;
  const shared = map.sharedBy(targets);
  if ("index" in shared) throw unreachable(shared, map, trip, targets, terrain);
  const places = targets.map((target) => {
    const { bounds, closest } = target;
    const middle = { x: (bounds[0] + bounds[2]) / 2, y: (bounds[1] + bounds[3]) / 2 };
    const cells = map.coverOf(target).cells.filter((cell) => map.space.componentOf(cell) === shared[0]);
    return placeNear(closest?.(middle), cells, map.space, shared[0]);
  });
  const start = trip.start && places.shift();
  const end = places.length > trip.regions.length ? places.pop() : undefined;
  const given = places.map((_, i) => i);
  if (places.length < 3) return given;
  const cities = citiesAt(places, [start, end], trip.closed && !start, map.roadmap);
  // The search's own steps and the paths that it asks for are paid from one budget.
  const share = Math.min(0.4, (2e5 + 1e5 * places.length) / budget.work.left);
  return budget.sparingly(share, () => searchOrder(cities, options.seed, budget.work, given));
}

export function freeOrderAmong(
  terrain: Terrain,
  trip: Trip,
  problem: Problem,
  work: Work,
  onProgress: SolveOptions["onProgress"],
): Tour {
  const starts: number[][] = [];
  terrain.budget.work = work;
  if (trip.regions.length > 0) untilStopped(() => starts.push(firstOrder(terrain, trip)));
  // The search for an order spends all it has, and its last order may be its best. This is kept back to solve that.
  const kept = Math.floor(RESERVE * work.left);
  const share = new Work(work.limit - kept);
  const before = work.used;
  share.spend(before);
  let [shortest, overrun] = [Infinity, 0];
  const solve = (sequence: readonly number[], maxWork: number, epsilon: number): Tour => {
    const isWhole = sequence.length === trip.regions.length;
    const own = new Work(maxWork + (isWhole ? kept - overrun : 0));
    terrain.coarsen();
    try {
      const tour = tourAmong(terrain, tripThrough(trip, sequence), epsilon, own, shortest);
      if (isWhole) shortest = Math.min(shortest, tour.length);
      return { ...tour, work: Math.min(tour.work, maxWork) };
    } finally {
      overrun += Math.max(0, own.used - maxWork);
    }
  };
  let tour: Tour;
  try {
    tour = solveFreeOrder(problem, terrain.options, onProgress, { work: share, starts, solve });
  } finally {
    work.absorb(share.used - before + overrun);
  }
  return { ...tour, work: work.used };
}
