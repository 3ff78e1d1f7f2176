/**
 * One round: bound the cost of reaching each cell, walk back along the best bounds to get a tour, then bound
 * the cost of going on. Legs that cannot beat the best tour are dropped, and cells that blur the nearly
 * shortest paths are split.
 */
import { ULP } from "../../math/vector.ts";
import type { Settings } from "../../chain.ts";
import { openings, plant } from "./plant.ts";
import type { Prices } from "./prices.ts";
import { deferred, type Relaxation, Search } from "../search.ts";
import {
  ALONG,
  COST,
  cast,
  castAlong,
  castBetween,
  FOOT,
  fitBound,
  leastAgainst,
  lowerCorners,
  ray,
  slopeX,
  slopeY,
  T,
  valueAt,
} from "./affine.ts";
import { AHEAD, BEHIND, BOX, FROM, HALF, THICK, TO, UX, UY, X, Y } from "./box.ts";
import { DROP, type Graph, KEEP, SPLIT, type Store } from "./graph.ts";
import { polish } from "./polish.ts";
import type { Outline } from "./outline.ts";
import { Route, STAYS, STEPS_ASIDE } from "./route.ts";

/** What the graphs of one course share. The arrays describe the last walk, by layer. */
export class Survey {
  readonly prices: Prices;
  readonly route: Route;
  /** The cell where it stops, or −1 where it passes the layer by. */
  readonly stop: Int32Array;
  /** How much more the hop that reaches or passes the layer costs than the bounds allowed for. */
  readonly excess: Float64Array;
  /** Whether the tour has to step aside on that hop. */
  readonly strays: Int32Array;

  constructor(prices: Prices) {
    const layers = prices.lowest.length + 3;
    this.prices = prices;
    this.route = new Route(prices.route.course);
    this.stop = new Int32Array(layers);
    this.excess = new Float64Array(layers);
    this.strays = new Int32Array(layers);
  }
}

export class Refinement implements Relaxation {
  bound: number;
  private readonly graph: Graph;
  private readonly survey: Survey;

  private gap = Infinity;
  private doubt = 0;
  constructor(graph: Graph, survey: Survey, bound: number, gap = Infinity, doubt = 0) {
    this.gap = gap;
    this.doubt = doubt;
    this.graph = graph;
    this.survey = survey;
    this.bound = bound;
  }

  get bytes(): number {
    return this.graph.bytes;
  }

  tighten(): Relaxation[] {
    const { graph, survey } = this;
    const { search, margin } = graph.frame;
    const shortest = this.sweepForwards();
    if (shortest === Infinity) return [];
    const rounding = graph.last * (2 * margin + 16 * ULP * Math.abs(shortest));
    this.bound = Math.max(this.bound, shortest - rounding);
    const gap = this.bound < search.cutoff ? this.walkBack() - shortest : 0;
    if (T.log)
      console.log(
        this.bound,
        search.length,
        gap,
        graph.cellCount,
        graph.legCount,
        search.work.used,
        this.doubt,
      );
    if (this.bound < search.cutoff && gap > rounding / 64) {
      this.doubt = gap > T.stall * this.gap ? Math.min(1, 4 * this.doubt + 1 / 64) : this.doubt / 4;
      search.discard(this.sweepBackwards(shortest, gap, search.cutoff + rounding) - rounding);
      const halves = this.decide(gap);
      this.bound = Math.max(this.bound, survey.prices.screen(graph));
      if (this.bound < search.cutoff && halves.length > 0) {
        const heirs = halves.map(
          (half) => new Refinement(graph.successor(half, Infinity), survey, this.bound, gap, this.doubt),
        );
        graph.frame.store.give(graph);
        return heirs;
      }
    }
    search.discard(this.bound);
    graph.frame.store.give(graph);
    return [];
  }

  /** The ray from a to (x, y) on a leg that begins or ends at a gate, which fixes its direction. */
  private castAtGate(a: number, b: number, side: number): void {
    const { boxes, sink } = this.graph;
    const gate = a === 0 || b === 0 ? 0 : sink * BOX;
    castAlong(
      boxes,
      a * BOX,
      side,
      boxes[b * BOX + X],
      boxes[b * BOX + Y],
      slopeX(boxes, gate, side),
      slopeY(boxes, gate, side),
    );
  }

