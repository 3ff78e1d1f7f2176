/** The search on the earth, from a problem to a tour. */
import { errorAt } from "../../../../error.ts";
import type { Problem, StopReason, Tour } from "../../../../schema/types.ts";
import { defaultEpsilon } from "../../../../schema/vocabulary.ts";
import { charge, openBudget } from "../../../budget/meter.ts";
import { ULP } from "../../../math/vector.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { type Itinerary, readItinerary } from "../../../problem/itinerary.ts";
import type { Options } from "../../../problem/options.ts";
import { toTour } from "../../../proof/status.ts";
import {
  chord,
  type Earth,
  MEASURE_WORK,
  SITE_ERROR,
  type Site,
  xyzAt,
} from "../../../spaces/earth/surface.ts";
import type { Zone } from "../../../spaces/earth/zones.ts";
import type { Candidate } from "../surface/candidate.ts";
import { type SurfaceTour, tourOnSurface } from "../surface/solve.ts";
import { type BallTour, siteUnder, suitsBalls, tourOfBalls } from "./balls.ts";
import { EarthGeometry } from "./geometry.ts";
import { EarthOutline } from "./outline.ts";

const DEFAULT_WORK = 3e8;

/** A leg no longer than this is two names for one point. In metres. */
const SAME_SITE = 3e-7;
/** Up to this chord, `Earth.estimate` is as exact as GeographicLib. */
const EXACT_CHORD = 20e3;

/** A tour with one site for each zone. */
export interface EarthSolution {
  readonly sites: readonly Site[];
  readonly length: number;
  readonly lowerBound: number;
  readonly reason?: StopReason;
  readonly method: "conic" | "cells";
}

export function settingsOnEarth({ method, space, epsilon, maxWork }: Options): Settings {
  if (method !== "auto" && method !== "cells") {
    const message = `method ${method} needs euclidean space; on the earth use auto or cells`;
    throw errorAt("method_not_applicable", "method", message);
  }
  return { epsilon: epsilon ?? defaultEpsilon(space, method), work: openBudget(maxWork ?? DEFAULT_WORK) };
}

/** A tour is measured whatever the budget. */
function metresBetween(earth: Earth, from: Site, to: Site): number {
  if (chord(from, to) <= EXACT_CHORD) return earth.estimate(from, to);
  charge(MEASURE_WORK);
  return earth.course(from, to).s12;
}

function lengthOf({ earth, loop }: Itinerary, sites: readonly Site[]): number {
  let length = 0;
  charge(sites.length);
  for (let i = 1; i < sites.length + (loop ? 1 : 0); i++)
    length += metresBetween(earth, sites[i - 1], sites[i % sites.length]);
  return length;
}

/** The bound that needs no search: each leg at its shortest, or the one leg from the first zone to the last. */
function plainBound({ earth, zones, loop }: Itinerary): number {
  const least = (from: Zone, to: Zone): number =>
    Math.max(0, metresBetween(earth, from.middle, to.middle) - from.extent - to.extent - 2 * SITE_ERROR);
  let sum = 0;
  for (let i = 1; i < zones.length + (loop ? 1 : 0); i++) sum += least(zones[i - 1], zones[i % zones.length]);
  return Math.max(sum * (1 - zones.length * ULP), least(zones[0], zones[zones.length - 1]));
}

/** Points that only rounding tells apart become one site: a fixed end's, or else that of the first stop among them. */
function sitesOf(
  { earth, zones, offset, count }: Itinerary,
  { piece, share, points, subproblem }: Candidate,
): Site[] {
  const sites = new Array<Site>(zones.length);
  for (let first = 0, end = 1; first < zones.length; first = end++) {
    const point = xyzAt(points, 3 * first);
    while (end < zones.length && chord(point, xyzAt(points, 3 * end)) <= SAME_SITE) end++;
    let stop = first;
    while (stop < end - 1 && piece[stop] < 0) stop++;
    if (first < offset) sites.fill(zones[0].middle, first, end);
    else if (end > offset + count) sites.fill(zones[end - 1].middle, first, end);
    else if (piece[stop] < 0) sites.fill(earth.siteAt(point), first, end);
    else
      sites.fill(
        (subproblem.outlines[stop] as EarthOutline).curves[piece[stop]].at(share[stop]).site,
        first,
        end,
      );
  }
  if (offset + count < zones.length) sites[zones.length - 1] = zones[zones.length - 1].middle;
  return sites;
}

