import { errorAt } from "../../../../error.ts";
import type { Problem, StopReason, Tour } from "../../../../schema/types.ts";
import { defaultEpsilon } from "../../../../schema/vocabulary.ts";
import { untilStopped } from "../../../budget/stop.ts";
import { Work } from "../../../budget/work.ts";
import { type Itinerary, leastLeg, readItinerary } from "../../../problem/itinerary.ts";
import type { Options } from "../../../problem/options.ts";
import { toTour } from "../../../proof/status.ts";
import { earthOf, MEASURE_WORK, SITE_ERROR, type Site } from "../../../spaces/earth/surface.ts";
import { Budget } from "./budget.ts";
import type { Layer } from "./candidate.ts";
import type { EarthMemory } from "./memory.ts";
import { Proof } from "./prove.ts";
import { BestRoute } from "./route.ts";

const DEFAULT_WORK = 3e8;

/** For more regions, bounds that last take too much memory, and only the route is kept. */
const MAX_LASTING = 100;

/** A cell with its bounds takes about 1 kB. A budget that a service would set keeps them within its memory. */
function cellLimit({ zones, loop }: Itinerary, { maxWork = Infinity }: Options): number {
  const outlines = zones.reduce((sum, { arcs, lines }) => sum + arcs.length + lines.length, 0);
  return maxWork <= 5e8 ? 32_000 : Math.min(400_000, 32_000 + outlines * (loop ? 300 : 60));
}

interface Found {
  /** One for each zone. */
  sites: Site[];
  lowerBound: number;
  reason?: StopReason;
}

/** The bound that needs no search: each leg at its shortest. */
function boundByLegs({ earth, zones, loop }: Itinerary): number {
  let bound = 0;
  for (let i = 1; i < zones.length + (loop ? 1 : 0); i++) {
    bound += Math.max(0, leastLeg(earth, zones[i - 1], zones[i % zones.length]) * (1 - 1e-10) - SITE_ERROR);
  }
  return bound;
}

function search(itinerary: Itinerary, epsilon: number, budget: Budget, memory?: EarthMemory): Found {
  const best = new BestRoute(itinerary, budget);
  const proof = new Proof(itinerary, best, budget);
  let layers: readonly Layer[] = [];
  const reason = untilStopped(() => {
    const tail = memory?.takeTail(itinerary, budget);
    if (proof.byRelaxing(epsilon)) return;
    const last = memory?.lastRoute(itinerary);
    if (last) best.offer(last, true);
    if (tail && !itinerary.loop && itinerary.count <= MAX_LASTING) layers = proof.lasting(epsilon, tail);
    else proof.once(epsilon);
    best.preferFirstCrossings();
  });
  // With no room even for the first cells, go from each zone to the nearest point of the next.
  if (best.route.length === 0)
    untilStopped(() => best.offer(Array.from({ length: itinerary.zones.length }), true));
  memory?.keep(itinerary, best.route, layers);
  return { sites: best.sites(), lowerBound: Math.max(proof.lowerBound, boundByLegs(itinerary)), reason };
}

/** A route may stop within rounding of a fixed end. The end, and the regions that wait there, go to the end itself. */
function holdEnds({ zones, offset, count }: Itinerary, sites: Site[]): void {
  const hold = (end: number, inward: number): void => {
    const near = sites[end];
    for (let i = end + inward; i >= offset && i < offset + count && sites[i] === near; i += inward) {
      sites[i] = zones[end].middle;
    }
    sites[end] = zones[end].middle;
  };
  if (offset > 0) hold(0, 1);
  if (offset + count < zones.length) hold(zones.length - 1, -1);
}

/** With a `memory`, it starts from what the last call with that memory found. */
export function solveOnEarth(problem: Problem, options: Options, memory?: EarthMemory): Tour {
  if (options.method !== "auto" && options.method !== "cells") {
    const message = `method ${options.method} needs euclidean space; on the earth use auto or cells`;
    throw errorAt("method_not_applicable", "method", message);
  }
  const itinerary = readItinerary(problem, options, memory?.zonesOn(earthOf(options.space)));
  const { earth, zones, loop, offset, count } = itinerary;
  const epsilon = options.epsilon ?? defaultEpsilon(options.space, options.method);
  const work = new Work(options.maxWork ?? DEFAULT_WORK);
  // The tour is measured whatever the budget.
  work.spend(Math.min(work.left, MEASURE_WORK * zones.length));
  const budget = new Budget(work, cellLimit(itinerary, options));
  const { sites, lowerBound, reason }: Found =
    zones.length === 0 ? { sites: [], lowerBound: 0 } : search(itinerary, epsilon, budget, memory);

  holdEnds(itinerary, sites);

  let length = 0;
  for (let i = 1; i < sites.length + (loop ? 1 : 0); i++) {
    const from = sites[i - 1];
    const to = sites[i % sites.length];
    if (from !== to) length += memory ? memory.measure(earth, from, to) : earth.course(from, to).s12;
  }
  const points = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    points[2 * i] = sites[offset + i].lon;
    points[2 * i + 1] = sites[offset + i].lat;
  }
  return toTour({ points, length, lowerBound, reason }, 2, "cells", { epsilon, work });
}
