/**
 * A long course as short ones. Visit a region twice in a row, at p and then at q, and the step between costs
 * at least g·(q − p) for any g of length at most 1. With that price in place of the step, the course falls
 * into blocks whose bounds add up. The sum is tight if the two blocks at each cut choose the same point.
 * Where they do not, the cut is taken back.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { ULP } from "../../../math/vector.ts";
import type { Settings } from "../../../problem/chain.ts";
import { polish, ROUGH } from "./polish.ts";
import { Prices } from "./prices.ts";
import { searchCourse } from "./refinement.ts";
import { type Gate, Route } from "./route.ts";
import type { Store } from "./store.ts";

/** The fewest legs in a block. */
export const SHORTEST = 2;
/** A cut waits for a stop with this grip; less will do as it waits, and any after `LONGEST_WAIT` regions. */
const GRIP = 0.03;
const LONGEST_WAIT = 32;
/** A course of no more regions than this is better searched whole than cut at a loose stop. */
const SHORT = 128;

/** Regions are counted on past the end of a loop, so that `first` never exceeds `last`. */
export interface Block {
  readonly first: number;
  readonly last: number;
  readonly route: Route;
  readonly bound: number;
}

/** How firmly a route's bend holds it at its stop: the least price of a step to a corner, over its length. */
function grip({ route, directions, lowest }: Prices, region: number): number {
  const { points, course } = route;
  const { ends } = course.outlines[region];
  const at = 2 * region;
  const bendX = directions[at] - directions[at + 2];
  const bendY = directions[at + 1] - directions[at + 3];
  if (route.piece[region] < 0) return -Infinity;
  if (lowest[region] < -course.margin - 1e-9 * route.legAfter(region)) return -1;
  let least = 2;
  for (let corner = 0; corner < ends.length; corner += 4) {
    const dx = ends[corner] - points[at];
    const dy = ends[corner + 1] - points[at + 1];
    const squared = dx * dx + dy * dy;
    if (squared > course.margin ** 2) least = Math.min(least, (bendX * dx + bendY * dy) / Math.sqrt(squared));
  }
  return least;
}

/** The places to cut a route, about `spacing` apart if it is held firmly that often. */
function chooseCuts(prices: Prices, spacing: number): number[] {
  const count = prices.lowest.length;
  const isLoop = !prices.route.course.gates;
  const cuts: number[] = [];
  let best = -1;
  let firmest = -Infinity;
  for (let region = isLoop ? 0 : spacing, since = region; region < count - spacing; region++) {
    const firmness = grip(prices, region);
    if (firmness > firmest) [best, firmest] = [region, firmness];
    const waited = region - since;
    const isDue = count > SHORT && waited >= LONGEST_WAIT + spacing;
    if (best < 0 || (firmest < GRIP / (1 + waited / 4) && !isDue)) continue;
    cuts.push(best);
    since = best + spacing;
    region = Math.max(region, since - 1);
    [best, firmest] = [-1, -Infinity];
  }
  return cuts;
}

/** Regions `first` to `last` of a route, as a route of their own between two gates. */
function excerpt(whole: Route, first: number, last: number, entry: Gate, exit: Gate): Route {
  const { outlines, margin } = whole.course;
  const route = new Route({
    outlines: Array.from({ length: last - first + 1 }, (_, k) => outlines[(first + k) % outlines.length]),
    gates: [entry, exit],
    margin,
  });
  for (let k = 0; k <= last - first; k++) route.copyStop(k, whole, (first + k) % outlines.length);
  route.ensureStop();
  return route;
}

export function gatesOf({ route }: Block): readonly Gate[] {
  return route.course.gates as readonly Gate[];
}

/** Whether a block would be no longer to speak of if it began where the block before it ends. */
function agree(before: Route, after: Route, epsilon: number): boolean {
  const { points } = after;
  const [x, y] = points;
  const own = after.legAfter(-1) + after.legAfter(0);
  points.set(before.points.subarray(-2));
  const loss = after.legAfter(-1) + after.legAfter(0) - own;
  points[0] = x;
  points[1] = y;
  // A block's tolerance is a share of its length, and gates can take that to 0 or below.
  const length = after.length();
  return loss <= 0.05 * epsilon * length && Math.min(before.length(), length) > after.course.margin;
}

/** Takes back more cuts round each that failed, so that a block which keeps failing at least doubles. */
function widen(blocks: readonly Block[], holds: boolean[], firstCut: number): void {
  const size = (k: number): number => (blocks.at(k) as Block).last - (blocks.at(k) as Block).first;
  for (const failed of [...holds.keys()].filter((k) => !holds[k])) {
    let lead = size(failed - 1) - size(failed);
    for (let k = failed + 1; k < blocks.length && lead > 0; lead -= size(k++)) holds[k] = false;
    lead = size(failed) - size(failed - 1);
    for (let k = failed - 1; k >= firstCut && lead > 0; lead -= size(--k)) holds[k] = false;
  }
}

