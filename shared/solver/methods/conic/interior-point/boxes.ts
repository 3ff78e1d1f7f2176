/**
 * Boxes, an axis at a time. Along one the point is origin + u with −h ≤ u ≤ h, and it takes Newton steps on
 *
 *     bend = λ₊ − λ₋        σ± = h ∓ u        λ±·σ± = μ
 *
 * so the compliance is 1/(λ₊/σ₊ + λ₋/σ₋).
 */
import type { BoxForm } from "../../../regions/shape.ts";
import type { Numbers } from "./arena.ts";
import type { AtNode, Nodes, RegionBlock } from "./nodes.ts";
import { Pairs } from "./pairs.ts";

/** The share of μ that each pair gets. */
const SHARE = 0.3;

export class Boxes implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  /** Two for each side: the upper bound, then the lower. σ leads, and λ follows. */
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<BoxForm>[];
  /** For each side that has a length: its coordinate among those of all nodes, its place on the diagonal, and h. */
  private readonly sides: { at: number; diagonal: number; half: number }[] = [];

  constructor(nodes: Nodes, regions: readonly AtNode<BoxForm>[]) {
    for (const { at: first, form } of regions) {
      for (let k = 0, at = first; k < nodes.dimension; k++, at++) {
        const half = (form.max[k] - form.min[k]) / 2;
        nodes.origin[at] = form.min[k] + half;
        nodes.extent[first] += half * half;
        if (half > 0) this.sides.push({ at, diagonal: at * nodes.width + k, half });
      }
    }
    this.nodes = nodes;
    this.regions = regions;
    this.cost = 2 * this.sides.length;
    this.degree = 2 * this.sides.length * SHARE;
    this.pairs = new Pairs(2 * this.sides.length);
  }

  centre(mu: number): void {
    const product = SHARE * mu;
    const { bend, offset } = this.nodes;
    const { leader: slack, follower: multiplier } = this.pairs;
    this.sides.forEach(({ at, half }, i) => {
      const pull = half * bend[at];
      offset[at] = (half * pull) / (2 * product + Math.abs(pull));
      for (let k = 2 * i, toward = pull; k < 2 * i + 2; k++, toward = -toward) {
        multiplier[k] = (product + Math.max(0, toward)) / half;
        slack[k] = product / multiplier[k];
      }
    });
  }

  linearise(mu: number): void {
    const product = SHARE * mu;
    const { bend, offset, compliance, tether } = this.nodes;
    const { sides } = this;
    const { leader: slack, follower: multiplier } = this.pairs;
    for (let i = 0, k = 0; i < sides.length; i++, k += 2) {
      const { at, diagonal, half } = sides[i];
      const u = offset[at];
      const upper = multiplier[k];
      const lower = multiplier[k + 1];
      const overUpper = 1 / slack[k];
      const overLower = 1 / slack[k + 1];
      const held =
        upper +
        (product - upper * (half - u)) * overUpper -
        (lower + (product - lower * (half + u)) * overLower);
      const ease = 1 / (tether + upper * overUpper + lower * overLower);
      compliance[diagonal] = ease;
      offset[at] = u + ease * (bend[at] - held);
    }
  }

  advance(mu: number): void {
    const product = SHARE * mu;
    const { bendStep, offset, compliance } = this.nodes;
    const { sides, pairs } = this;
    for (let i = 0, k = 0; i < sides.length; i++, k += 2) {
      const { at, diagonal, half } = sides[i];
      const u = offset[at] + compliance[diagonal] * bendStep[at];
      offset[at] = u;
      pairs.move(k, half - u, product);
      pairs.move(k + 1, half + u, product);
    }
  }

  writePoints(points: Numbers): void {
    const { dimension: d, origin, offset } = this.nodes;
    for (const { at, form } of this.regions) {
      for (let k = 0; k < d; k++) {
        points[at + k] = Math.min(form.max[k], Math.max(form.min[k], origin[at + k] + offset[at + k]));
      }
    }
  }
}
