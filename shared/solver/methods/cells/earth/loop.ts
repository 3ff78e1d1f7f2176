/**
 * A loop passes some cell of one zone, the anchor, and is then a path from that cell back to it. Each anchor has
 * a search of its own. That search lets the two ends differ, so it charges a toll that makes this gain little.
 */

import type { Zone } from "../../../spaces/earth/zones.ts";
import type { Budget } from "./budget.ts";
import { astrideOf, Candidate, type Layer, layersOf, onwardOf } from "./candidate.ts";
import type { Cell } from "./cell.ts";
import type { LegBound } from "./leg-bound.ts";
import { coverOf } from "./probe.ts";
import { Search } from "./search.ts";

export class LoopSearch extends Search {
  /** The index of the anchor's zone. */
  readonly turn: number;
  /** The zones after it that the anchor must be in, and is astride of. */
  private readonly astride: readonly Zone[];

  /** Copies the layers, with the anchor alone in the first and in the last. */
  constructor(
    model: readonly Layer[],
    anchor: Cell,
    turn: number,
    astride: readonly Zone[],
    legs: LegBound,
    budget: Budget,
  ) {
    const layers = model.map(({ zone, candidates }, i): Layer => {
      const isEnd = i === 0 || i === model.length - 1;
      budget.hold(isEnd ? 1 : candidates.length);
      budget.pay(10 * candidates.length);
      return {
        zone,
        candidates: isEnd
          ? [new Candidate(anchor, onwardOf(anchor, model, i, budget), i === 0 ? [] : undefined)]
          : candidates.map(({ cell, onward }) => new Candidate(cell, onward, undefined)),
      };
    });
    super(layers, legs, budget);
    this.turn = turn;
    this.astride = astride;
  }

  /** Splits the anchor if `isCoarse` says so, and returns the searches that go on. */
  advance(isCoarse: (anchor: Candidate) => boolean): LoopSearch[] {
    const { layers, budget, toll } = this;
    const [out] = layers[0].candidates;
    const [back] = layers[layers.length - 1].candidates;
    if (!back) return [];
    // This toll gives both ends the same costs, so neither gains by moving away from the other.
    const first = (back.behind.first - out.ahead.first) / 2;
    const middle = (back.behind.middle - out.ahead.middle) / 2;
    const last = (back.behind.last - out.ahead.last) / 2;
    const tilt = (last - first) / 2;
    const sag = middle - (first + last) / 2;
    toll.set(-tilt, sag, tilt);
    if (!isCoarse(out) && !isCoarse(back)) return [this];
    this.release();
    return budget.split(out.cell).flatMap((half, k) => {
      const astride = astrideOf(half, this.astride, budget);
      if (!astride) return [];
      const search = new LoopSearch(layers, half, this.turn, astride, this.legs, budget);
      const halfTilt = tilt / 2 + (k === 0 ? sag : -sag) / 4;
      search.toll.set(-halfTilt, sag / 4, halfTilt);
      search.bound = this.bound;
      return [search];
    });
  }
}

/**
 * The anchors are the cells of the smallest zone, the pivot. If that is solid, its point may be shared with an
 * earlier zone: so are that zone's cells then, where they are inside all zones from there to the pivot.
 */
export function loopSearches(zones: readonly Zone[], legs: LegBound, budget: Budget): LoopSearch[] {
  const rank = ({ extent, contains }: Zone): number => extent + (contains ? 1e7 : 0);
  const pivot = zones.reduce((best, zone, i) => (rank(zone) < rank(zones[best]) ? i : best), 0);
  const searches: LoopSearch[] = [];
  const later: Zone[] = [];
  for (let step = 0; step < zones.length && (step === 0 || later[step - 1].contains); step++) {
    const turn = (pivot - step + zones.length) % zones.length;
    const cover = coverOf(zones[turn], budget);
    const outline = { ...zones[turn], contains: undefined };
    let model: Layer[] | undefined;
    for (const cell of cover) {
      const astride = astrideOf(cell, later, budget);
      if (!astride) continue;
      model ??= layersOf([outline, ...zones.slice(turn + 1), ...zones.slice(0, turn), outline], [], budget);
      searches.push(new LoopSearch(model, cell, turn, astride, legs, budget));
    }
    later.push(zones[turn]);
  }
  return searches;
}