/** Writes the blocks' stops into a route of the whole course. */
function join(blocks: readonly Block[], whole: Route): void {
  const { gates, outlines } = whole.course;
  for (const { first, last, route } of blocks) {
    for (let k = first === 0 && gates ? 0 : 1; k <= last - first; k++)
      whole.copyStop((first + k) % outlines.length, route, k);
  }
  whole.ensureStop();
}

export class Blocks {
  reason: StopReason | undefined;
  /** After `prove`: the last blocks, if their cuts all held. */
  agreed: Block[] = [];
  private readonly route: Route;
  private readonly settings: Settings;
  private readonly store: Store;

  /** `route` is polished, and becomes the best that is found. */
  constructor(route: Route, settings: Settings, store: Store) {
    this.route = route;
    this.settings = settings;
    this.store = store;
  }

  /** Returns the bound. With `solved` blocks that cover the course, one gate at each cut, it begins from their stops. */
  prove(solved?: Block[]): number {
    const { route } = this;
    const { gates } = route.course;
    if (solved) join(solved, route);
    const whole = new Route(route.course);
    whole.copy(route);
    let bound = -Infinity;
    let spacing = SHORTEST;
    let blocks = solved ?? this.cut(whole, 0, spacing);
    while (blocks.length > 0) {
      const sum = blocks.reduce((total, block) => total + block.bound, 0);
      bound = Math.max(bound, sum - blocks.length * ULP * Math.abs(sum));
      join(blocks, whole);
      const holds = blocks.map(
        (block, k) =>
          (k === 0 && gates !== undefined) ||
          agree((blocks.at(k - 1) as Block).route, block.route, this.settings.epsilon),
      );
      if (this.reason || holds.every(Boolean)) {
        if (!this.reason) this.agreed = blocks;
        if (whole.length() <= route.length()) route.copy(whole);
        return bound;
      }
      if (spacing > SHORTEST) widen(blocks, holds, gates ? 1 : 0);
      spacing *= 2 * holds.filter(Boolean).length > holds.length + 1 ? 3 : 9;
      blocks = this.recut(whole, blocks, holds, spacing);
    }
    if (whole.length() <= route.length()) route.copy(whole);
    return Math.max(bound, this.search(new Prices(route)));
  }

  private search(prices: Prices): number {
    const { lowerBound, reason } = searchCourse(prices, this.settings, this.store);
    this.reason ??= reason;
    return lowerBound;
  }

  /** Solves each run of blocks whose cuts did not hold anew, with cuts that are further apart. */
  private recut(whole: Route, blocks: Block[], holds: boolean[], spacing: number): Block[] {
    const count = whole.piece.length;
    const begin = holds.indexOf(true);
    if (begin < 0) {
      polish(whole, ROUGH, this.settings.work);
      return this.cut(whole, 0, spacing);
    }
    const result: Block[] = [];
    for (let k = begin, end = k; k < begin + blocks.length; k = ++end) {
      const head = blocks[k % blocks.length];
      let size = head.last - head.first;
      for (; !holds[(end + 1) % blocks.length]; end++) {
        const { first, last } = blocks[(end + 1) % blocks.length];
        size += last - first;
      }
      if (end === k) {
        result.push(head);
        continue;
      }
      const first = head.first % count;
      const run = excerpt(
        whole,
        first,
        first + size,
        gatesOf(head)[0],
        gatesOf(blocks[end % blocks.length])[1],
      );
      polish(run, ROUGH, this.settings.work);
      for (const block of this.cut(run, first, spacing)) result.push(block);
    }
    return result;
  }

  /** Cuts a route that begins at region `offset`, and solves the blocks. None if it is a loop with no cut. */
  cut(route: Route, offset: number, spacing: number): Block[] {
    const { work } = this.settings;
    const { gates, outlines } = route.course;
    const { points } = route;
    const prices = new Prices(route);
    const { directions } = prices;
    const cuts = work.spend(8 * route.cost) ? chooseCuts(prices, spacing) : [];
    if (cuts.length === 0)
      return gates
        ? [{ first: offset, last: offset + outlines.length - 1, route, bound: this.search(prices) }]
        : [];
    const inner = cuts.map((cut) => {
      const at = 2 * cut;
      return {
        x: points[at],
        y: points[at + 1],
        gx: (directions[at] + directions[at + 2]) / 2,
        gy: (directions[at + 1] + directions[at + 3]) / 2,
      };
    });
    const ends = gates ? [0, ...cuts, outlines.length - 1] : [...cuts, cuts[0] + outlines.length];
    const all = gates ? [gates[0], ...inner, gates[1]] : [...inner, inner[0]];
    return ends.slice(1).map((last, k) => {
      const own = excerpt(route, ends[k], last, all[k], all[k + 1]);
      return {
        first: offset + ends[k],
        last: offset + last,
        route: own,
        bound: this.search(new Prices(own)),
      };
    });
  }
}
