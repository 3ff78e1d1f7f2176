/** Reads a route off a search, by following the least bound on what is ahead. */

import { Arc } from "../../../spaces/earth/curves.ts";
import { PLACE_WORK, type Site } from "../../../spaces/earth/surface.ts";
import { Bound, FAR, type Quadratic } from "./bound.ts";
import type { Candidate } from "./candidate.ts";
import { Piece } from "./cell.ts";
import { holds } from "./probe.ts";
import type { Route } from "./route.ts";
import { PAIR_WORK, type Search } from "./search.ts";

export interface Trace {
  /** One entry for each layer. A zone that has no cells left gets no station. */
  readonly route: Route;
  /** The reach of each station's cell. */
  readonly reaches: number[];
}

/** The s where the sum of two bounds is least. */
function lowestPoint(a: Quadratic, b: Quadratic): number {
  const down = a.first + b.first - a.middle - b.middle;
  const up = a.last + b.last - a.middle - b.middle;
  return down > 0 && up > 0 ? (down - up) / (down + up) : Math.sign(down - up);
}

function bestFrom(site: Site, candidates: readonly Candidate[], { legs }: Search): Bound | undefined {
  const rest = new Bound(new Piece(new Arc(legs.earth, site, 0)));
  for (const { ahead } of candidates) legs.carry(rest, ahead);
  return rest.firstVia;
}

export function trace(search: Search): Trace {
  const { layers, budget, toll } = search;
  const route: Route = layers.map(() => undefined);
  const reaches = layers.map(() => 0);
  const stop = (at: number, { cell }: Bound, s: number): Site => {
    budget.pay(PLACE_WORK + PAIR_WORK * layers[at].candidates.length);
    const station = cell.stationAt(s);
    route[at] = station;
    reaches[at] = cell.reach;
    return station.site;
  };
  let least = FAR;
  let first = 0;
  let opener: Candidate | undefined;
  for (let i = 0; i < layers.length; i++) {
    for (const candidate of layers[i].candidates) {
      const length = candidate.opening ? candidate.ahead.leastWith(toll) : FAR;
      if (length < least) [least, first, opener] = [length, i, candidate];
    }
  }
  if (!opener) return { route, reaches };
  let site = stop(first, opener.ahead, lowestPoint(opener.ahead, toll));
  for (let i = first + 1; i < layers.length; i++) {
    const { zone, candidates } = layers[i];
    if (holds(zone, site, budget)) continue;
    const next = bestFrom(site, candidates, search);
    if (next) site = stop(i, next, next.aim(site));
  }
  return { route, reaches };
}
