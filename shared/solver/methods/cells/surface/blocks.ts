/**
 * A long subproblem as short ones. Visit a region twice in a row, at p and then at q, and the step between costs
 * at least g·(q − p) for any g of length at most 1. With that price in place of the step, the subproblem falls
 * into blocks whose bounds add up. The sum is tight if the two blocks at each cut choose the same point.
 * Where they do not, the cut is taken back.
 */
import type { StopReason } from "../../../../schema/types.ts";
import { copyPoint, ULP } from "../../../math/vector.ts";
import type { Settings } from "../../../problem/chain.ts";
import { cutoffFor } from "../search.ts";
import { dotAt } from "./box.ts";
import { Candidate } from "./candidate.ts";
import type { Outline } from "./outline.ts";
import { polish, ROUGH } from "./polish.ts";
import type { GraphPool } from "./pool.ts";
import { Prices } from "./prices.ts";
import { areConcentric } from "./radial.ts";
import { refine } from "./refinement.ts";
import { type Gate, partOf, passCost } from "./subproblem.ts";
import { bendsOf, thin } from "./thinning.ts";

/** The fewest legs in a block. */
export const SHORTEST = 2;
/** A cut waits for a stop with this grip; less will do as it waits, and any after `LONGEST_WAIT` regions. */
const GRIP = 0.03;
const LONGEST_WAIT = 32;
/** A subproblem of no more regions than this is better searched whole than cut at a loose stop. */
const SHORT = 128;
/** A price that is negative by no more than this share of a leg counts as 0. */
const SLIGHT = 1e-7;
/** A lesser bend, in radians, may be one that polishing failed to straighten, so a search begins without it. */
const SHARP = 0.02;

const step = new Float64Array(3);

/** Regions are counted on past the end of a loop, so that `first` never exceeds `last`. */
export interface Block {
  readonly first: number;
  readonly last: number;
  readonly candidate: Candidate;
  readonly bound: number;
  /** Whether it took cells to prove, and not prices alone. */
  readonly isSearched: boolean;
}

/** How firmly a tour's bend holds it at its stop: the least price of a step to a corner, over its length. */
function grip(prices: Prices, region: number): number {
  const { candidate } = prices;
  const { outlines, margin } = candidate.subproblem;
  if (candidate.piece[region] < 0) return -Infinity;
  if (prices.lowest[region] < -margin - SLIGHT * candidate.legAfter(region)) return -1;
  // Out to a circle about it and back costs the same in every direction, which holds nothing.
  const { circle } = outlines[region];
  for (let other = region - 1; other <= region + 1 && circle?.radius; other += 2)
    if (prices.lowest[other] < -circle.radius && areConcentric(circle, outlines[other].circle)) return -1;
  const bend = prices.bendAt(region);
  let least = 2;
  const { vertices, starts } = outlines[region];
  for (const at of starts) {
    for (let k = 0; k < 3; k++) step[k] = vertices[at + k] - candidate.points[3 * region + k];
    const squared = dotAt(step, 0, step, 0);
    if (squared > margin ** 2) least = Math.min(least, dotAt(bend, 0, step, 0) / Math.sqrt(squared));
  }
  return least;
}

/** A gate at a stop, with the slope half way between the directions in and out. */
function gateAt({ candidate, directions }: Prices, region: number): Gate {
  const { points, subproblem } = candidate;
  const at = 3 * region;
  for (let k = 0; k < 3; k++) step[k] = (directions[2 * at + k] + directions[2 * at + 3 + k]) / 2;
  subproblem.geometry.level(points, at, step, 0);
  return { x: points[at], y: points[at + 1], z: points[at + 2], gx: step[0], gy: step[1], gz: step[2] };
}

/** Whether a tour touches many circles from inside. Up to 1,000 such are better searched whole than cut loosely. */
function isTangled({ candidate, lowest }: Prices): boolean {
  const { outlines } = candidate.subproblem;
  const inside = outlines.filter(({ circle }, k) => circle?.radius && lowest[k] < -0.01 * circle.radius);
  return outlines.length <= 1000 && 10 * inside.length > outlines.length;
}

/** The places to cut a tour, about `spacing` apart if it is held firmly that often. */
function chooseCuts(prices: Prices, spacing: number): number[] {
  const count = prices.lowest.length;
  const { gates } = prices.candidate.subproblem;
  const isLong = count > SHORT && !isTangled(prices);
  const cuts: number[] = [];
  let best = -1;
  let firmest = -Infinity;
  for (let region = gates ? spacing : 0, since = region; region < count - spacing; region++) {
    const firmness = grip(prices, region);
    if (firmness > firmest) [best, firmest] = [region, firmness];
    const waited = region - since;
    const isDue = isLong && waited >= LONGEST_WAIT + spacing;
    if (best < 0 || (firmest < GRIP / (1 + waited / 4) && !isDue)) continue;
    cuts.push(best);
    since = best + spacing;
    region = Math.max(region, since - 1);
    [best, firmest] = [-1, -Infinity];
  }
  return cuts;
}

/** Regions `first` to `last` of a tour, as a tour of their own between two gates. */
export function excerpt(whole: Candidate, first: number, last: number, entry: Gate, exit: Gate): Candidate {
  const { outlines } = whole.subproblem;
  const own: Outline[] = [];
  for (let k = first; k <= last; k++) own.push(outlines[k % outlines.length]);
  const candidate = new Candidate(partOf(whole.subproblem, own, [entry, exit]));
  for (let k = 0; k <= last - first; k++) candidate.copyStop(k, whole, (first + k) % outlines.length);
  candidate.ensureStop();
  return candidate;
}

