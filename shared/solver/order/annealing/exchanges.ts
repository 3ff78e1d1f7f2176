/**
 * Proposes a new way to link the turn points, by a chain of exchanges in the manner of Lin and Kernighan. One end of
 * a cut leg stays. The other is linked to a nearby turn point, whose leg is cut in turn. An exchange may cut off a
 * ring, if the next joins it on again.
 *
 * The points were fitted to the old legs, and so are unfair to new ones. Lengths are therefore taken between places
 * that lie some way towards the regions' centres. It is the repair that finds the true cost.
 */
import type { Random } from "../random.ts";
import { NONE, type TurnTour } from "./turn-tour.ts";

const LONGEST_CHAIN = 7;
/** Legs further apart along the tour than this are not exchanged, so that a step's cost does not grow with it. */
const LONGEST_WALK = 1000;

export class Exchanges {
  private readonly tour: TurnTour;
  private readonly random: Random;
  /** For each exchange: the port that was set free, the one that it was linked to, and that one's old partner. */
  private readonly chain = new Int32Array(3 * LONGEST_CHAIN);
  /** Marks on the ports that this chain has linked, and on the turn points of one of its two rings. */
  private readonly linkedAt: Float64Array;
  private readonly ringAt: Float64Array;
  private stamp = 0;
  private chainStamp = 0;
  /** 0 while there is one ring. */
  private ringStamp = 0;
  /** Whether the marked ring is the one that was cut off from the end that stays. */
  private isCutOff = false;
  private towardsCenters = 0.5;

  constructor(tour: TurnTour, random: Random) {
    this.tour = tour;
    this.random = random;
    this.linkedAt = new Float64Array(tour.link.length);
    this.ringAt = new Float64Array(tour.count + 2);
  }

  /** Makes the best chain from a port, if it seems to cost less than `allowance`. `noise` varies the choices. */
  propose(fixed: number, allowance: number, noise: number): void {
    const { tour, chain } = this;
    const { link } = tour;
    if (!tour.isLeg(fixed)) return;
    this.towardsCenters = this.random.next();
    this.chainStamp = ++this.stamp;
    this.ringStamp = 0;
    /** What may yet be spent on new legs. */
    let credit = allowance + this.length(fixed, link[fixed]);
    let best = 0;
    let bestDepth = 0;
    let depth = 0;
    while (depth < LONGEST_CHAIN) {
      const free = link[fixed];
      const next = this.choose(fixed, credit, depth === 0 ? 4 * noise : noise);
      if (next === NONE || !this.markRings(fixed, next)) break;
      const far = link[next];
      credit += this.length(next, far) - this.length(free, next);
      this.relink(free, next, fixed, far);
      this.linkedAt[free] = this.linkedAt[next] = this.chainStamp;
      chain[3 * depth] = free;
      chain[3 * depth + 1] = next;
      chain[3 * depth + 2] = far;
      depth++;
      const left = credit - this.length(far, fixed);
      if (this.ringStamp > 0 || left <= best) continue;
      best = left;
      bestDepth = depth;
    }
    while (depth-- > 0) this.relink(fixed, chain[3 * depth], chain[3 * depth + 1], chain[3 * depth + 2]);
    for (let k = 0; k < bestDepth; k++) tour.exchange(chain[3 * k], chain[3 * k + 1]);
  }

  /** The port to link the free end to: near it, and with a long leg to cut. */
  private choose(fixed: number, credit: number, noise: number): number {
    const { tour, ringAt, ringStamp, isCutOff } = this;
    const { link, near, width } = tour;
    const free = link[fixed];
    const turn = free >> 1;
    if (turn >= tour.count) return NONE;
    const behind = link[free ^ 1] >> 1;
    let best = NONE;
    let most = -Infinity;
    let tried = 0;
    for (let n = turn * width; n < (turn + 1) * width; n++) {
      const port = tour.portNear(near[n]);
      for (let side = 0; side < 2; side++) {
        const next = side === 0 ? port : port >> 1 === near[n] ? port ^ 1 : link[port];
        const other = next >> 1;
        if (other === turn || other === behind || next === fixed || link[next] >> 1 === fixed >> 1) continue;
        if (this.linkedAt[next] === this.chainStamp || !tour.isLeg(next)) continue;
        if (ringStamp > 0 && (ringAt[other] === ringStamp) !== isCutOff) continue;
        const added = this.length(free, next);
        tried++;
        if (added > credit) continue;
        const score = this.length(next, link[next]) - added + noise * this.random.next();
        if (score <= most) continue;
        most = score;
        best = next;
      }
    }
    tour.detours.work += width + tried * tour.detours.unit;
    return best;
  }

  /** Finds whether linking the free end to `next` cuts off a ring. False if that takes too long a walk. */
  private markRings(fixed: number, next: number): boolean {
    if (this.ringStamp > 0) {
      this.ringStamp = 0;
      return true;
    }
    const { link, detours } = this.tour;
    const far = link[next];
    let ahead = link[fixed] ^ 1;
    let behind = fixed ^ 1;
    let steps = 0;
    for (
      ;
      ahead !== next && ahead !== far && behind !== next && behind !== far && steps < LONGEST_WALK;
      steps++
    ) {
      ahead = link[ahead] ^ 1;
      behind = link[behind] ^ 1;
    }
    detours.work += steps / 6;
    if (ahead !== next && behind !== far) return steps < LONGEST_WALK;
    this.ringStamp = ++this.stamp;
    this.isCutOff = ahead === next;
    for (let at = (this.isCutOff ? link[fixed] : fixed) ^ 1; steps >= 0; steps--, at = link[at] ^ 1) {
      this.ringAt[at >> 1] = this.ringStamp;
    }
    return true;
  }

  /** Links a to b and c to d, without the tour's knowing. */
  private relink(a: number, b: number, c: number, d: number): void {
    const { link } = this.tour;
    link[a] = b;
    link[b] = a;
    link[c] = d;
    link[d] = c;
  }

  private length(from: number, to: number): number {
    const { detours } = this.tour;
    if (detours.isFree(from >> 1) || detours.isFree(to >> 1)) return 0;
    const { points, centers, dimension: d } = detours;
    let squared = 0;
    for (let a = (from >> 1) * d, b = (to >> 1) * d, last = a + d; a < last; a++, b++) {
      const leg = points[a] - points[b];
      const step = leg + this.towardsCenters * (centers[a] - centers[b] - leg);
      squared += step * step;
    }
    return Math.sqrt(squared);
  }
}
