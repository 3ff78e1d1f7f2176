/**
 * Makes a tour whole again: each loose region finds a leg that crosses it or becomes a turn point, and the turn
 * points pull tight.
 */
import type { Random } from "../random.ts";
import { NONE, type TurnTour } from "./turn-tour.ts";

/** How often the turn points are pulled tight. After that, regions are only put in. */
const ROUNDS = 2;
/** What pulling tight may yet win back, in mean legs: before the first time, before a later one, and just after one. */
const FIRST_HOPE = 0.75;
const LATER_HOPE = 0.25;
const LAST_HOPE = 0.05;
/** A turn point is not moved to gain less than this share of the temperature. */
const LEAST_GAIN = 0.003;
/** The chance that a region passes over its most promising leg. */
const BLINK = 0.07;
/** The first ports that a trial changes are those of its new legs, which no neighbour may know of. */
const NEW_PORTS = 8;

export class Repair {
  private leastGain = 0.5;
  private readonly tour: TurnTour;
  private readonly random: Random;
  /** The tour's clock when each region was last seen to be crossed, and when each turn point was last pulled. */
  private readonly checkedAt: Float64Array;
  /** The legs that a region may join, with the least that each could cost. */
  private readonly legs: Int32Array;
  private readonly floors: Float64Array;
  private legCount = 0;
  private readonly listedAt: Float64Array;
  private listing = 0;

  constructor(tour: TurnTour, random: Random) {
    this.tour = tour;
    this.random = random;
    this.checkedAt = new Float64Array(tour.count);
    this.legs = new Int32Array(tour.link.length);
    this.floors = new Float64Array(tour.link.length);
    this.listedAt = new Float64Array(tour.link.length);
  }

  /** False if it gave up, because the tour would be longer than `limit`. `leg` is the length of a mean leg. */
  run(limit: number, leg: number, temperature: number): boolean {
    const { tour } = this;
    this.leastGain = LEAST_GAIN * temperature;
    this.tighten(1);
    for (let round = 0; round < ROUNDS; round++) {
      const inserted = this.cover(limit + (round === 0 ? FIRST_HOPE : LATER_HOPE) * leg);
      if (inserted < 0) return false;
      if (!this.tighten(2) && inserted === 0) return tour.length <= limit;
      if (tour.length > limit + LAST_HOPE * leg) return false;
    }
    let inserted = 1;
    while (inserted > 0) inserted = this.cover(limit);
    return inserted === 0 && tour.length <= limit;
  }

  /** Moves each turn point of a changed leg to its best point, or drops it if the tour no longer bends there. */
  private tighten(sweeps: number): boolean {
    const { tour, checkedAt } = this;
    const { link, changed, changedAt, detours } = tour;
    const began = tour.clock;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const count = tour.changedCount;
      detours.work += count / 4;
      for (let k = 0; k < count; k++) {
        const turn = changed[k] >> 1;
        if (turn >= tour.count || !tour.isTurn(turn) || checkedAt[turn] >= changedAt[changed[k]]) continue;
        const a = link[2 * turn] >> 1;
        const b = link[2 * turn + 1] >> 1;
        if (tour.turnCount === 1 && (a === turn || (detours.isFree(a) && detours.isFree(b)))) continue;
        const detour = detours.through(turn, a, b);
        detours.work += 2;
        if (detour === 0 && tour.turnCount > 1) {
          tour.remove(turn);
          continue;
        }
        const gain = detours.length(a, turn) + detours.length(turn, b) - detours.length(a, b) - detour;
        if (gain > this.leastGain) tour.move(turn, gain);
        checkedAt[turn] = tour.clock;
      }
    }
    return tour.clock > began;
  }

  /** One pass over the loose regions, in a random order. Gives how many became turn points, or −1 past `limit`. */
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
      if (tour.isTurn(region)) continue;
      const port = holder[region];
      const isHeld =
        tour.isLeg(port) &&
        (checkedAt[region] >= changedAt[port] || detours.crosses(region, port >> 1, link[port] >> 1));
      if (!isHeld && !this.findHolder(region)) {
        this.insert(region);
        inserted++;
        if (tour.length > limit) return -1;
      }
      checkedAt[region] = tour.clock;
    }
    return inserted;
  }

  /** Looks for a leg that crosses the region: beside its old one, among the new ones, and at its neighbours. */
  private findHolder(region: number): boolean {
    const { tour } = this;
    const { link, near, width } = tour;
    this.legCount = 0;
    this.listing++;
    const own = tour.portNear(region);
    if (this.holds(own, region) || this.holds(own ^ 1, region) || this.holds(link[own] ^ 1, region))
      return true;
    tour.detours.work += width / 2;
    for (let k = Math.min(tour.changedCount, NEW_PORTS) - 1; k >= 0; k--) {
      if (this.holds(tour.changed[k], region)) return true;
    }
    for (let k = region * width; k < (region + 1) * width; k++) {
      const port = tour.portNear(near[k]);
      if (this.holds(port, region) || (port >> 1 === near[k] && this.holds(port ^ 1, region))) return true;
    }
    return this.holds(2 * tour.count + 1, region) || this.holds(2 * tour.count + 2, region);
  }

  /** Makes the region a turn point of the listed leg where its detour is least. */
  private insert(region: number): void {
    const { tour, legs, floors } = this;
    const { link, detours } = tour;
    let best = NONE;
    let least = Infinity;
    let last = NONE;
    if (this.legCount > 1 && this.random.next() < BLINK) floors[this.mostPromising(least)] = Infinity;
    for (let k = this.mostPromising(least); k !== NONE; k = this.mostPromising(least)) {
      floors[k] = Infinity;
      last = legs[k];
      const detour = detours.through(region, last >> 1, link[last] >> 1);
      if (detour >= least) continue;
      least = detour;
      best = last;
    }
    if (best !== last) detours.through(region, best >> 1, link[best] >> 1);
    tour.insert(region, best);
    detours.work += 4;
  }

  /** The place in the list with the least floor, if that is below `toBeat`. */
  private mostPromising(toBeat: number): number {
    const { floors } = this;
    let best = NONE;
    let least = toBeat;
    for (let k = 0; k < this.legCount; k++) {
      if (floors[k] >= least) continue;
      least = floors[k];
      best = k;
    }
    return best;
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
