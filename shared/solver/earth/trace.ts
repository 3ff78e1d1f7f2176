/** Reads a route off a search, by following the least bound on what is ahead. */
import type { Candidate } from "./candidate.ts";
import { Piece } from "./cell.ts";
import { Arc, type Station } from "./curves.ts";
import { aim, Bound, FAR } from "./leg-bound.ts";
import { holds } from "./probe.ts";
import type { Route } from "./route.ts";
import { PAIR_WORK, type Search } from "./search.ts";
import { PLACE_WORK, type Site } from "./surface.ts";

export interface Trace {
  /** One entry for each layer. A zone that has no cells left gets no station. */
  readonly route: Route;
  /** The reach of each station's cell. */
  readonly reaches: number[];
}

/** The s where the sum of two bounds is least. */
function lowestPoint(a: Bound, b: Bound): number {
  const down = a.first + b.first - a.middle - b.middle;
  const up = a.last + b.last - a.middle - b.middle;
  return down > 0 && up > 0 ? (down - up) / (down + up) : Math.sign(down - up);
}

function bestFrom(site: Site, candidates: readonly Candidate[], { legs }: Search): Candidate {
  const spot = new Piece(new Arc(legs.earth, site, 0));
  const rest = new Bound();
  let best = candidates[0];
  for (const candidate of candidates) {
    const before = rest.best;
    legs.carry(spot, rest, candidate.cell, candidate.ahead);
    if (rest.best < before) best = candidate;
  }
  return best;
}

export function trace(search: Search): Trace {
  const { layers, budget, toll } = search;
  const route: Route = layers.map(() => undefined);
  const reaches = layers.map(() => 0);
  const stop = (at: number, { cell }: Candidate, s: number): Site => {
    budget.pay(PLACE_WORK + PAIR_WORK * layers[at].candidates.length);
    const station: Station = cell.stationAt(s);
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
  let site = stop(first, opener, lowestPoint(opener.ahead, toll));
  for (let i = first + 1; i < layers.length; i++) {
    const { zone, candidates } = layers[i];
    if (candidates.length === 0 || holds(zone, site, budget)) continue;
    const next = bestFrom(site, candidates, search);
    site = stop(i, next, aim(next.cell, next.ahead, site.x, site.y, site.z));
  }
  return { route, reaches };
}
