/** Makes a tour whole again: each loose region finds a leg that crosses it or becomes a knot, and the knots pull tight. */
import type { Random } from "../random.ts";
import { type KnotTour, NONE } from "./knot-tour.ts";

export const P: Record<string, number> = {
  ROUNDS: 2,
  TIGHT: 0.003,
  PRE: 1,
  BLINK: 0.07,
  SLACK: 0.25,
  LEN: 7,
  T0: 1,
  T1: 0.15,
  Q: 0.15,
  CH: 8,
  LK: 0.75,
  AL: 0.6,
  NZ: 0.6,
  BL: 1.1,
  PS: 0,
  PK: 40,
  PW: 15000,
  NB: 0,
};

export class Repair {
  /** A knot is not moved to gain less. */
  leastGain = 0;
  private readonly tour: KnotTour;
  private readonly random: Random;
  /** The tour's clock when each region was last seen to be crossed, and when each knot was last pulled. */
  private readonly checkedAt: Float64Array;
  /** The legs that a region may join, with the least that each could cost. */
  private readonly legs: Int32Array;
  private readonly floors: Float64Array;
  private legCount = 0;
  private readonly listedAt: Float64Array;
  private listing = 0;

  constructor(tour: KnotTour, random: Random) {
    this.tour = tour;
    this.random = random;
    this.checkedAt = new Float64Array(tour.count);
    this.legs = new Int32Array(tour.link.length);
    this.floors = new Float64Array(tour.link.length);
    this.listedAt = new Float64Array(tour.link.length);
  }

  /** False if it gave up, because the tour would be longer than `limit`. */
  run(limit: number, slack: number): boolean {
    const { tour } = this;
    if (this.random.next() < P.PRE) this.tighten(1);
    for (let round = 0; ; round++) {
      const isLast = round >= P.ROUNDS;
      const inserted = this.cover(
        round === 0 ? limit + P.SLACK * slack * 3 : isLast ? limit : limit + P.SLACK * slack,
      );
      if (inserted < 0) return false;
      if (isLast ? inserted === 0 : !this.tighten(2) && inserted === 0) return tour.length <= limit;
      if (!isLast && tour.length > limit + P.SLACK * slack * 0.2) return false;
    }
  }

  /** Moves each knot of a changed leg to its best point, or drops it if the tour no longer bends there. */
  private tighten(sweeps: number): boolean {
    const { tour, checkedAt } = this;
    const { link, changed, changedAt, detours } = tour;
    const began = tour.clock;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const count = tour.changedCount;
      detours.work += count / 4;
      for (let k = 0; k < count; k++) {
        const knot = changed[k] >> 1;
        if (knot >= tour.count || !tour.isKnot(knot) || checkedAt[knot] >= changedAt[changed[k]]) continue;
        const a = link[2 * knot] >> 1;
        const b = link[2 * knot + 1] >> 1;
        if (tour.knots === 1 && (a === knot || (detours.isFree(a) && detours.isFree(b)))) continue;
        const detour = detours.through(knot, a, b);
        detours.work += 2;
        if (detour === 0 && tour.knots > 1) {
          tour.remove(knot);
          continue;
        }
        const gain = detours.length(a, knot) + detours.length(knot, b) - detours.length(a, b) - detour;
        if (gain > this.leastGain) tour.move(knot, gain);
        checkedAt[knot] = tour.clock;
      }
    }
    return tour.clock > began;
  }

  /** One pass over the loose regions, in a random order. Gives how many became knots, or −1 past `limit`. */
  private cover(limit: number): number {
    const { tour, checkedAt, random } = this;
    const { loose, link, holder, changedAt, detours } = tour;
    let inserted = 0;
    for (let k = 0; k < tour.looseCount; k++) {
      const pick = k + random.below(tour.looseCount - k);
      const region = loose[pick];
      loose[pick] = loose[k];
      loose[k] = region;
      detours.work += 0.5;
      if (tour.isKnot(region)) continue;
      const port = holder[region];
      const isHeld =
        tour.isLeg(port) &&
        (checkedAt[region] >= changedAt[port] || detours.crosses(region, port >> 1, link[port] >> 1));
      if (!isHeld && this.settle(region)) {
        inserted++;
        if (tour.length > limit) return -1;
      }
      checkedAt[region] = tour.clock;
    }
    return inserted;
  }

  /** Tries the changed legs, and those of the region's neighbours. True if it had to become a knot. */
  private settle(region: number): boolean {
    const { tour, legs, floors } = this;
    const { link, detours, near, width } = tour;
    this.legCount = 0;
    this.listing++;
    const own = tour.portNear(region);
    if (this.holds(own, region) || this.holds(own ^ 1, region) || this.holds(link[own] ^ 1, region))
      return false;
    for (let k = Math.min(tour.changedCount, P.CH) - 1; k >= 0; k--)
      if (this.holds(tour.changed[k], region)) return false;
    for (let k = region * width; k < (region + 1) * width; k++) {
      const port = tour.portNear(near[k]);
      if (this.holds(port, region) || (port >> 1 === near[k] && this.holds(port ^ 1, region))) return false;
    }
    if (this.holds(2 * tour.count + 1, region) || this.holds(2 * tour.count + 2, region)) return false;
    detours.work += width / 2;
    let best = NONE;
    let least = Infinity;
    let last = NONE;
    for (;;) {
      let next = NONE;
      let floor = least;
      for (let k = 0; k < this.legCount; k++) {
        if (floors[k] < floor) {
          floor = floors[k];
          next = k;
        }
      }
      if (next === NONE) break;
      floors[next] = Infinity;
      if (best === NONE && this.legCount > 1 && last === NONE && this.random.next() < P.BLINK) {
        last = -2;
        continue;
      }
      last = legs[next];
      const detour = detours.through(region, last >> 1, link[last] >> 1);
      if (detour < least) {
        least = detour;
        best = last;
      }
    }
    if (best !== last) detours.through(region, best >> 1, link[best] >> 1);
    tour.insert(region, best);
    detours.work += 4;
    return true;
  }

  /** Whether the leg crosses the region, which it then holds. If not, it is listed. */
  private holds(port: number, region: number): boolean {
    const { tour, listedAt } = this;
    if (listedAt[port] === this.listing || !tour.isLeg(port)) return false;
    const other = tour.link[port];
    listedAt[port] = listedAt[other] = this.listing;
    const floor = tour.detours.atLeast(region, port >> 1, other >> 1);
    if (floor === 0 && tour.detours.crosses(region, port >> 1, other >> 1)) {
      tour.holder[region] = port;
      return true;
    }
    this.legs[this.legCount] = port;
    this.floors[this.legCount++] = floor;
    return false;
  }
}
