/**
 * Ellipsoids and balls, whose point is centre + Σ uⱼaⱼ. The gradient is u. It takes Newton steps on
 *
 *     aⱼ·bend = λ·uⱼ        σ = (1 − ‖u‖²)/2        λ·σ = μ
 *
 * With the tether τ, axis aⱼ has the ease 1/(λ + τ‖aⱼ‖²). On the way, u may stray from its unit ball.
 */

import type { BallForm, EllipsoidForm } from "../../../regions/shape.ts";
import { allot, type Numbers } from "./arena.ts";
import { Combinations } from "./combinations.ts";
import type { AtNode, Nodes, RegionBlock } from "./nodes.ts";
import { Pairs } from "./pairs.ts";

export class Ellipsoids extends Combinations<BallForm | EllipsoidForm> implements RegionBlock {
  readonly degree: number;
  /** λ leads, and σ follows. */
  readonly pairs: Pairs;
  /** Each ‖aⱼ‖². */
  private readonly squares: Numbers;

  constructor(nodes: Nodes, regions: readonly AtNode<BallForm | EllipsoidForm>[]) {
    const { dimension: d, width, origin, extent } = nodes;
    super(nodes, regions, (form) => (form.kind === "ball" ? d : form.axes.length), false);
    const { starts } = this;
    this.degree = regions.length;
    this.pairs = new Pairs(regions.length);
    this.squares = allot(starts[regions.length]);
    const { values } = this.vectors;
    for (let r = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      for (let k = 0; k < d; k++) origin[at + k] = form.center[k];
      for (let j = 0, row = starts[r]; row < starts[r + 1] - 1; j++, row++) {
        let squared = 0;
        for (let k = 0; k < d; k++) {
          const part = form.kind === "ball" ? +(j === k) * form.radius : form.axes[j][k];
          values[row * width + k] = part;
          squared += part * part;
        }
        this.squares[row] = squared;
        extent[at] += squared / d;
      }
    }
  }

  centre(mu: number): void {
    const { regions, pairs, starts, vectors, gain, gradient: u } = this;
    for (let r = 0; r < regions.length; r++) {
      const end = starts[r + 1] - 1;
      vectors.project(starts[r], end, this.nodes.bend, regions[r].at, gain);
      let squared = 0;
      for (let j = starts[r]; j < end; j++) squared += gain[j] * gain[j];
      const lambda = mu + Math.sqrt(mu * mu + squared);
      pairs.leader[r] = lambda;
      pairs.follower[r] = mu / lambda;
      for (let j = starts[r]; j < end; j++) u[j] = gain[j] / lambda;
    }
  }

  linearise(mu: number): void {
    const { regions, squares, pairs, starts, base, ease, gradient: u } = this;
    const { tether } = this.nodes;
    for (let r = 0; r < regions.length; r++) {
      const end = starts[r + 1] - 1;
      const lambda = pairs.leader[r];
      const sigma = pairs.follower[r];
      let size = 0;
      for (let j = starts[r]; j < end; j++) {
        const along = u[j];
        base[j] = along;
        ease[j] = 1 / (lambda + tether * squares[j]);
        size += along * along;
      }
      base[end] = mu / lambda + sigma - (1 + size) / 2;
      u[end] = sigma / lambda;
    }
    this.writeSprings();
  }

  advance(mu: number): void {
    const { regions, pairs, starts, gradient: u } = this;
    for (let r = 0; r < regions.length; r++) {
      const lambda = this.respond(r);
      let size = 0;
      for (let j = starts[r], end = starts[r + 1] - 1; j < end; j++) {
        const moved = this.weight(j, lambda);
        u[j] = moved;
        size += moved * moved;
      }
      pairs.move(r, lambda, mu);
      pairs.violation += (pairs.leader[r] * (size - 1 + Math.abs(size - 1))) / 4;
    }
  }

  writePoints(points: Numbers): void {
    const { starts, vectors, gradient: u } = this;
    const { dimension: d, origin } = this.nodes;
    for (let r = 0; r < this.regions.length; r++) {
      const { at } = this.regions[r];
      const end = starts[r + 1] - 1;
      let size = 0;
      for (let j = starts[r]; j < end; j++) size += u[j] * u[j];
      const share = size > 1 ? 1 / Math.sqrt(size) : 1;
      vectors.combine(starts[r], end, u, points, at);
      for (let k = at; k < at + d; k++) points[k] = origin[k] + share * points[k];
    }
  }
}
