/**
 * Improves a convex tour where it is poor. Length less bound is a sum with a term for each region, so it shows
 * where the tour is wrong. The stretch around that place is solved again between two points that stay put,
 * and only its terms are added up again. The bound is still that of the whole chain.
 */

import { copyPoint, distanceAt } from "../../math/vector.ts";
import { type Chain, closes, legInto, legOutOf, type Proof, type Settings } from "../../problem/chain.ts";
import { PartialBound } from "../../proof/bound.ts";
import type { ConvexShape } from "../../regions/shape.ts";

export type ConvexSolver = (chain: Chain<ConvexShape>, settings: Settings) => Proof;

/** So many regions are added up together. */
const BLOCK = 8;

export class Reoptimiser {
  /** Replace it, or change a shape, only if you then `touch` the place. */
  chain: Chain<ConvexShape>;
  readonly points: Float64Array;
  readonly directions: Float64Array;
  private readonly blocks: PartialBound[] = [];
  private readonly touched: number[] = [];

  /** Works in place on the arrays. */
  constructor(chain: Chain<ConvexShape>, points: Float64Array, directions: Float64Array) {
    this.chain = chain;
    this.points = points;
    this.directions = directions;
    for (let first = 0; first < chain.shapes.length; first += BLOCK) {
      this.blocks.push(new PartialBound());
      this.recount(first / BLOCK);
    }
  }

  private recount(block: number): void {
    const end = Math.min(this.chain.shapes.length, (block + 1) * BLOCK);
    this.blocks[block].count(this.chain, this.points, this.directions, block * BLOCK, end);
  }

  /** Indices go round a loop. */
  private wrap(i: number): number {
    const count = this.chain.shapes.length;
    return i < 0 ? i + count : i >= count ? i - count : i;
  }

  private exists(i: number): boolean {
    return this.chain.loop || (i >= 0 && i < this.chain.shapes.length);
  }

  private recountBetween(first: number, last: number): void {
    for (let i = first, counted = -1; i <= last; i++) {
      const block = Math.floor(this.wrap(i) / BLOCK);
      if (block === counted || !this.exists(i)) continue;
      this.recount(block);
      counted = block;
    }
  }

  /** Region i, or the end beside it, has changed. Its point goes back into it, and will be solved for again. */
  touch(i: number): void {
    const d = this.chain.dimension;
    const point = this.points.subarray(i * d, (i + 1) * d);
    this.chain.shapes[i].closest(point, point);
    this.recountBetween(i, i + 1);
    if (this.touched.length <= this.blocks.length && !this.touched.includes(i)) this.touched.push(i);
  }

  /**
   * The first region from i on, in steps of `side`, whose point can stay put: the tour bends there, so a small
   * turn of the leg beside it costs only its square. The further it is, the slighter a bend will do.
   */
  private anchorFrom(i: number, side: number, reach: number): number {
    const { chain, points, directions } = this;
    const d = chain.dimension;
    let steps = 1;
    for (; steps <= reach && this.exists(i + steps * side); steps++) {
      const at = this.wrap(i + steps * side);
      const into = legInto(chain, at);
      const out = legOutOf(chain, at);
      if (into < 0 || out < 0) continue;
      const bend = distanceAt(directions, into * d, directions, out * d, d);
      if (bend * steps * steps < 0.2) continue;
      // Where two regions share a point, the leg between them would have to turn as well.
      const inner = distanceAt(points, at * d, points, this.wrap(at - side) * d, d);
      const outer = distanceAt(points, at * d, points, this.wrap(at + side) * d, d);
      if (inner > 1e-3 * outer) break;
    }
    return i + steps * side;
  }

  /** Solves regions `first` to `last` again, and more to reach two anchors. Returns how many, if within `most`. */
  private reoptimise(
    first: number,
    last: number,
    most: number,
    solver: ConvexSolver,
    settings: Settings,
  ): number {
    const { chain, points, directions } = this;
    const { dimension: d, loop } = chain;
    const count = chain.shapes.length;
    if (last - first >= most) return Infinity;
    const before = this.anchorFrom(loop ? first : Math.max(0, first), -1, most / 2);
    const after = this.anchorFrom(loop ? last : Math.min(count - 1, last), 1, most / 2);
    if (after - before - 1 > most) return Infinity;

    const shapes: ConvexShape[] = [];
    for (let i = before + 1; i < after; i++) shapes.push(chain.shapes[this.wrap(i)]);
    const pointAt = (i: number): number[] => {
      const point: number[] = [];
      for (let k = 0; k < d; k++) point.push(points[this.wrap(i) * d + k]);
      return point;
    };
    const start = this.exists(before) ? pointAt(before) : chain.start;
    const end = this.exists(after) ? pointAt(after) : chain.end;
    const stretch = { dimension: d, start, end, loop: false, shapes };
    const solution = solver(stretch, settings);
    if (solution.reason === "budget") return Infinity;

    for (let j = 0; j < shapes.length; j++) {
      const i = this.wrap(before + 1 + j);
      copyPoint(solution.points, j * d, points, i * d, d);
      if (j === 0 && start) copyPoint(solution.directions, 0, directions, legInto(chain, i) * d, d);
      const out = legOutOf(stretch, j);
      if (out >= 0) copyPoint(solution.directions, out * d, directions, legOutOf(chain, i) * d, d);
    }
    this.recountBetween(before, after);
    return shapes.length;
  }

  /** The tour as it stands. It shares the arrays. */
  solution(): Proof {
    const total = new PartialBound();
    for (const block of this.blocks) total.add(block);
    return total.proof(this.chain, this.points, this.directions);
  }

  /** Reoptimises until the bound closes. False once that would take more than half of the regions. */
  close(solver: ConvexSolver, { epsilon, work }: Settings): boolean {
    const { blocks } = this;
    const tighter = { epsilon: epsilon / 2, work };
    let left = this.chain.shapes.length / 2;
    for (const i of this.touched.splice(0)) left -= this.reoptimise(i - 3, i + 3, left, solver, tighter);
    for (let margin = 2; left >= 0; margin *= 2) {
      const { length, lowerBound } = this.solution();
      if (closes(length, lowerBound, epsilon)) return true;
      const worst = blocks.reduce((most, block) => Math.max(most, block.gap), 0);
      const tolerated = Math.min(worst, Math.max(worst / 1000, (4 * epsilon * length) / blocks.length));
      if (!(worst > 0)) return false;
      for (let b = 0; b < blocks.length && left >= 0; b++) {
        if (blocks[b].gap < tolerated) continue;
        left -= this.reoptimise(b * BLOCK - margin, (b + 1) * BLOCK - 1 + margin, left, solver, tighter);
      }
    }
    return false;
  }
}
