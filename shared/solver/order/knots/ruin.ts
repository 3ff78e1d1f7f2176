/** The ways to spoil a tour near one region, for the repair to put right. */
import type { Random } from "../random.ts";
import { type KnotTour, NONE } from "./knot-tour.ts";
import { P } from "./repair.ts";

/** Legs further apart along the tour than this are not exchanged, so that a step's cost does not grow with it. */
const LONGEST_WALK = 1000;

export class Ruin {
  private readonly tour: KnotTour;
  private readonly near: Int32Array;
  private readonly width: number;
  private readonly random: Random;
  /** The ports of the ring that an exchange has cut off, one for each leg, and a mark on its knots. */
  private readonly ring = new Int32Array(LONGEST_WALK + 1);
  private readonly ringAt: Float64Array;

  constructor(tour: KnotTour, near: Int32Array, random: Random) {
    this.tour = tour;
    this.near = near;
    this.width = near.length / tour.count;
    this.random = random;
    this.ringAt = new Float64Array(tour.count + 2);
  }

  /** Takes out a few short strings of knots. */
  removeStrings(seed: number): void {
    const { tour, random } = this;
    let region = seed;
    for (let strings = 1 + random.below(P.STR); strings > 0; strings--) {
      this.removeString(this.anyPort(region), 1 + random.below(P.LEN));
      for (let tries = 0; tries < 6; tries++) {
        region = this.beside(tries % 3 === 0 ? seed : region);
        if (tour.changedAt[tour.portNear(region)] <= tour.keptAt) break;
      }
    }
  }

  /**
   * Exchanges two legs that pass near each other. If that cuts off a ring, the cheapest second exchange joins it
   * on elsewhere. False if no tour came of it.
   */
  reconnect(seed: number, limit: number): boolean {
    const { tour, random } = this;
    const { link } = tour;
    const first = this.anyPort(seed);
    let second = NONE;
    for (let tries = 0, region = seed; second === NONE; tries++) {
      if (tries === 8) return false;
      region = this.beside(tries % 2 === 0 ? seed : region);
      const port = random.below(30) === 0 ? 2 * tour.count + 1 + random.below(2) : this.anyPort(region);
      const knot = port >> 1;
      const far = link[port] >> 1;
      const isApart =
        knot !== first >> 1 && knot !== link[first] >> 1 && far !== first >> 1 && far !== link[first] >> 1;
      if (tour.isLeg(port) && isApart) second = port;
    }
    if (!tour.isLeg(first)) return false;
    const firstFar = link[first];
    const secondFar = link[second];
    // Walk away from both ends of the first leg. The end of the second that is met shares a stretch with that end.
    let ahead = first;
    let behind = firstFar;
    let steps = 0;
    for (; ahead !== second && ahead !== secondFar && behind !== second && behind !== secondFar; steps++) {
      if (steps === LONGEST_WALK) break;
      ahead = steps === 0 ? ahead ^ 1 : link[ahead] ^ 1;
      behind = steps === 0 ? behind ^ 1 : link[behind] ^ 1;
    }
    tour.detours.work += 5 + steps / 4;
    if (steps === LONGEST_WALK) return false;
    tour.exchange(first, second);
    if (ahead === second && !this.rejoin(first, firstFar)) return false;
    if (ahead !== second && behind === secondFar && !this.rejoin(firstFar, first)) return false;
    if (tour.length > limit) return false;
    this.fray();
    return true;
  }

  fray(): void {
    const { tour, random } = this;
    for (let k = 0, count = tour.changedCount; k < count; k++) {
      if (random.next() < P.FAR) this.removeString(tour.changed[k], 1 + random.below(2));
    }
  }

  /** Joins the ring that holds the leg of `port` to the rest, by any exchange but that with the leg of `outside`. */
  private rejoin(port: number, outside: number): boolean {
    const { tour, ring, ringAt, near, width, random } = this;
    const { link, detours, clock } = tour;
    let size = 0;
    for (let at = port; size === 0 || at !== port; at = link[at] ^ 1) {
      ringAt[at >> 1] = clock;
      ring[size++] = at;
    }
    let least = Infinity;
    let bestInner = NONE;
    let bestOuter = NONE;
    for (let tries = Math.min(size, 12), k = random.below(size); tries > 0; tries--, k = (k + 1) % size) {
      const knot = ring[k] >> 1;
      if (knot >= tour.count) continue;
      for (let n = 2 * knot * width; n < 2 * (knot + 1) * width; n++) {
        const other = near[n >> 1];
        const outer = tour.isKnot(other)
          ? 2 * other + (n & 1)
          : n & 1
            ? link[tour.holder[other]]
            : tour.holder[other];
        if (ringAt[outer >> 1] === clock || !tour.isLeg(outer)) continue;
        const base = detours.length(knot, outer >> 1) - tour.legLength(outer);
        detours.work += 4;
        for (let inner = 2 * knot; inner <= 2 * knot + 1; inner++) {
          if ((inner === port || link[inner] === port) && (outer === outside || link[outer] === outside))
            continue;
          const cost = base + detours.length(link[inner] >> 1, link[outer] >> 1) - tour.legLength(inner);
          if (cost >= least) continue;
          least = cost;
          bestInner = inner;
          bestOuter = outer;
        }
      }
      detours.work += width / 2;
    }
    detours.work += size / 4;
    if (bestInner !== NONE) tour.exchange(bestInner, bestOuter);
    return bestInner !== NONE;
  }

  private beside(region: number): number {
    return this.near[region * this.width + this.random.below(this.width)];
  }

  /** Either port of a knot, or of the leg that holds a region. */
  private anyPort(region: number): number {
    const { tour } = this;
    const port = tour.portNear(region);
    if (this.random.below(2) === 0) return port;
    return tour.isKnot(region) ? port ^ 1 : tour.link[port];
  }

  /** Removes the knot of a port, and then knots on either side of the gap. */
  private removeString(port: number, length: number): void {
    const { tour } = this;
    for (let knot = port >> 1; length > 0 && tour.knots > 1; length--) {
      if (knot >= tour.count || !tour.isKnot(knot)) return;
      const next = tour.link[2 * knot + this.random.below(2)] >> 1;
      tour.remove(knot);
      tour.detours.work += 4;
      knot = next;
    }
  }
}
