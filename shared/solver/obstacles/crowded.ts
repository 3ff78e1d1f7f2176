/**
 * A tour among more obstacles than are worth a map. Leaving some out is a relaxation, so a tour that is proven among
 * the rest, and enters none of them, is proven among all. Those near each tour that does enter one are taken in.
 */
import { TouringError } from "../../error.ts";
import type { StopReason, Tour } from "../../schema/types.ts";
import type { Work } from "../budget/work.ts";
import type { Options } from "../problem/options.ts";
import { toTour } from "../proof/status.ts";
import type { Barriers } from "./areas.ts";
import { Inspector } from "./check/inspector.ts";
import { tourAmong } from "./given-order.ts";
import { Terrain } from "./terrain.ts";
import type { Trip } from "./trip.ts";

/** Round outlines are drawn twice in each of several rounds, so fewer of their walls are too many. */
const MANY_WALLS = { straight: 100_000, round: 10_000 };

const ROUGH = 2e-2;

export function isCrowded({ obstacles }: Barriers, clearance: number): boolean {
  let walls = 0;
  for (const { rings, radius } of obstacles)
    for (const ring of rings) walls += radius > 0 ? 16 : clearance > 0 ? 8 + ring.length : ring.length / 2;
  const isRound = clearance > 0 || obstacles.some(({ radius }) => radius > 0);
  return walls > MANY_WALLS[isRound ? "round" : "straight"];
}

export function tourInCrowd(barriers: Barriers, options: Options, trip: Trip, work: Work): Tour {
  const { epsilon } = options;
  const taken = new Set<number>();
  const ownersNear = ({ path = [] }: Tour, margin: number): number[] => {
    // The fence counts for a wall that it shares, but with a margin it would hide the obstacles.
    const inspector = new Inspector(margin > 0 ? { ...barriers, fence: [] } : barriers, {
      ...options,
      clearance: options.clearance + margin,
    });
    return path.flatMap((to, k) => inspector.faultsOf(path[Math.max(0, k - 1)], to));
  };
  /** A rough tour, held to the problem's own epsilon. */
  const judged = (
    { points, length, lowerBound, method, path, legs }: Tour,
    reason: StopReason | undefined,
  ): Tour => {
    const solution = { points: Float64Array.from(points.flat()), length, lowerBound, reason };
    return { ...toTour(solution, 2, method, { epsilon, work }), path, legs };
  };
  // Until a tour enters nothing, a rough one shows as well what it lacks.
  let allowed: Tour | undefined;
  for (let share = 1 / 400; ; ) {
    const obstacles = barriers.obstacles.filter(({ owner }) => taken.has(owner));
    const terrain = new Terrain({ ...barriers, obstacles }, options);
    let tour: Tour;
    try {
      tour = tourAmong(terrain, trip, allowed ? epsilon : Math.max(epsilon, ROUGH), work);
    } catch (error) {
      if (!allowed || !(error instanceof TouringError)) throw error;
      return judged(allowed, error.code === "budget_too_small" ? "budget" : "memory");
    }
    const entered = obstacles.length < barriers.obstacles.length ? ownersNear(tour, 0) : [];
    if (entered.length === 0) {
      if (allowed)
        return tour.length > allowed.length && tour.reason
          ? judged(allowed, tour.reason)
          : { ...tour, work: work.used };
      allowed = tour;
      const verdict = judged(tour, tour.reason);
      if (verdict.status === "solved" || tour.reason) return verdict;
      continue;
    }
    const near =
      share < 1
        ? ownersNear(tour, (share * tour.length) / (tour.legs?.length || 1))
        : barriers.obstacles.map(({ owner }) => owner);
    for (const owner of entered.concat(near)) taken.add(owner);
    share *= 2;
  }
}
