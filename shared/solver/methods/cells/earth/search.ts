/**
 * Bounds every route through a list of zones, by dynamic programming over cells of their outlines. A sweep back
 * bounds the length ahead of each cell, and a sweep forth the length behind it. A cell where the two add up to
 * a length that is good enough is ruled out, and the others are split.
 */

import { chord, SITE_ERROR } from "../../../spaces/earth/surface.ts";
import type { Zone } from "../../../spaces/earth/zones.ts";
import { type Bound, FAR, Quadratic } from "./bound.ts";
import type { Budget } from "./budget.ts";
import { astrideOf, Candidate, type Layer, onwardOf } from "./candidate.ts";
import type { LegBound } from "./leg-bound.ts";

export const PAIR_WORK = 4;

/** A constant lower bound for all cells of a layer. It is `exact` if the bounds it came from were all one constant. */
interface Level {
  readonly value: number;
  readonly exact: boolean;
}

/**
 * Between circles about one centre every direction may tie, which affine bounds show only with countless cells.
 * The triangle inequality shows it at once: no leg is shorter than the difference of the radii.
 */
function levelAcrossRings(zone: Zone, far: Layer | undefined, side: "ahead" | "behind"): Level | undefined {
  if (!far?.zone.round || !zone.round) return undefined;
  const apart = chord(zone.middle, far.zone.middle);
  if (apart > 1) return undefined;
  let least = FAR;
  let most = -FAR;
  for (const { [side]: bound } of far.candidates) {
    least = Math.min(least, bound.least);
    most = Math.max(most, bound.first, bound.last);
  }
  const gap = Math.abs(zone.extent - far.zone.extent) - apart - SITE_ERROR;
  return { value: least + gap, exact: most - least + apart < SITE_ERROR };
}

function liftTo(bound: Bound, level: Level | undefined): void {
  if (!level || 3 * level.value <= bound.first + bound.middle + bound.last) return;
  if (level.exact) bound.level(level.value);
  else bound.set(level.value);
}

export class Search {
  readonly layers: readonly Layer[];
  readonly legs: LegBound;
  readonly budget: Budget;
  /** Whether cells that are ruled out stay. Then `ahead` holds whatever comes before, and serves the next search. */
  lasting: boolean;
  /** Added at the first point and taken off at the last. On a loop those are one point, so it changes nothing. */
  readonly toll: Quadratic = new Quadratic().set(0);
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

  private lookAhead({ onward, ahead }: Candidate, at: number): void {
    ahead.level(FAR);
    let { firstVia, lastVia } = ahead;
    for (const step of onward) {
      const layer = this.layers[at + step];
      if (!layer) ahead.allow(this.toll, -1);
      else {
        this.budget.pay(4 + PAIR_WORK * layer.candidates.length);
        for (const next of layer.candidates) this.legs.carry(ahead, next.ahead);
      }
      if (step === onward[0]) ({ firstVia, lastVia } = ahead);
    }
    // The legs to measure its loss by are those that skip no zone the cell may be outside of.
    ahead.firstVia = firstVia;
    ahead.lastVia = lastVia;
  }

  /** Works out `ahead` for the live cells, or for all. Returns the bound on routes through the cells it has. */
  sweepBack(all = false): number {
    const { layers, toll } = this;
    let bound = FAR;
    for (let i = layers.length - 1; i >= 0; i--) {
      const { zone, candidates } = layers[i];
      let level: Level | undefined;
      let levelStep = 0;
      for (const candidate of candidates) {
        const { onward, ahead } = candidate;
        if (candidate.live || all) {
          this.lookAhead(candidate, i);
          if (onward[0] !== levelStep) level = levelAcrossRings(zone, layers[i + onward[0]], "ahead");
          levelStep = onward[0];
          if (onward.length === 1) liftTo(ahead, level);
        }
        if (candidate.opening) bound = Math.min(bound, ahead.leastWith(toll));
      }
    }
    this.raiseBound(bound);
    return bound;
  }

  /** Works out `behind`, and leaves live the cells that a route shorter than `enough` may pass. */
  sweepForth(enough: number): void {
    const { layers, legs, toll, budget } = this;
    for (const { candidates } of layers) {
      for (const { behind } of candidates) behind.level(FAR);
    }
    let ended = FAR;
    let ruledOut = FAR;
    for (let i = 0; i < layers.length; i++) {
      const { zone, candidates } = layers[i];
      const level = layers[i - 1]?.zone.contains
        ? undefined
        : levelAcrossRings(zone, layers[i - 1], "behind");
      for (const candidate of candidates) {
        const { onward, behind } = candidate;
        liftTo(behind, level);
        if (candidate.opening?.length === 0) behind.level(FAR);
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
          for (const next of later) legs.carry(next.behind, behind);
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
   * Splits the live cells of one layer that `isCoarse` picks. It is told how much worse
   * each is than the layer's best.
   */
  split(at: number, isCoarse: (candidate: Candidate, excess: number) => boolean): void {
    const { budget, layers } = this;
    const before = layers[at].candidates;
    const best = before.reduce((least, { through }) => Math.min(least, through), FAR);
    const after: Candidate[] = [];
    budget.pay(20 * before.length);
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
  }
}
