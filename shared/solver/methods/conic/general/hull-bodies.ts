/**
 * Hulls. The point is Σ θₖvₖ with positive weights that sum to 1, and the multiplier of θₖ is bend·vₖ − ν.
 * With Dₖ = θₖ/multiplierₖ and v̄ the D-weighted mean of the vertices, eliminating ν leaves
 *
 *     Δmultiplierₖ = Δbend·(vₖ − v̄) + constant        GᵀG = Σ Dₖ(vₖ − v̄)(vₖ − v̄)ᵀ
 *
 * Vertices are taken relative to the one of greatest D, whose weight takes up what the others leave.
 */
import { triangulate } from "../../../math/triangular.ts";
import type { HullForm } from "../../../regions/shape.ts";
import type { Bodies, Placed } from "./bodies.ts";
import { Orthant } from "./orthant.ts";

export class HullBodies implements Bodies {
  readonly degree: number;
  readonly cost: number;
  private readonly d: number;
  private readonly places: Int32Array;
  /** Hull h has the vertices from `starts[h]` to `starts[h + 1]`. */
  private readonly starts: Int32Array;
  private readonly vertices: Float64Array;
  private readonly pairs: Orthant;
  /** Dₖ. */
  private readonly ease: Float64Array;
  private readonly pivots: Int32Array;
  /** v̄ − the pivot. */
  private readonly means: Float64Array;
  private readonly rows: Float64Array;

  constructor(d: number, hulls: readonly Placed<HullForm>[]) {
    this.d = d;
    this.places = new Int32Array(hulls.length);
    this.starts = new Int32Array(hulls.length + 1);
    let most = 0;
    hulls.forEach(({ index, form }, h) => {
      this.places[h] = index;
      this.starts[h + 1] = this.starts[h] + form.vertices.length / d;
      most = Math.max(most, form.vertices.length);
    });
    const count = this.starts[hulls.length];
    this.degree = hulls.reduce((sum, _, h) => sum + 1 / this.weight(h), 0);
    this.cost = count * (6 + d + (d * d) / 5);
    this.vertices = new Float64Array(count * d);
    this.pairs = new Orthant(count);
    this.ease = new Float64Array(count);
    this.pivots = this.starts.slice(0, hulls.length);
    this.means = new Float64Array(hulls.length * d);
    this.rows = new Float64Array(most);
    hulls.forEach(({ form }, h) => {
      this.vertices.set(form.vertices, this.starts[h] * d);
      this.pairs.slack.fill(d / form.vertices.length, this.starts[h], this.starts[h + 1]);
    });
  }

  /** The share of the target that each pair of a hull gets. At a full share, many vertices would outweigh a leg. */
  private weight(h: number): number {
    return 1 / Math.sqrt(this.starts[h + 1] - this.starts[h]);
  }

  centre(product: number): void {
    const { slack, multiplier } = this.pairs;
    for (let h = 0; h < this.places.length; h++) {
      multiplier.fill((product * this.weight(h)) / slack[this.starts[h]], this.starts[h], this.starts[h + 1]);
    }
  }

  linearise(roots: Float64Array): number {
    const { d, starts, vertices, ease, means, rows } = this;
    const { slack, multiplier } = this.pairs;
    for (let h = 0; h < this.places.length; h++) {
      const first = starts[h];
      const end = starts[h + 1];
      let pivot = first;
      let total = 0;
      for (let v = first; v < end; v++) {
        ease[v] = slack[v] / multiplier[v];
        total += ease[v];
        if (ease[v] > ease[pivot]) pivot = v;
      }
      this.pivots[h] = pivot;
      for (let k = 0; k < d; k++) {
        let sum = 0;
        for (let v = first; v < end; v++) sum += ease[v] * (vertices[v * d + k] - vertices[pivot * d + k]);
        means[h * d + k] = sum / total;
      }
      for (let v = first; v < end; v++) {
        const root = Math.sqrt(ease[v]);
        for (let k = 0; k < d; k++) {
          rows[(v - first) * d + k] =
            root * (vertices[v * d + k] - vertices[pivot * d + k] - means[h * d + k]);
        }
      }
      triangulate(rows, end - first, d, roots, this.places[h] * d * d);
    }
    return this.pairs.gap();
  }

  aim(target: number, correction: number, _bends: Float64Array, moves: Float64Array): void {
    const { d, starts, ease, pairs } = this;
    const { multiplier, slackStep, multiplierStep } = pairs;
    for (let h = 0; h < this.places.length; h++) {
      const product = target * this.weight(h);
      let excess = 0;
      let total = 0;
      for (let v = starts[h]; v < starts[h + 1]; v++) {
        slackStep[v] = pairs.shortfall(v, product, correction) / multiplier[v];
        excess += slackStep[v];
        total += ease[v];
      }
      const shift = excess / total;
      for (let v = starts[h]; v < starts[h + 1]; v++) {
        multiplierStep[v] = shift;
        slackStep[v] -= ease[v] * shift;
      }
      this.blend(h, slackStep, 0, moves, this.places[h] * d);
    }
  }

  push(changes: Float64Array, moves: Float64Array): void {
    const { d, starts, vertices, ease, means } = this;
    const { slackStep, multiplierStep } = this.pairs;
    for (let h = 0; h < this.places.length; h++) {
      const at = this.places[h] * d;
      const pivot = this.pivots[h] * d;
      for (let v = starts[h]; v < starts[h + 1]; v++) {
        let change = 0;
        for (let k = 0; k < d; k++) {
          change += changes[at + k] * (vertices[v * d + k] - vertices[pivot + k] - means[h * d + k]);
        }
        multiplierStep[v] += change;
        slackStep[v] -= ease[v] * change;
      }
      this.blend(h, slackStep, 0, moves, at);
    }
  }

  /** Writes Σ weightₖ·vₖ, after setting the pivot's weight so that they sum to `total`. */
  private blend(h: number, weights: Float64Array, total: number, out: Float64Array, at: number): void {
    const { d, vertices } = this;
    const first = this.starts[h];
    const end = this.starts[h + 1];
    const pivot = this.pivots[h];
    let rest = total;
    for (let v = first; v < end; v++) if (v !== pivot) rest -= weights[v];
    weights[pivot] = rest;
    for (let k = 0; k < d; k++) {
      const base = vertices[pivot * d + k];
      let sum = 0;
      for (let v = first; v < end; v++) sum += weights[v] * (vertices[v * d + k] - base);
      out[at + k] = total * base + sum;
    }
  }

  pressure(): number {
    return this.pairs.pressure();
  }

  advance(alpha: number): void {
    this.pairs.advance(alpha);
  }

  writePoints(points: Float64Array): void {
    for (let h = 0; h < this.places.length; h++)
      this.blend(h, this.pairs.slack, 1, points, this.places[h] * this.d);
  }
}
