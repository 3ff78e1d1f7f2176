/**
 * Hulls, whose point is Σ θₖvₖ. It takes Newton steps on
 *
 *     priceₖ = ν − bend·vₖ        Σ θₖ = 1        θₖ·priceₖ = μ
 *
 * With Dₖ = θₖ/priceₖ and v̄ the D-weighted mean of the vertices, the compliance is Σ Dₖ(vₖ − v̄)(vₖ − v̄)ᵀ.
 */

import type { HullForm } from "../../../regions/shape.ts";
import { allot } from "./arena.ts";
import { type AtNode, type Nodes, Pairs, type RegionBlock, startsOf } from "./nodes.ts";
import { paddedDot, Rows } from "./rows.ts";

export class Hulls implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  /** θ is the multiplier, and its price the slack. */
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<HullForm>[];
  /** Hull r has the vertices from `starts[r]` to `starts[r + 1]`. */
  private readonly starts: Int32Array;
  /** Each vₖ − v̄, and by node v̄ less the origin. */
  private readonly spokes: Rows;
  private readonly means: Float64Array;
  /** Dₖ. */
  private readonly ease: Float64Array;
  /** The θ that a step gives for ν = bend·v̄ as they stand; bend·(vₖ − v̄); and by hull, how much greater ν must be. */
  private readonly aim: Float64Array;
  private readonly gain: Float64Array;
  private readonly shifts: Float64Array;
  /** The square of each hull's size, by which the tether acts on θ. */
  private readonly extents: Float64Array;

  constructor(nodes: Nodes, regions: readonly AtNode<HullForm>[]) {
    const { dimension: d, width, origin } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, (form) => form.vertices.length / d);
    const count = this.starts[regions.length];
    this.degree = regions.reduce((sum, _, r) => sum + 1 / this.#weight(r), 0);
    this.cost = 2 * regions.length + count * (1 + (width * width) / 18);
    this.pairs = new Pairs(count);
    this.spokes = new Rows(count, width);
    this.means = allot(origin.length);
    this.ease = allot(count);
    this.aim = allot(count);
    this.gain = allot(count);
    this.extents = allot(regions.length);
    this.shifts = allot(regions.length);
    const spokes = this.spokes.values;
    for (let r = 0; r < regions.length; r++) {
      const { vertices } = regions[r].form;
      for (let k = 0; k < d; k++) {
        let sum = 0;
        for (let at = k; at < vertices.length; at += d) {
          sum += vertices[at] - vertices[k];
          this.extents[r] += ((vertices[at] - vertices[k]) ** 2 * d) / vertices.length;
        }
        const mean = vertices[k] + (sum * d) / vertices.length;
        origin[regions[r].at + k] = mean;
        for (let at = k, to = this.starts[r] * width + k; at < vertices.length; at += d, to += width)
          spokes[to] = vertices[at] - mean;
      }
    }
  }

  /** The share of μ that each pair of a hull gets. At a full share, many vertices would outweigh a leg. */
  #weight(r: number): number {
    return 1 / Math.sqrt(this.starts[r + 1] - this.starts[r]);
  }

  centre(mu: number): void {
    const { regions, starts, gain } = this;
    const { multiplier: theta, slack: price } = this.pairs;
    for (let r = 0; r < regions.length; r++) {
      const first = starts[r];
      const end = starts[r + 1];
      this.spokes.project(first, end, this.nodes.bend, regions[r].at, gain);
      let most = -Infinity;
      for (let v = first; v < end; v++) most = Math.max(most, gain[v]);
      let total = 0;
      for (let v = first, floor = (0.6 * mu) / this.#weight(r); v < end; v++) {
        price[v] = most - gain[v] + floor;
        theta[v] = 1 / price[v];
        total += theta[v];
      }
      for (let v = first; v < end; v++) theta[v] /= total;
    }
  }

  linearise(mu: number): void {
    const { regions, starts, spokes, means, ease, aim, gain, shifts } = this;
    const { width, offset, compliance } = this.nodes;
    const { multiplier: theta, slack: price } = this.pairs;
    const { values } = spokes;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const first = starts[r];
      const end = starts[r + 1];
      const product = mu * this.#weight(r);
      const hold = this.nodes.tether * this.extents[r];
      for (let k = 0; k < width; k += 3) {
        let total = 0;
        let excess = -1;
        let x = 0;
        let y = 0;
        let z = 0;
        for (let v = first, i = first * width + k; v < end; v++, i += width) {
          const over = 1 / (price[v] + hold * theta[v]);
          const weight = theta[v] * over;
          ease[v] = weight;
          aim[v] = theta[v] + product * over + weight * gain[v];
          excess += aim[v];
          total += weight;
          x += weight * values[i];
          y += weight * values[i + 1];
          z += weight * values[i + 2];
        }
        const overTotal = 1 / total;
        const shift = excess * overTotal;
        shifts[r] = shift;
        x *= overTotal;
        y *= overTotal;
        z *= overTotal;
        means[at + k] += x;
        means[at + k + 1] += y;
        means[at + k + 2] += z;
        let px = means[at + k];
        let py = means[at + k + 1];
        let pz = means[at + k + 2];
        for (let v = first, i = first * width + k; v < end; v++, i += width) {
          const weight = aim[v] - ease[v] * shift;
          values[i] -= x;
          values[i + 1] -= y;
          values[i + 2] -= z;
          px += weight * values[i];
          py += weight * values[i + 1];
          pz += weight * values[i + 2];
        }
        offset[at + k] = px;
        offset[at + k + 1] = py;
        offset[at + k + 2] = pz;
      }
      spokes.gram(first, end, ease, compliance.values, at * width);
    }
  }

  advance(mu: number): void {
    const { regions, starts, ease, aim, gain, shifts, pairs } = this;
    const { width, bend, bendStep } = this.nodes;
    const spokes = this.spokes.values;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const product = mu * this.#weight(r);
      const hold = this.nodes.tether * this.extents[r];
      for (let v = starts[r], end = starts[r + 1]; v < end; v++) {
        const fall = paddedDot(spokes, v * width, bendStep, at, width) - shifts[r];
        const theta = aim[v] + ease[v] * fall;
        pairs.move(v, theta, hold * (theta - pairs.multiplier[v]) - gain[v] - fall, product);
        gain[v] = paddedDot(spokes, v * width, bend, at, width);
      }
    }
  }

  writePoints(points: Float64Array): void {
    const { regions, starts } = this;
    const d = this.nodes.dimension;
    const theta = this.pairs.multiplier;
    for (let r = 0; r < regions.length; r++) {
      const { vertices } = regions[r].form;
      for (let k = 0; k < d; k++) {
        let sum = 0;
        let total = 0;
        for (let v = starts[r], at = k; at < vertices.length; v++, at += d) {
          sum += theta[v] * (vertices[at] - vertices[k]);
          total += theta[v];
        }
        points[regions[r].at + k] = vertices[k] + sum / total;
      }
    }
  }
}