  /** Returns the length of the shortest path. */
  private sweepForwards(): number {
    const { graph } = this;
    const { boxes, corners, from, to, firstCell, firstLeg, last, sink, isLoop } = graph;
    graph.frame.search.pay(50 + 2 * graph.legCount + 2 * graph.cellCount);
    const gx = slopeX(boxes, sink * BOX, BEHIND);
    const gy = slopeY(boxes, sink * BOX, BEHIND);
    if (isLoop) {
      const x = (gx - slopeX(boxes, 0, AHEAD)) / 2;
      const y = (gy - slopeY(boxes, 0, AHEAD)) / 2;
      graph.setSlope(0, BEHIND, x, y);
      graph.setSlope(sink, AHEAD, -x, -y);
    }
    corners.fill(Infinity, 0, 4 * graph.cellCount);
    for (let layer = 1; layer <= last; layer++) {
      for (let leg = firstLeg[layer], end = firstLeg[layer + 1]; leg < end; leg++) {
        const a = from[leg];
        const b = to[leg];
        if (boxes[a * BOX + BEHIND] === Infinity) continue;
        if (!isLoop && (a === 0 || b === sink)) this.castAtGate(a, b, BEHIND);
        else castBetween(boxes, a * BOX, b * BOX, BEHIND);
        lowerCorners(boxes, b * BOX, corners, 4 * b);
      }
      if (layer === last && !isLoop) return corners[4 * sink];
      for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++)
        fitBound(boxes, cell * BOX, BEHIND, corners, 4 * cell);
    }
    return leastAgainst(boxes, sink * BOX, BEHIND, slopeX(boxes, 0, BEHIND), slopeY(boxes, 0, BEHIND));
  }

  private regionOf(layer: number): number {
    return (layer + this.graph.frame.offset) % this.survey.route.piece.length;
  }

  /** Stops in a cell where the last ray leaves it; in a cell of several pieces, at the best corner for (x, y). */
  private stopIn(cell: number, foot: number, x: number, y: number, pull: number): void {
    const { boxes, piece, span, layer, frame } = this.graph;
    const at = cell * BOX;
    const region = this.regionOf(layer[cell]);
    if (span[cell] === 1) {
      const share = Math.max(0, Math.min(1, (1 + (foot / boxes[at + HALF] || 0)) / 2));
      this.survey.route.stop(
        region,
        piece[cell],
        boxes[at + FROM] + share * (boxes[at + TO] - boxes[at + FROM]),
      );
      return;
    }
    const { ends } = frame.outlines[layer[cell]] as Outline;
    let least = Infinity;
    for (let k = piece[cell]; k < piece[cell] + span[cell]; k += 1 + (span[cell] >> 4)) {
      const away = Math.sqrt((ends[4 * k] - x) ** 2 + (ends[4 * k + 1] - y) ** 2);
      const cost = valueAt(boxes, at, BEHIND, ends[4 * k], ends[4 * k + 1]) + pull * away;
      if (cost >= least) continue;
      least = cost;
      this.survey.route.stop(region, k, 0);
    }
  }

  /** Makes a tour from the sink back to the source, offers it, and measures its excess. Returns its length. */
  private walkBack(): number {
    const { graph } = this;
    const { boxes, from, to, firstLeg, layer, last, sink, isLoop, frame } = graph;
    const { route, stop } = this.survey;
    frame.search.pay(20 * last + graph.legCount / 4);
    stop.fill(-1);
    route.piece.fill(STAYS);
    stop[last] = sink;
    if (isLoop) {
      const tilt = boxes[sink * BOX + BEHIND + ALONG] + boxes[sink * BOX + AHEAD + ALONG];
      this.stopIn(sink, -Math.sign(tilt) * boxes[sink * BOX + HALF], 0, 0, 0);
    }
    for (let b = sink; b > 0; ) {
      const isGate = !isLoop && b === sink;
      const x = isGate ? 0 : route.points[2 * this.regionOf(layer[b])];
      const y = isGate ? 0 : route.points[2 * this.regionOf(layer[b]) + 1];
      let best = 0;
      let foot = 0;
      let least = Infinity;
      for (let leg = firstLeg[layer[b]], end = firstLeg[layer[b] + 1]; leg < end; leg++) {
        const a = from[leg];
        if (to[leg] !== b || boxes[a * BOX + BEHIND] === Infinity) continue;
        if (isGate) this.castAtGate(a, b, BEHIND);
        else if (a === 0 && !isLoop) ray[COST] = valueAt(boxes, 0, BEHIND, x, y);
        else cast(boxes, a * BOX, BEHIND, x, y);
        if (ray[COST] >= least) continue;
        least = ray[COST];
        foot = ray[FOOT];
        best = a;
      }
      if (best > 0) this.stopIn(best, foot, x, y, isGate ? 0 : 1);
      stop[layer[best]] = best;
      b = best;
    }
    frame.search.pay(route.fill());
    const length = this.measure();
    if (length < frame.search.length - frame.margin || graph.legCount > T.polish * last) {
      polish(route, 1e-2, frame.search.work);
      if (route.length() < frame.search.length) {
        frame.search.length = route.length();
        this.survey.prices.route.copy(route);
        this.survey.prices.update();
      }
    }
    return length;
  }

  private measure(): number {
    const { boxes, corners, last, isLoop } = this.graph;
    const { route, stop, excess, strays } = this.survey;
    const boundAt = (layer: number): number => {
      if (!isLoop && (layer === 0 || layer === last)) return layer === 0 ? 0 : corners[4 * stop[last]];
      const at = 2 * this.regionOf(layer);
      return valueAt(boxes, stop[layer] * BOX, BEHIND, route.points[at], route.points[at + 1]);
    };
    let length = 0;
    let lead = -boundAt(0);
    let stray = 0;
    for (let layer = 1, hop = 1; layer <= last; layer++) {
      length += route.legAfter(this.regionOf(layer - 1));
      if (stop[layer] < 0) {
        if (route.piece[this.regionOf(layer)] === STEPS_ASIDE) stray = 1;
        continue;
      }
      const now = length - boundAt(layer);
      for (; hop <= layer; hop++) {
        excess[hop] = Math.max(0, now - lead);
        strays[hop] = stray;
      }
      lead = now;
      stray = 0;
    }
    return length;
  }

  /** Drops the legs through which no path is shorter than `cutoff`, and returns the shortest such path. */
  private sweepBackwards(shortest: number, gap: number, cutoff: number): number {
    const { graph } = this;
    const { boxes, corners, from, to, fate, firstCell, firstLeg, last, sink, isLoop } = graph;
    const { excess } = this.survey;
    graph.frame.search.pay(50 + 3 * graph.legCount + 2 * graph.cellCount);
    let dropped = Infinity;
    corners.fill(Infinity, 0, 4 * graph.cellCount);
    fate.fill(DROP, 0, graph.cellCount);
    for (let layer = last; layer > 0; layer--) {
      const local = Math.max(excess[layer - 1], excess[layer], excess[layer + 1]);
      const critical = shortest + Math.min(gap, Math.max((T.reach * gap) / last, T.local * local));
      const blur = (T.size * gap) / last;
      for (let cell = firstCell[layer]; layer < last && cell < firstCell[layer + 1]; cell++)
        fitBound(boxes, cell * BOX, AHEAD, corners, 4 * cell);
      for (let leg = firstLeg[layer], end = firstLeg[layer + 1]; leg < end; leg++) {
        const a = from[leg];
        const b = to[leg];
        const isGated = !isLoop && (a === 0 || b === sink);
        let through = boxes[a * BOX + BEHIND] + boxes[b * BOX + AHEAD];
        if (through < Infinity) {
          if (isGated) this.castAtGate(b, a, AHEAD);
          else castBetween(boxes, b * BOX, a * BOX, AHEAD);
          through = ray[COST] + leastAgainst(boxes, a * BOX, BEHIND, -ray[0], -ray[1]);
        }
        if (through >= cutoff) {
          if (through < dropped) dropped = through;
          from[leg] = -1;
          continue;
        }
        lowerCorners(boxes, a * BOX, corners, 4 * a);
        if (fate[a] === DROP) fate[a] = KEEP;
        if (fate[b] === DROP) fate[b] = KEEP;
        if (through < critical && fate[a] + fate[b] < 2 * SPLIT)
          this.mark(a, b, isGated, blur, shortest / last);
      }
    }
    if (isLoop) fitBound(boxes, 0, AHEAD, corners, 0);
    return dropped;
  }

  /** Marks the ends of a leg for splitting if their size can cost its bound more than `blur`. */
  private mark(a: number, b: number, isGated: boolean, blur: number, usualLength: number): void {
    const { boxes, fate, layer, low } = this.graph;
    const p = a * BOX;
    const q = b * BOX;
    const apart = isGated
      ? Infinity
      : Math.sqrt((boxes[p + X] - boxes[q + X]) ** 2 + (boxes[p + Y] - boxes[q + Y]) ** 2);
    const skew = Math.abs(boxes[p + UX] * boxes[q + UY] - boxes[p + UY] * boxes[q + UX]);
    const stray =
      layer[b] > (a === 0 ? 1 : low[a]) ? Math.max(this.doubt, this.survey.strays[layer[a] + 1]) : 0;
    for (let end = 0; end < 2; end++) {
      const cell = end ? b : a;
      const half = boxes[cell * BOX + HALF];
      const share = Math.max(
        !end || isGated ? stray : 0,
        Math.min(half / apart, skew + this.doubt + half / Math.abs(usualLength), 1),
      );
      if (boxes[cell * BOX + THICK] + half * share > blur && this.graph.canSplit(cell)) fate[cell] = SPLIT;
    }
  }

  /** Settles the fates that remain open. Returns the halves of the anchor to go on with, or none if nothing can be split. */
  private decide(gap: number): number[] {
    const { graph } = this;
    const { boxes, fate, last, sink } = graph;
    const { stop, excess } = this.survey;
    const size = (cell: number): number =>
      graph.canSplit(cell) && fate[cell] !== DROP ? boxes[cell * BOX + HALF] + boxes[cell * BOX + THICK] : 0;
    for (let layer = 1, a = 0; layer <= last; layer++) {
      const b = stop[layer];
      if (b < 0) continue;
      if (excess[layer] > (T.floor * gap) / last && fate[a] !== SPLIT && fate[b] !== SPLIT) {
        const larger = size(a) > size(b) ? a : b;
        if (size(larger) > 0) fate[larger] = SPLIT;
      }
      a = b;
    }
    const anchorIsBlurred = fate[0] === SPLIT || fate[sink] === SPLIT;
    const othersSplit = fate.subarray(1, sink).includes(SPLIT);
    const isEmpty = fate[0] === DROP;
    const branches = anchorIsBlurred && (!othersSplit || excess[1] + excess[last] >= T.anchor * gap);
    fate[0] = fate[sink] = branches ? SPLIT : KEEP;
    return branches ? [0, 1] : othersSplit || isEmpty ? [0] : [];
  }
}

export function searchCourse(prices: Prices, { epsilon, work }: Settings, store: Store): Search {
  const { course } = prices.route;
  const { outlines, gates, margin } = course;
  const search = new Search(epsilon, work, prices.route.length(), margin, store.room);
  let survey: Survey | undefined;
  const family = (offset: number, reach: number): Relaxation =>
    deferred(prices.bound, () => {
      survey ??= new Survey(prices);
      return new Refinement(plant(prices, offset, reach, search, store), survey, prices.bound);
    });
  if (gates) {
    search.run([family(-1, 1)]);
    return search;
  }
  let anchor = 0;
  let least = Infinity;
  outlines.forEach(({ minX, minY, maxX, maxY }, region) => {
    const cost = (maxX - minX + maxY - minY) * openings(course, region, -1) ** 2;
    if (cost < least) [anchor, least] = [region, cost];
  });
  const count = outlines.length;
  search.run(
    Array.from({ length: openings(course, anchor, -1) }, (_, k) =>
      family((anchor - k + count) % count, k + 1),
    ).reverse(),
  );
  return search;
}
