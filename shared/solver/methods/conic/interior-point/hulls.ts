/**
 * Hulls, whose point is Σ θₖvₖ. It takes Newton steps on
 *
 *     priceₖ = ν − bend·vₖ        Σ θₖ = 1        θₖ·priceₖ = μ
 *
 * so vertex vₖ has the ease θₖ/priceₖ, but for the tether.
 */

import type { HullForm } from "../../../regions/shape.ts";
import { allot, type Numbers } from "./arena.ts";
import { Combinations } from "./combinations.ts";
import type { AtNode, Nodes, RegionBlock } from "./nodes.ts";
import { Pairs } from "./pairs.ts";

export class Hulls extends Combinations<HullForm> implements RegionBlock {
  readonly degree: number;
  /** θ leads, and its price follows. */
  readonly pairs: Pairs;
  /** By hull: the share of μ that each of its pairs gets. At a full share, many vertices would outweigh a leg. */
  private readonly shares: Numbers;

  constructor(nodes: Nodes, regions: readonly AtNode<HullForm>[]) {
    const { dimension: d, width, origin } = nodes;
    super(nodes, regions, (form) => form.vertices.length / d, true);
    const { starts } = this;
    this.degree = 0;
    this.pairs = new Pairs(starts[regions.length]);
    this.shares = allot(regions.length);
    const spokes = this.vectors.values;
    for (let r = 0; r < regions.length; r++) {
      const { vertices } = regions[r].form;
      const over = d / vertices.length;
      let extent = 0;
      for (let k = 0; k < d; k++) {
        let sum = 0;
        for (let at = k; at < vertices.length; at += d) sum += vertices[at] - vertices[k];
        const mean = vertices[k] + sum * over;
        origin[regions[r].at + k] = mean;
        for (let at = k, to = starts[r] * width + k; at < vertices.length; at += d, to += width) {
          const spoke = vertices[at] - mean;
          spokes[to] = spoke;
          extent += spoke * spoke;
        }
      }
      nodes.extent[regions[r].at] = extent * over;
      this.shares[r] = 0.5 * Math.sqrt(over);
      this.degree += this.shares[r] / over;
    }
  }

  centre(mu: number): void {
    const { regions, starts, vectors, base, gradient, gain } = this;
    const { leader: theta, follower: price } = this.pairs;
    for (let r = 0; r < regions.length; r++) {
      const first = starts[r];
      const end = starts[r + 1] - 1;
      vectors.project(first, end, this.nodes.bend, regions[r].at, gain);
      let most = -Infinity;
      for (let v = first; v < end; v++) most = Math.max(most, gain[v]);
      let total = 0;
      for (let v = first, floor = 0.4 * mu * this.shares[r] * (end - first); v < end; v++) {
        price[v] = most - gain[v] + floor;
        theta[v] = 1 / price[v];
        total += theta[v];
        gradient[v] = 1;
      }
      for (let v = first; v < end; v++) theta[v] /= total;
      base[end] = -1;
    }
  }

  linearise(mu: number): void {
    const { regions, shares, starts, base, ease } = this;
    const { extent, tether } = this.nodes;
    const { leader: theta, follower: price } = this.pairs;
    for (let r = 0; r < regions.length; r++) {
      const product = mu * shares[r];
      const hold = 2 * tether * extent[regions[r].at];
      for (let v = starts[r], end = starts[r + 1] - 1; v < end; v++) {
        const weight = theta[v];
        const over = 1 / (price[v] + hold * weight);
        ease[v] = weight * over;
        base[v] = weight + product * over;
      }
    }
    this.writeSprings();
  }

  advance(mu: number): void {
    const { regions, shares, pairs, starts } = this;
    for (let r = 0; r < regions.length; r++) {
      const nu = this.respond(r);
      const product = mu * shares[r];
      for (let v = starts[r], end = starts[r + 1] - 1; v < end; v++)
        pairs.move(v, this.weight(v, nu), product);
    }
  }

  writePoints(points: Numbers): void {
    const { regions, starts } = this;
    const d = this.nodes.dimension;
    const theta = this.pairs.leader;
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
