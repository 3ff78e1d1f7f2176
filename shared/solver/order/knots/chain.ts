import type { Random } from "../random.ts";
import { type KnotTour, NONE } from "./knot-tour.ts";
import { P } from "./repair.ts";

const LONGEST_WALK = 1000;
const DEEPEST = 12;

export class Exchanges {
  private readonly tour: KnotTour;
  private readonly near: Int32Array;
  private readonly width: number;
  private readonly random: Random;
  private readonly chain = new Int32Array(3 * DEEPEST);
  private readonly usedAt: Float64Array;
  private readonly ringAt: Float64Array;
  private stamp = 0;
  private blend = 0.5;

  constructor(tour: KnotTour, near: Int32Array, random: Random) {
    this.tour = tour;
    this.near = near;
    this.width = near.length / tour.count;
    this.random = random;
    this.usedAt = new Float64Array(tour.link.length);
    this.ringAt = new Float64Array(tour.count + 2);
  }

  private cost(p: number, q: number): number {
    const a = p >> 1, b = q >> 1;
    const { detours } = this.tour;
    if (detours.isFree(a) || detours.isFree(b)) return 0;
    const { points, dimension: d } = detours;
    const { centers } = detours.model;
    let s = 0;
    for (let k = 0; k < d; k++) {
      const x = points[a * d + k] - points[b * d + k];
      const y = x + this.blend * (centers[a * d + k] - centers[b * d + k] - x);
      s += y * y;
    }
    return Math.sqrt(s);
  }

  run(seed: number, allowance: number, noise: number): boolean {
    const { tour, random, near, width, chain, usedAt, ringAt } = this;
    const { link } = tour;
    let t1 = tour.portNear(seed);
    if (random.below(2) === 0) t1 = t1 >> 1 === seed ? t1 ^ 1 : link[t1];
    if (random.below(2) === 0) t1 = link[t1];
    if (!tour.isLeg(t1)) return false;
    this.blend = (P.BL ?? 0.5) * random.next();
    const began = ++this.stamp;
    let open = this.cost(t1, link[t1]);
    let best = -allowance;
    let bestDepth = 0;
    let depth = 0;
    let ring = 0;
    let isMarked = true;
    for (; depth < (P.DEEP ?? 6); ) {
      const t2 = link[t1];
      const knot = t2 >> 1;
      if (knot >= tour.count) break;
      let t3 = NONE;
      let most = -Infinity;
      for (let n = knot * width; n < (knot + 1) * width; n++) {
        const port = tour.portNear(near[n]);
        for (let side = 0; side < 2; side++) {
          const next = side === 0 ? port : port >> 1 === near[n] ? port ^ 1 : link[port];
          if (next >> 1 === knot || next === t1 || next >> 1 === link[t2 ^ 1] >> 1 || usedAt[next] === began || !tour.isLeg(next)) continue;
          if (link[next] >> 1 === t1 >> 1 || (depth === 0 && next >> 1 === t1 >> 1)) continue;
          if (ring > 0 && (ringAt[next >> 1] === ring) !== isMarked) continue;
          const added = this.cost(t2, next);
          if (added > open + allowance) continue;
          const score = this.cost(next, link[next]) - added + noise * random.next() * (depth === 0 ? 4 : 1);
          if (score > most) {
            most = score;
            t3 = next;
          }
        }
      }
      tour.detours.work += 2 * width;
      if (t3 === NONE) break;
      const t4 = link[t3];
      if (ring > 0) ring = 0;
      else {
        let ahead = t2 ^ 1;
        let behind = t1 ^ 1;
        let steps = 0;
        ring = ++this.stamp;
        for (; ahead !== t3 && ahead !== t4 && behind !== t3 && behind !== t4 && steps < LONGEST_WALK; steps++) {
          ahead = link[ahead] ^ 1;
          behind = link[behind] ^ 1;
        }
        tour.detours.work += steps / 6;
        if (steps === LONGEST_WALK) break;
        if (ahead === t3 || behind === t4) {
          isMarked = ahead === t3;
          for (let at = (isMarked ? t2 : t1) ^ 1; steps >= 0; steps--, at = link[at] ^ 1) ringAt[at >> 1] = ring;
        } else ring = 0;
      }
      open += this.cost(t3, t4) - this.cost(t2, t3);
      link[t2] = t3;
      link[t3] = t2;
      link[t1] = t4;
      link[t4] = t1;
      usedAt[t2] = usedAt[t3] = began;
      chain[3 * depth] = t2;
      chain[3 * depth + 1] = t3;
      chain[3 * depth++ + 2] = t4;
      const gain = open - this.cost(t4, t1) + (P.DB ?? 0) * noise * depth;
      if (ring === 0 && gain > best) {
        best = gain;
        bestDepth = depth;
      }
    }
    while (depth-- > 0) {
      link[t1] = chain[3 * depth];
      link[chain[3 * depth]] = t1;
      link[chain[3 * depth + 1]] = chain[3 * depth + 2];
      link[chain[3 * depth + 2]] = chain[3 * depth + 1];
    }
    for (let k = 0; k < bestDepth; k++) tour.exchange(chain[3 * k], chain[3 * k + 1]);
    return bestDepth > 0;
  }
}
