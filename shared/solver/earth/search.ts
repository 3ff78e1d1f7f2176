/**
 * Bounds every route through a list of zones, by dynamic programming over cells of their outlines. A sweep back
 * bounds the length ahead of each cell, and a sweep forth the length behind it. A cell where the two add up to
 * a length that is good enough is ruled out, and the others are split.
 */
import type { Budget } from "./budget.ts";
import { astrideOf, Candidate, type Layer, onwardOf } from "./candidate.ts";
import { Bound, FAR, type LegBound } from "./leg-bound.ts";
import { chord, SITE_ERROR } from "./surface.ts";
import type { Zone } from "./zones.ts";

export const PAIR_WORK = 3;

/**
 * Between circles about one centre every direction may tie, which affine bounds show only with countless cells.
 * The triangle inequality shows it at once: no leg is shorter than the difference of the radii.
 */
function levelAcrossRings(ahead: Bound, zone: Zone, next: Layer): void {
  const apart = chord(zone.middle, next.zone.middle);
  if (apart > 1 || !zone.round || !next.zone.round) return;
  const gap = Math.abs(zone.extent - next.zone.extent) - apart - SITE_ERROR;
  const level = gap + next.candidates.reduce((least, other) => Math.min(least, other.ahead.least), FAR);
  if (3 * level > ahead.first + ahead.middle + ahead.last) ahead.set(level);
}

export class Search {
  readonly layers: readonly Layer[];
  readonly legs: LegBound;
  readonly budget: Budget;
  /** Whether cells that are ruled out stay. Then `ahead` holds whatever comes before, and serves the next search. */
  private readonly lasting: boolean;
  /** Added at the first point and taken off at the last. On a loop those are one point, so it changes nothing. */
  readonly toll: Bound = new Bound().set(0);
  /** No route through a cell that was let go is shorter. */
  floor = FAR;
  /** No route is shorter. */
  bound = 0;

  constructor(layers: readonly Layer[], legs: LegBound, budget: Budget, lasting = false) {
    this.layers = layers;
    this.legs = legs;
    this.budget = budget;
    this.lasting = lasting;
  }

  private raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, Math.min(this.floor, bound));
  }

  /** Gives back the memory of its cells. */
  release(): void {
    for (const { candidates } of this.layers) this.budget.hold(-candidates.length);
  }

  /** Works out `ahead` for the live cells, or for all. Returns the bound on routes through the cells it has. */
  sweepBack(all = false): number {
    const { layers, legs, toll } = this;
    let bound = FAR;
    for (let i = layers.length - 1; i >= 0; i--) {
      for (const { cell, onward, opening, ahead, live } of layers[i].candidates) {
        if (live || all) {
          ahead.clear();
          for (const step of onward) {
            const layer = layers[i + step];
            if (!layer) ahead.allow(toll, -1);
            else {
              this.budget.pay(4 + PAIR_WORK * layer.candidates.length);
              for (const next of layer.candidates) legs.carry(cell, ahead, next.cell, next.ahead);
              if (onward.length === 1) levelAcrossRings(ahead, layers[i].zone, layer);
            }
            // The leg to remember is one that skips no zone the cell may be outside of.
            ahead.best = -FAR;
          }
        }
        if (opening) bound = Math.min(bound, ahead.leastWith(toll));
      }
    }
    this.raiseBound(bound);
    return bound;
  }

  /** Works out `behind`, and leaves live the cells that a route shorter than `enough` may pass. */
  sweepForth(enough: number): void {
    const { layers, legs, toll, budget } = this;
    for (const { candidates } of layers) {
      for (const { behind } of candidates) behind.clear();
    }
    let ended = FAR;
    let ruledOut = FAR;
    for (let i = 0; i < layers.length; i++) {
      const { candidates } = layers[i];
      for (const candidate of candidates) {
        const { cell, onward, behind } = candidate;
        if (candidate.opening) behind.allow(toll, 1);
        candidate.through = behind.leastWith(candidate.ahead);
        candidate.live = candidate.through < enough;
        if (!candidate.live) {
          ruledOut = Math.min(ruledOut, candidate.through);
          continue;
        }
        for (const step of onward) {
          if (i + step === layers.length) {
            ended = Math.min(ended, candidate.through);
            break;
          }
          const later = layers[i + step].candidates;
          budget.pay(4 + PAIR_WORK * later.length);
          for (const next of later) legs.carry(next.cell, next.behind, cell, behind);
        }
      }
      if (this.lasting) continue;
      layers[i].candidates = candidates.filter((candidate) => candidate.live);
      budget.hold(layers[i].candidates.length - candidates.length);
    }
    if (!this.lasting) this.floor = Math.min(this.floor, ruledOut);
    this.raiseBound(Math.min(ended, ruledOut));
  }

  /**
   * Splits the live cells of one layer that `isCoarse` picks, and returns how many. It is told how much worse
   * each is than the layer's best.
   */
  split(at: number, isCoarse: (candidate: Candidate, excess: number) => boolean): number {
    const { budget, layers } = this;
    const before = layers[at].candidates;
    const best = before.reduce((least, { through }) => Math.min(least, through), FAR);
    const after: Candidate[] = [];
    for (const candidate of before) {
      if (!candidate.live || !isCoarse(candidate, candidate.through - best)) {
        after.push(candidate);
        continue;
      }
      budget.hold(1);
      for (const cell of budget.split(candidate.cell)) {
        const onward = onwardOf(cell, layers, at, budget, candidate.onward);
        after.push(new Candidate(cell, onward, astrideOf(cell, candidate.opening, budget)));
      }
    }
    layers[at].candidates = after;
    return after.length - before.length;
  }
}