export function gatesOf({ candidate }: Block): readonly Gate[] {
  return candidate.subproblem.gates as readonly Gate[];
}

/** Whether a block would be no longer to speak of if it began where the block before it ends. */
function agree(before: Candidate, after: Candidate, epsilon: number): boolean {
  const { points } = after;
  copyPoint(points, 0, step, 0, 3);
  const own = after.legAfter(-1) + after.legAfter(0);
  copyPoint(before.points, before.points.length - 3, points, 0, 3);
  const loss = after.legAfter(-1) + after.legAfter(0) - own;
  copyPoint(step, 0, points, 0, 3);
  // A block's tolerance is a share of its length, and gates can take that to 0 or below.
  const length = after.length();
  return loss <= 0.05 * epsilon * length && Math.min(before.length(), length) > after.subproblem.margin;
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

/** Writes the blocks' stops into a tour of the whole subproblem. */
function join(blocks: readonly Block[], whole: Candidate): void {
  const { gates, outlines } = whole.subproblem;
  for (const { first, last, candidate } of blocks) {
    for (let k = first === 0 && gates ? 0 : 1; k <= last - first; k++)
      whole.copyStop((first + k) % outlines.length, candidate, k);
  }
  whole.ensureStop();
}

export class Blocks {
  reason: StopReason | undefined;
  /** After `prove`: the last blocks, if their cuts all held. */
  agreed: Block[] = [];
  private readonly candidate: Candidate;
  private readonly settings: Settings;
  private readonly pool: GraphPool;

  /** `candidate` is polished, and becomes the best that is found. */
  constructor(candidate: Candidate, settings: Settings, pool: GraphPool) {
    this.candidate = candidate;
    this.settings = settings;
    this.pool = pool;
  }

  /** Returns the bound. It begins from the candidate's prices, or from solved blocks that cover it, one gate at each cut. */
  prove(from: Prices | Block[]): number {
    const { candidate } = this;
    const { gates } = candidate.subproblem;
    if (Array.isArray(from)) join(from, candidate);
    const whole = new Candidate(candidate.subproblem);
    whole.copy(candidate);
    let bound = -Infinity;
    let spacing = SHORTEST;
    let blocks = Array.isArray(from) ? from : this.cut(from, 0, spacing);
    while (blocks.length > 0) {
      const sum = blocks.reduce((total, block) => total + block.bound, 0);
      bound = Math.max(bound, sum - blocks.length * ULP * Math.abs(sum));
      join(blocks, whole);
      const holds = blocks.map(
        (block, k) =>
          (k === 0 && gates !== undefined) ||
          agree((blocks.at(k - 1) as Block).candidate, block.candidate, this.settings.epsilon),
      );
      if (this.reason || holds.every(Boolean)) {
        if (!this.reason) this.agreed = blocks;
        if (whole.length() <= candidate.length()) candidate.copy(whole);
        return bound;
      }
      if (spacing > SHORTEST) widen(blocks, holds, gates ? 1 : 0);
      spacing *= 2 * holds.filter(Boolean).length > holds.length + 1 ? 3 : 9;
      blocks = this.recut(whole, blocks, holds, spacing);
    }
    if (whole.length() <= candidate.length()) candidate.copy(whole);
    return Math.max(bound, this.search(new Prices(candidate)));
  }

  private search(prices: Prices): number {
    const { settings, pool } = this;
    const length = prices.candidate.length();
    if (prices.bound >= cutoffFor(length, settings.epsilon)) return Math.min(prices.bound, length);
    const most = prices.lowest.length - 1;
    const { lowerBound, reason } = thin(prices, bendsOf(prices, SHARP), most, settings, (few, isFutile) =>
      refine(few, settings, pool, isFutile),
    );
    this.reason ??= reason;
    return lowerBound;
  }

  private solve(first: number, candidate: Candidate, prices = new Prices(candidate)): Block {
    const byPrices = prices.bound;
    const bound = this.search(prices);
    return {
      first,
      last: first + candidate.piece.length - 1,
      candidate,
      bound,
      isSearched: bound > byPrices,
    };
  }

  /** Solves each run of blocks whose cuts did not hold anew, with cuts that are further apart. */
  private recut(whole: Candidate, blocks: Block[], holds: boolean[], spacing: number): Block[] {
    const count = whole.piece.length;
    const begin = holds.indexOf(true);
    if (begin < 0) {
      polish(whole, ROUGH, this.settings.work);
      return this.cut(new Prices(whole), 0, spacing);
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
      for (const block of this.cut(new Prices(run), first, spacing)) result.push(block);
    }
    return result;
  }

  /** Cuts a tour that begins at region `offset`, and solves the blocks. None if it is a loop with no cut. */
  cut(prices: Prices, offset: number, spacing: number): Block[] {
    const { candidate } = prices;
    const { work } = this.settings;
    const { gates, outlines } = candidate.subproblem;
    const cuts = work.spend(8 * passCost(candidate.subproblem)) ? chooseCuts(prices, spacing) : [];
    if (cuts.length === 0) return gates ? [this.solve(offset, candidate, prices)] : [];
    const inner = cuts.map((cut) => gateAt(prices, cut));
    const ends = gates ? [0, ...cuts, outlines.length - 1] : [...cuts, cuts[0] + outlines.length];
    const all = gates ? [gates[0], ...inner, gates[1]] : [...inner, inner[0]];
    return ends
      .slice(1)
      .map((last, k) => this.solve(offset + ends[k], excerpt(candidate, ends[k], last, all[k], all[k + 1])));
  }
}
