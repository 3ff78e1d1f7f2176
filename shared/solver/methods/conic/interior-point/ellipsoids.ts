/**
 * Balls and ellipsoids, whose point is centre + Bu. It takes Newton steps on
 *
 *     Bᵀbend = λ·u        σ = (1 − ‖u‖²)/2        λ·σ = μ
 *
 * so the compliance is B(I − uuᵀ/(σ + ‖u‖²))Bᵀ/λ. On the way, u may stray from its unit ball.
 */

import { copyPoint } from "../../../math/vector.ts";
import type { EllipsoidForm } from "../../../regions/shape.ts";
import { allot } from "./arena.ts";
import { type AtNode, type Nodes, Pairs, type RegionBlock, startsOf } from "./nodes.ts";
import { paddedDot, Rows } from "./rows.ts";

export class Ellipsoids implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<EllipsoidForm>[];
  /** Region r has the axes from `starts[r]` to `starts[r + 1]`. */
  private readonly starts: Int32Array;
  private readonly axes: Rows;
  /** By axis: u, and Bᵀbend. */
  private readonly u: Float64Array;
  private readonly force: Float64Array;
  /** By region: BBᵀ, Bu, ‖u‖² and u·force. */
  private readonly squares: Float64Array;
  private readonly points: Float64Array;
  private readonly sizes: Float64Array;
  private readonly works: Float64Array;

  constructor(nodes: Nodes, regions: readonly AtNode<EllipsoidForm>[]) {
    const { dimension: d, width } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, (form) => form.axes.length);
    const count = this.starts[regions.length];
    this.degree = regions.length;
    this.cost = 2 * regions.length + (count * width) / 4;
    this.pairs = new Pairs(regions.length);
    this.axes = new Rows(count, width);
    this.u = allot(count);
    this.force = allot(count);
    this.squares = allot(regions.length * width * width);
    this.points = allot(regions.length * width);
    this.sizes = allot(regions.length);
    this.works = allot(regions.length);
    const { values } = this.axes;
    const ones = allot(count).fill(1);
    for (let r = 0, row = 0; r < regions.length; r++) {
      const { center, axes, scale } = regions[r].form;
      copyPoint(center, 0, nodes.origin, regions[r].at, d);
      for (let j = 0; j < axes.length; j++, row += width)
        for (let k = 0; k < d; k++) values[row + k] = scale * axes[j][k];
      this.axes.gram(this.starts[r], this.starts[r + 1], ones, this.squares, r * width * width);
    }
  }

  centre(mu: number): void {
    const { regions, starts, u, force, pairs } = this;
    for (let r = 0; r < regions.length; r++) {
      this.axes.project(starts[r], starts[r + 1], this.nodes.bend, regions[r].at, force);
      let squared = 0;
      for (let j = starts[r]; j < starts[r + 1]; j++) squared += force[j] * force[j];
      const lambda = mu + Math.sqrt(mu * mu + squared);
      pairs.multiplier[r] = lambda;
      pairs.slack[r] = mu / lambda;
      this.works[r] = squared / lambda;
      this.sizes[r] = this.works[r] / lambda;
      for (let j = starts[r]; j < starts[r + 1]; j++) u[j] = force[j] / lambda;
    }
  }

  /** The λ that region r gets from a step towards μ, if that adds `more` to u·force. */
  private lambdaAfter(r: number, more: number, mu: number): number {
    const sigma = this.pairs.slack[r];
    const size = this.sizes[r];
    return (mu + this.pairs.multiplier[r] * (sigma - (1 - size) / 2) + this.works[r] + more) / (sigma + size);
  }

  linearise(mu: number): void {
    const { regions, starts, u, force, squares, points, sizes, pairs } = this;
    const { width, offset } = this.nodes;
    const axes = this.axes.values;
    const compliance = this.nodes.compliance.values;
    for (let r = 0, from = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const point = r * width;
      const lambda = this.lambdaAfter(r, 0, mu);
      const ease = 1 / pairs.multiplier[r];
      const share = 1 / (pairs.slack[r] + sizes[r]);
      for (let k = 0; k < width; k += 3) {
        let x = 0;
        let y = 0;
        let z = 0;
        let dx = 0;
        let dy = 0;
        let dz = 0;
        for (let j = starts[r], end = starts[r + 1], i = j * width + k; j < end; j++, i += width) {
          const excess = force[j] - lambda * u[j];
          x += u[j] * axes[i];
          y += u[j] * axes[i + 1];
          z += u[j] * axes[i + 2];
          dx += excess * axes[i];
          dy += excess * axes[i + 1];
          dz += excess * axes[i + 2];
        }
        points[point + k] = x;
        points[point + k + 1] = y;
        points[point + k + 2] = z;
        offset[at + k] = x + ease * dx;
        offset[at + k + 1] = y + ease * dy;
        offset[at + k + 2] = z + ease * dz;
      }
      for (let a = point, to = at * width; a < point + width; a++) {
        const along = points[a];
        for (let b = point; b < point + width; b += 3, from += 3, to += 3) {
          compliance[to] = ease * (squares[from] - along * points[b] * share);
          compliance[to + 1] = ease * (squares[from + 1] - along * points[b + 1] * share);
          compliance[to + 2] = ease * (squares[from + 2] - along * points[b + 2] * share);
        }
      }
    }
  }

  advance(mu: number): void {
    const { regions, starts, u, force, points, sizes, works, pairs } = this;
    const { width, bend, bendStep } = this.nodes;
    const axes = this.axes.values;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const lambda = this.lambdaAfter(r, paddedDot(points, r * width, bendStep, at, width), mu);
      const ease = 1 / pairs.multiplier[r];
      let sigma = (1 - sizes[r]) / 2;
      let size = 0;
      let work = 0;
      for (let j = starts[r], end = starts[r + 1]; j < end; j++) {
        const step = ease * (force[j] - lambda * u[j] + paddedDot(axes, j * width, bendStep, at, width));
        const moved = u[j] + step;
        const felt = paddedDot(axes, j * width, bend, at, width);
        sigma -= u[j] * step;
        size += moved * moved;
        work += moved * felt;
        u[j] = moved;
        force[j] = felt;
      }
      sizes[r] = size;
      works[r] = work;
      pairs.move(r, lambda, sigma, mu);
      if (size > 1) pairs.violation += (pairs.multiplier[r] * (size - 1)) / 2;
    }
  }

  writePoints(points: Float64Array): void {
    const { regions, starts, axes, u, sizes } = this;
    const { dimension: d, origin } = this.nodes;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const share = sizes[r] > 1 ? 1 / Math.sqrt(sizes[r]) : 1;
      axes.combine(starts[r], starts[r + 1], u, points, at);
      for (let k = at; k < at + d; k++) points[k] = origin[k] + share * points[k];
    }
  }
}