export function solutionOfSearch(
  itinerary: Itinerary,
  { incumbent, lowerBound, reason }: SurfaceTour,
): EarthSolution {
  const sites = sitesOf(itinerary, incumbent);
  return { sites, length: lengthOf(itinerary, sites), lowerBound, reason, method: "cells" };
}

/** Undefined unless every zone has its site. */
export function solutionOfBalls(
  itinerary: Itinerary,
  balls: BallTour,
  sites: readonly (Site | undefined)[],
): EarthSolution | undefined {
  if (sites.includes(undefined)) return undefined;
  const lowerBound = balls.lowerBound - 2 * SITE_ERROR * sites.length;
  return {
    sites: sites as Site[],
    length: lengthOf(itinerary, sites as Site[]),
    lowerBound,
    method: "conic",
  };
}

export function isProven({ length, lowerBound }: EarthSolution, { epsilon }: Settings): boolean {
  return length === 0 || closes(length, lowerBound, epsilon);
}

export function outlineOnEarth(earth: Earth, zone: Zone, { work }: Settings): EarthOutline | StopReason {
  const cost = zone.lines.reduce((sum, line) => sum + 3 * line.length, 20 + 80 * zone.arcs.length);
  return work.spend(cost) ? new EarthOutline(earth, zone) : "budget";
}

/** What the search found, with the better of its tour and bound and those of an `earlier` solution. */
export function conclude(
  itinerary: Itinerary,
  found: SurfaceTour | StopReason,
  earlier?: EarthSolution,
): EarthSolution {
  let solution = typeof found === "string" ? undefined : solutionOfSearch(itinerary, found);
  if (!solution || !Number.isFinite(solution.length)) {
    // Any site of each zone makes a tour. `toTour` takes a bound of NaN for a fault.
    const sites = itinerary.zones.map(({ arcs, lines }) => (arcs[0] ?? lines[0][0]).at(0).site);
    const reason = typeof found === "string" ? found : undefined;
    solution = {
      sites,
      length: lengthOf(itinerary, sites),
      lowerBound: reason ? 0 : Number.NaN,
      reason,
      method: "cells",
    };
  }
  if (!earlier) return solution;
  const { sites, length } = earlier.length < solution.length ? earlier : solution;
  return { ...solution, sites, length, lowerBound: Math.max(earlier.lowerBound, solution.lowerBound) };
}

export function tourOnEarth(
  itinerary: Itinerary,
  solution: EarthSolution,
  settings: Settings,
  options: Options,
): Tour {
  const { offset, count } = itinerary;
  const { sites, length, reason } = solution;
  const points = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    points[2 * i] = sites[offset + i].lon;
    points[2 * i + 1] = sites[offset + i].lat;
  }
  const isSettled = isProven(solution, settings) && solution.lowerBound <= length;
  const plain = isSettled ? 0 : plainBound(itinerary);
  const lowerBound = Math.max(solution.lowerBound, plain);
  const method = options.method === "auto" ? solution.method : options.method;
  return toTour({ points, length, lowerBound, reason }, 2, method, settings, plain);
}

function search(itinerary: Itinerary, settings: Settings): EarthSolution {
  const { earth, zones, loop } = itinerary;
  let relaxed: EarthSolution | undefined;
  if (suitsBalls(itinerary) && settings.work.spend(20 * zones.length)) {
    const balls = tourOfBalls(itinerary, settings);
    const sites: (Site | undefined)[] = [];
    for (let i = 0; i < zones.length; i++)
      sites.push(siteUnder(itinerary, balls, i, sites.at(-1), settings.work));
    relaxed = solutionOfBalls(itinerary, balls, sites);
    if (relaxed && isProven(relaxed, settings)) return relaxed;
  }
  const geometry = new EarthGeometry(earth, settings.epsilon, settings.work);
  const found = tourOnSurface(
    geometry,
    zones,
    (zone) => outlineOnEarth(earth, zone, settings),
    loop,
    settings,
  );
  return conclude(itinerary, found, relaxed);
}

export function solveOnEarth(problem: Problem, options: Options): Tour {
  const settings = settingsOnEarth(options);
  const itinerary = readItinerary(problem, options);
  return tourOnEarth(itinerary, search(itinerary, settings), settings, options);
}
