/**
 * Bounds a long tour block by block. A search drops only what its whole gap rules out, so its size grows faster than
 * its length. A stop that two blocks share may take a different point q in each; one pays λ·(q − p) for it and the
 * other earns that, so the blocks' bounds add up to a bound for any λ. With λ halfway between the directions in which a
 * good tour meets and leaves its stop p, both blocks mostly choose p. A cut at which they do not is taken back.
 */
import type { Place } from "../map/free-space.ts";
import type { Roadmap } from "../map/roadmap.ts";
import { apart, gapBetween, hypot, type Xy } from "../plane.ts";
import { NO_PRICE, type Price } from "./graph.ts";
import type { StopSequence } from "./layers.ts";
import { TourSearch, type Walk, walkThrough } from "./search.ts";

/** Cuts are at least this many legs apart, and if they can be at most twice as many. */
const BLOCK = 4;
const LONGEST_BLOCK = 200;

/** The direction in which a leg leaves its first stop, or reaches its last. */
function headingOf({ stops, routes }: Walk, leg: number, isAtEnd: boolean, roadmap: Roadmap): Xy | undefined {
  const line: Xy[] = [stops[leg], ...routes[leg].turns.map((v) => roadmap.space.placeOf(v)), stops[leg + 1]];
  if (isAtEnd) line.reverse();
  const next = line.find((point) => apart(line[0], point) > 1e-9 * routes[leg].length);
  const scale = next && (isAtEnd ? -1 : 1) / apart(line[0], next);
  return next && scale ? { x: scale * (next.x - line[0].x), y: scale * (next.y - line[0].y) } : undefined;
}

export class BlockSearch {
  walk: Walk;
  private readonly sequence: StopSequence;
  private readonly roadmap: Roadmap;
  /** For each stop its λ, and how firmly the tour is held there. */
  private readonly cuts: { x: number; y: number; firmness: number }[];

  constructor(sequence: StopSequence, walk: Walk, roadmap: Roadmap) {
    this.sequence = sequence;
    this.walk = walk;
    this.roadmap = roadmap;
    const legs = walk.routes.length;
    roadmap.space.budget.spend(50 * legs);
    this.cuts = sequence.targets.map(({ point }, i) => {
      const isEnd = !sequence.isLoop && (i === 0 || i === legs);
      const into = isEnd ? undefined : headingOf(walk, (i + legs - 1) % legs, true, roadmap);
      const outOf = isEnd ? undefined : headingOf(walk, i % legs, false, roadmap);
      if (point || !into || !outOf) return { x: 0, y: 0, firmness: point ? Infinity : 0 };
      const firmness = hypot(into.x - outOf.x, into.y - outOf.y);
      return { x: (into.x + outOf.x) / 2, y: (into.y + outOf.y) / 2, firmness };
    });
  }

  static suits({ targets }: StopSequence): boolean {
    return targets.length > 4 * BLOCK;
  }

  /** The stops at which blocks end. */
  private firstCuts(): number[] {
    const last = this.cuts.length - 1;
    const ends: number[] = [];
    for (let from = 0; from + 2 * BLOCK < last; from = ends[ends.length - 1]) {
      let best = from + BLOCK;
      for (let i = best; i < from + 2 * BLOCK; i++)
        if (this.cuts[i].firmness > this.cuts[best].firmness) best = i;
      ends.push(best);
    }
    return [...ends, last];
  }

  private lengthOf(from: number, to: number): number {
    return this.walk.routes.slice(from, to).reduce((sum, { length }) => sum + length, 0);
  }

  /** Takes a block's stops, but for those that it shares, if that shortens the tour. */
  private splice(from: number, found: readonly Place[]): void {
    const { stops, routes, length } = this.walk;
    const to = from + found.length - 1;
    const isShared = (i: number): boolean =>
      (i === from || i === to) && (this.sequence.isLoop || (i > 0 && i < routes.length));
    const part = walkThrough(
      found.map((stop, k) => (isShared(from + k) ? stops[from + k] : stop)),
      this.roadmap,
    );
    const gain = part ? this.lengthOf(from, to) - part.length : 0;
    if (!part || !(gain > 0)) return;
    this.roadmap.space.budget.spend(stops.length >> 2);
    this.walk = {
      stops: stops.slice(0, from).concat(part.stops, stops.slice(to + 1)),
      routes: routes.slice(0, from).concat(part.routes, routes.slice(to)),
      length: length - gain,
    };
  }

  /** A block's bound, or the end that it will not keep to. */
  private bound(from: number, to: number, epsilon: number): number | "first" | "last" {
    const { sequence, cuts } = this;
    const targets = sequence.targets.slice(from, to + 1);
    // If all its stops could be one point, that might lie on no region's boundary.
    if (!targets.some(({ bounds }) => gapBetween(bounds, targets[0].bounds) > 0)) return "last";
    const stops = this.walk.stops.slice(from, to + 1);
    // Each block may be off by its share of the tour, however short it is itself.
    const share = (this.walk.length * (to - from)) / (cuts.length - 1);
    const base = share - this.lengthOf(from, to);
    const first: Price = { ...NO_PRICE, x: cuts[from].x, y: cuts[from].y, at: stops[0], base };
    const last: Price = { ...NO_PRICE, x: -cuts[to].x, y: -cuts[to].y, at: stops[to - from] };
    const cells = sequence.cells.slice(from, to + 1);
    const search = new TourSearch(
      { ...sequence, targets, cells, isLoop: false, prices: [first, last] },
      this.roadmap,
    );
    search.offer(stops);
    search.run(0.7 * epsilon, Infinity);
    const found = search.best?.stops ?? stops;
    if (search.value < share) this.splice(from, found);
    const bound = search.bound - base;
    if (search.bound > 0 && this.lengthOf(from, to) - bound <= 0.98 * epsilon * share) return bound;
    return apart(found[0], stops[0]) > apart(found[to - from], stops[to - from]) ? "first" : "last";
  }

  /** A bound within epsilon of `walk`, or nothing if the blocks do not agree. */
  run(epsilon: number): number | undefined {
    const ends = this.firstCuts().reverse();
    const done: { from: number; bound: number }[] = [];
    for (let from = 0; ends.length > 0; ) {
      const to = ends[ends.length - 1];
      if (to - from > LONGEST_BLOCK || (from === 0 && ends.length === 1)) return undefined;
      const bound = this.bound(from, to, epsilon);
      if (typeof bound === "number") {
        done.push({ from, bound });
        from = ends.pop() as number;
        continue;
      }
      // It grows by half, so that all its tries together cost a few times the last.
      const isBackwards = ends.length === 1 || (bound === "first" && from > 0);
      const least = 1.5 * (to - from);
      if (isBackwards) while (from > 0 && to - from < least) from = done.pop()?.from ?? 0;
      else while (ends.length > 1 && ends[ends.length - 1] - from < least) ends.pop();
    }
    return done.reduce((sum, { bound }) => sum + bound, 0) - 1e-15 * done.length * this.walk.length;
  }
}
