/**
 * The tour of some of the regions, in one order, is no longer than any tour that keeps that order among them. A node
 * is such a sequence, and its children put one more region in at each place.
 *
 * A node is bounded first in the model, by the convex tour of the hulls and by what the missed regions must add.
 * Where that cannot decide, it is solved in the real problem.
 *
 * Where regions overlap, many sequences differ only in regions that no longer bend their tours. So those are let go,
 * and what remains is branched on just once. That must not lead round in a circle. Each sequence has a rank, which is
 * about its convex bound, and a node leads only to a sequence of higher rank, or of the same rank and more regions.
 */
import type { StopReason, Tour } from "../../../schema/types.ts";
import { Stop } from "../../budget/stop.ts";
import { Work } from "../../budget/work.ts";
import { conic } from "../../methods/conic/method.ts";
import { run } from "../../methods/run.ts";
import type { Proof } from "../../problem/chain.ts";
import type { Incumbent } from "../incumbent.ts";
import type { Model } from "../model/model.ts";
import type { ReportingBudget } from "../reporting-budget.ts";
import { branchingRow } from "./branching.ts";
import { Frontier, type Node } from "./frontier.ts";
import { missesOf } from "./misses.ts";
import { Shares } from "./pruning.ts";
import { isMirrored, isSameSequence, rootSequence } from "./root.ts";
import { Spans } from "./spans.ts";

/** For the frontier: what suits a service up to this much work, and more beyond. */
const MODEST_WORK = 5e8;
const MODEST_BYTES = 16e6;
const MOST_BYTES = 250e6;

export class BranchAndBound {
  /** Why a sequence that misses nothing could not be bounded closely enough. */
  reason: StopReason | undefined;
  /** No tour is shorter. It holds at any moment. */
  bound = 0;
  isDone = false;
  private readonly model: Model;
  private readonly incumbent: Incumbent;
  private readonly budget: ReportingBudget;
  private readonly frontier: Frontier;
  private readonly spans: Spans;
  private readonly shares: Shares;
  /** The least bound of a node that is done with. */
  private closed = Infinity;
  /** By how much the model falls short of the best tour, in that tour's own order. */
  private shortfall = 0;
  private shortfallOf: readonly number[] | undefined;

  constructor(model: Model, incumbent: Incumbent, budget: ReportingBudget, bytes?: number) {
    this.model = model;
    this.incumbent = incumbent;
    this.budget = budget;
    this.frontier = new Frontier(
      rootSequence(model),
      bytes ?? (budget.limit > MODEST_WORK ? MOST_BYTES : MODEST_BYTES),
    );
    this.spans = new Spans(model);
    this.shares = new Shares(this.spans, model.count);
  }

  run(until: number): void {
    const { frontier, incumbent, budget } = this;
    const { detours } = this.spans;
    while (!this.isDone && budget.used < until) {
      this.expand(frontier.take());
      this.closed = Math.min(this.closed, incumbent.cutoff);
      this.bound = Math.max(this.bound, Math.min(this.closed, frontier.bound));
      this.isDone = frontier.size === 0;
      budget.spend(detours.takeWork() + 16);
    }
  }

  /** Opens the children of the taken node whose bounds stay below the cutoff. */
  private expand(node: Node): void {
    const { incumbent, frontier, spans, shares, model } = this;
    const { cutoff } = incumbent;
    if (node.bound >= cutoff) return;
    const relaxed = this.relax(node.sequence);
    const error = 2 * (model.count + 1) * model.error;
    if (relaxed.lowerBound - error >= cutoff) return;
    spans.load(node.sequence, relaxed);
    const base = spans.bound - error;
    const enough = cutoff - base;
    const rank = Math.max(node.rank, Math.fround(base));
    let { sequence, bound } = node;
    if (frontier.hasRoom && rank > node.rank * (1 + 1e-5) && enough > 4 * this.measureShortfall()) {
      const bends = spans.keepBends();
      if (frontier.rankOf(bends, (other) => isSameSequence(model, bends, other)) > node.rank) return;
      // The node's bound may rest on a region that has gone.
      if (bends.length < sequence.length) bound = 0;
      sequence = bends;
    }
    shares.weigh(sequence, enough);
    if (shares.total >= enough) return;
    bound = Math.max(bound, base + shares.total);
    let row = branchingRow(spans, shares, enough);
    let region = shares.regions[row];
    if (row < 0 || cutoff - bound < this.measureShortfall() / 2) {
      const tour = incumbent.route(sequence);
      if (!tour) throw new Stop("budget");
      bound = Math.max(bound, tour.lowerBound);
      region = bound < cutoff ? this.mostMissed(sequence, tour, bound) : -1;
      if (region < 0) return;
      row = shares.regions.indexOf(region);
    }
    frontier.branchOn({ sequence, bound, rank });
    const size = sequence.length;
    for (let span = 0; span < spans.count; span++) {
      const least = row < 0 ? bound : Math.max(bound, base + shares.total + shares.room(row, span));
      if (least >= cutoff) continue;
      for (let place = spans.places[span]; place < spans.places[span + 1]; place++) {
        if (place !== 1 || !isMirrored(model, size))
          frontier.addChild(region, place > size ? place - size : place, least);
      }
    }
  }

  /** Offers the real tour of a node if it misses next to nothing. Gives −1 if the node is then done with. */
  private mostMissed(sequence: readonly number[], tour: Tour, bound: number): number {
    const { incumbent, model } = this;
    const { worst, detour, order } = missesOf(model, sequence, tour, this.budget);
    if (detour <= (incumbent.cutoff - bound) / model.count) incumbent.offer(order());
    if (bound >= incumbent.cutoff) return -1;
    // More regions cannot mend a bound that failed for a tour of them all.
    if (worst >= 0 && (detour > 0 || tour.status === "solved")) return worst;
    this.closed = Math.min(this.closed, bound);
    this.reason ??= tour.reason;
    return -1;
  }

  private relax(sequence: readonly number[]): Proof {
    const { model, budget } = this;
    const { dimension, start, end, isLoop } = model;
    const chain = {
      dimension,
      start,
      end,
      loop: isLoop,
      shapes: sequence.map((region) => model.hull(region)),
    };
    const work = new Work(Math.max(1, budget.left));
    const proof = run(conic, chain, { epsilon: this.incumbent.precision, work }) as Proof;
    budget.spend(work.used + 100 + 10 * sequence.length);
    return proof;
  }

  private measureShortfall(): number {
    const { order, length } = this.incumbent;
    if (!this.model.isExact && order !== this.shortfallOf) {
      this.shortfall = length - this.relax(order).lowerBound;
      this.shortfallOf = order;
    }
    return this.shortfall;
  }
}
