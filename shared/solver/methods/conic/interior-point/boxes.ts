/**
 * Boxes, an axis at a time. Along one the point is origin + u with −h ≤ u ≤ h, and it takes Newton steps on
 *
 *     bend = λ₊ − λ₋        σ± = h ∓ u        λ±·σ± = μ
 *
 * so the compliance is 1/(λ₊/σ₊ + λ₋/σ₋).
 */
import type { BoxForm } from "../../../regions/shape.ts";
import { type AtNode, type Nodes, Pairs, type RegionBlock } from "./nodes.ts";

export class Boxes implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  /** Two for each side: the upper bound, then the lower. */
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
        if (half > 0) this.sides.push({ at, diagonal: at * nodes.width + k, half });
      }
    }
    this.nodes = nodes;
    this.regions = regions;
    this.degree = this.cost = 2 * this.sides.length;
    this.pairs = new Pairs(this.degree);
  }

  centre(mu: number): void {
    const { bend, offset } = this.nodes;
    const { multiplier, slack } = this.pairs;
    this.sides.forEach(({ at, half }, i) => {
      const pull = half * bend[at];
      offset[at] = (half * pull) / (2 * mu + Math.abs(pull));
      for (let k = 2 * i, toward = pull; k < 2 * i + 2; k++, toward = -toward) {
        multiplier[k] = (mu + Math.max(0, toward)) / half;
        slack[k] = mu / multiplier[k];
      }
    });
  }

  linearise(mu: number): void {
    const { bend, offset } = this.nodes;
    const compliance = this.nodes.compliance.values;
    const { sides, pairs } = this;
    const { multiplier, slack } = pairs;
    for (let i = 0, k = 0; i < sides.length; i++, k += 2) {
      const { at, diagonal, half } = sides[i];
      const u = offset[at];
      const held = pairs.answer(k, half - u, mu) - pairs.answer(k + 1, half + u, mu);
      const ease = 1 / (this.nodes.tether + multiplier[k] / slack[k] + multiplier[k + 1] / slack[k + 1]);
      compliance[diagonal] = ease;
      offset[at] = u + ease * (bend[at] - held);
    }
  }

  advance(mu: number): void {
    const { bendStep, offset } = this.nodes;
    const compliance = this.nodes.compliance.values;
    const { sides, pairs } = this;
    for (let i = 0, k = 0; i < sides.length; i++, k += 2) {
      const { at, diagonal, half } = sides[i];
      const u = offset[at] + compliance[diagonal] * bendStep[at];
      offset[at] = u;
      pairs.move(k, pairs.answer(k, half - u, mu), half - u, mu);
      pairs.move(k + 1, pairs.answer(k + 1, half + u, mu), half + u, mu);
    }
  }

  writePoints(points: Float64Array): void {
    const { dimension: d, origin, offset } = this.nodes;
    for (const { at, form } of this.regions) {
      for (let k = 0; k < d; k++) {
        points[at + k] = Math.min(form.max[k], Math.max(form.min[k], origin[at + k] + offset[at + k]));
      }
    }
  }
}
