/** The search on the earth, from a problem to a tour. */
import { errorAt } from "../../../../error.ts";
import type { Problem, StopReason, Tour } from "../../../../schema/types.ts";
import { openBudget } from "../../../budget/meter.ts";
import type { Work } from "../../../budget/work.ts";
import { ULP } from "../../../math/vector.ts";
import { closes, type Settings } from "../../../problem/chain.ts";
import { type Itinerary, readItinerary } from "../../../problem/itinerary.ts";
import type { Options } from "../../../problem/options.ts";
import { toTour } from "../../../proof/status.ts";
import { chord, type Earth, SITE_ERROR, type Site, xyzAt } from "../../../spaces/earth/surface.ts";
import type { Zone } from "../../../spaces/earth/zones.ts";
import type { Candidate } from "../surface/candidate.ts";
import { type SurfaceTour, tourOnSurface } from "../surface/solve.ts";
import { type BallTour, bringDown, suitsBalls, tourOfBalls } from "./balls.ts";
import { EarthGeometry } from "./geometry.ts";
import { EarthOutline } from "./outline.ts";
import { metresBetween, Track } from "./track.ts";

const DEFAULT_WORK = 3e8;

/** A leg no longer than this is two names for one point. In metres. */
const SAME_SITE = 3e-7;

export interface EarthSolution {
  readonly track: Track;
  readonly length: number;
  readonly lowerBound: number;
  readonly reason?: StopReason;
  readonly method: "conic" | "cells";
}

export function settingsOnEarth({ method, epsilon, maxWork }: Options): Settings {
  if (method !== "auto" && method !== "cells") {
    const message = `method ${method} needs euclidean space; on the earth use auto or cells`;
    throw errorAt("method_not_applicable", "method", message);
  }
  return { epsilon, work: openBudget(maxWork ?? DEFAULT_WORK) };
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
    const outline = subproblem.outlines[stop] as EarthOutline;
    const fixed = first < offset ? zones[0] : end > offset + count ? zones[end - 1] : undefined;
    // The end of an edge, and a lone site, keep the degrees that they were given in.
    const isFree = piece[stop] < 0 || (stop === first && outline.arcAt(piece[stop]));
    const site =
      fixed?.middle ?? (isFree ? earth.siteAt(point) : outline.curveAt(piece[stop]).at(share[stop]).site);
    sites.fill(site, first, end);
  }
  if (offset + count < zones.length) sites[zones.length - 1] = zones[zones.length - 1].middle;
  return sites;
}

export function solutionOfBalls(track: Track, { lowerBound }: BallTour): EarthSolution {
  const rounding = 2 * SITE_ERROR * track.sites.length;
  return { track, length: track.length(), lowerBound: lowerBound - rounding, method: "conic" };
}

export function isProven({ length, lowerBound }: EarthSolution, { epsilon }: Settings): boolean {
  return length === 0 || closes(length, lowerBound, epsilon);
}

export function outlineOnEarth(earth: Earth, zone: Zone, work: Work): EarthOutline | StopReason {
  const cost = zone.lines.reduce((sum, line) => sum + 2 * line.count, 20 + 80 * zone.arcs.length);
  return work.spend(cost) ? new EarthOutline(earth, zone) : "budget";
}

/** What the search found, with the better of its tour and bound and those of an `earlier` solution. */
export function conclude(
  itinerary: Itinerary,
  found: SurfaceTour | StopReason,
  earlier?: EarthSolution,
): EarthSolution {
  const hasTour = typeof found !== "string" && found.incumbent.points.every(Number.isFinite);
  // Any site of each zone makes a tour. `toTour` takes a bound of NaN for a fault.
  const anySite = ({ arcs, lines }: Zone): Site => (arcs[0] ?? lines[0].edge(0)).at(0).site;
  const own = new Track(
    itinerary,
    hasTour ? sitesOf(itinerary, found.incumbent) : itinerary.zones.map(anySite),
  );
  const proven = typeof found === "string" ? 0 : hasTour ? found.lowerBound : Number.NaN;
  const track = earlier && earlier.length < own.length() ? earlier.track : own;
  const length = track.length();
  // Stops that became one site may make the tour shorter than a true bound, by as much as they moved.
  const merged = (): number => own.sites.filter((site, i) => site === own.sites[i - 1]).length;
  const isMerged = proven > length && proven <= length + 2 * SAME_SITE * merged();
  return {
    track,
    length,
    lowerBound: Math.max(earlier?.lowerBound ?? 0, isMerged ? length : proven),
    reason: typeof found === "string" ? found : found.reason,
    method: "cells",
  };
}

export function tourOnEarth(
  itinerary: Itinerary,
  solution: EarthSolution,
  settings: Settings,
  options: Options,
): Tour {
  const { offset, count } = itinerary;
  const { track, length, reason } = solution;
  const points = track.degrees.subarray(2 * offset, 2 * (offset + count));
  const isSettled = isProven(solution, settings) && solution.lowerBound <= length;
  const plain = isSettled ? 0 : plainBound(itinerary);
  const lowerBound = Math.max(solution.lowerBound, plain);
  const method = options.method === "auto" ? solution.method : options.method;
  return toTour({ points, length, lowerBound, reason }, 2, method, settings, plain);
}

export function searchOnEarth(
  { earth, zones, loop }: Itinerary,
  settings: Settings,
): SurfaceTour | StopReason {
  const { epsilon, work } = settings;
  const geometry = new EarthGeometry(earth, epsilon, work);
  return tourOnSurface(geometry, zones, (zone) => outlineOnEarth(earth, zone, work), loop, settings);
}

function search(itinerary: Itinerary, settings: Settings): EarthSolution {
  const { zones } = itinerary;
  let relaxed: EarthSolution | undefined;
  if (suitsBalls(itinerary) && settings.work.spend(20 * zones.length)) {
    const balls = tourOfBalls(itinerary, settings);
    const track = new Track(itinerary);
    const isWhole = zones.every((_, i) => bringDown(itinerary, balls, i, track, settings.work));
    relaxed = isWhole ? solutionOfBalls(track, balls) : undefined;
    if (relaxed && isProven(relaxed, settings)) return relaxed;
  }
  return conclude(itinerary, searchOnEarth(itinerary, settings), relaxed);
}

export function solveOnEarth(problem: Problem, options: Options): Tour {
  const settings = settingsOnEarth(options);
  const itinerary = readItinerary(problem, options);
  return tourOnEarth(itinerary, search(itinerary, settings), settings, options);
}
