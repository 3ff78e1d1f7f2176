/**
 * Ellipsoids, whose point is centre + Bu. It takes Newton steps on
 *
 *     Bᵀbend = λ·u        σ = (1 − ‖u‖²)/2        λ·σ = μ
 *
 * With the tether τ, axis aⱼ has the ease eⱼ = 1/(λ + τ‖aⱼ‖²). With p = Σ eⱼuⱼaⱼ, the compliance is
 *
 *     Σ eⱼaⱼaⱼᵀ − κ·ppᵀ        κ = λ/(σ + λ·Σ eⱼuⱼ²)
 *
 * On the way, u may stray from its unit ball.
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
  /** Region r has the rows from `starts[r]` to `starts[r + 1]`: its axes, and last of all p. */
  private readonly starts: Int32Array;
  private readonly axes: Rows;
  /** By row: ‖a‖², u, Bᵀbend, and e or −κ. */
  private readonly extents: Float64Array;
  private readonly u: Float64Array;
  private readonly force: Float64Array;
  private readonly ease: Float64Array;
  private readonly weights: Float64Array;
  /** By region: ‖u‖², and the λ that a step gives at no change of bend. */
  private readonly sizes: Float64Array;
  private readonly aims: Float64Array;

  constructor(nodes: Nodes, regions: readonly AtNode<EllipsoidForm>[]) {
    const { dimension: d, width } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, (form) => form.axes.length + 1);
    const count = this.starts[regions.length];
    this.degree = regions.length;
    this.cost = regions.length + (count * width * width) / 9;
    this.pairs = new Pairs(regions.length);
    this.axes = new Rows(count, width);
    this.extents = allot(count);
    this.u = allot(count);
    this.force = allot(count);
    this.ease = allot(count);
    this.weights = allot(count);
    this.sizes = allot(regions.length);
    this.aims = allot(regions.length);
    const { values } = this.axes;
    for (let r = 0, row = 0; r < regions.length; r++, row++) {
      const { center, axes } = regions[r].form;
      copyPoint(center, 0, nodes.origin, regions[r].at, d);
      for (let j = 0; j < axes.length; j++, row++) {
        for (let k = 0; k < d; k++) values[row * width + k] = axes[j][k];
        this.extents[row] = paddedDot(values, row * width, values, row * width, width);
      }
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
      this.sizes[r] = squared / (lambda * lambda);
      for (let j = starts[r]; j < starts[r + 1]; j++) u[j] = force[j] / lambda;
    }
  }

  linearise(mu: number): void {
    const { regions, starts, extents, u, force, ease, weights, sizes, aims, pairs } = this;
    const { width, offset, compliance, tether } = this.nodes;
    const axes = this.axes.values;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const first = starts[r];
      const end = starts[r + 1] - 1;
      const lambda = pairs.multiplier[r];
      let give = 0;
      let outward = pairs.slack[r] - (1 - sizes[r]) / 2;
      for (let j = first; j < end; j++) {
        const e = 1 / (lambda + tether * extents[j]);
        ease[j] = e;
        give += e * u[j] * u[j];
        outward += e * u[j] * force[j];
      }
      const over = 1 / (pairs.slack[r] + lambda * give);
      const aim = (mu + lambda * outward) * over;
      aims[r] = aim;
      ease[end] = -lambda * over;
      for (let j = first; j < end; j++) weights[j] = u[j] + ease[j] * (force[j] - aim * u[j]);
      this.axes.combine(first, end, weights, offset, at);
      for (let j = first; j < end; j++) weights[j] = ease[j] * u[j];
      this.axes.combine(first, end, weights, axes, end * width);
      this.axes.gram(first, end + 1, ease, compliance.values, at * width);
    }
  }

  advance(mu: number): void {
    const { regions, starts, u, force, ease, sizes, aims, pairs } = this;
    const { width, bend, bendStep } = this.nodes;
    const axes = this.axes.values;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const end = starts[r + 1] - 1;
      const rise = -ease[end] * paddedDot(axes, end * width, bendStep, at, width);
      let sigma = (1 - sizes[r]) / 2;
      let size = 0;
      for (let j = starts[r]; j < end; j++) {
        const more = paddedDot(axes, j * width, bendStep, at, width) - rise * u[j];
        const step = ease[j] * (force[j] - aims[r] * u[j] + more);
        sigma -= u[j] * step;
        u[j] += step;
        size += u[j] * u[j];
        force[j] = paddedDot(axes, j * width, bend, at, width);
      }
      sizes[r] = size;
      pairs.move(r, aims[r] + rise, sigma, mu);
      if (size > 1) pairs.violation += (pairs.multiplier[r] * (size - 1)) / 2;
    }
  }

  writePoints(points: Float64Array): void {
    const { regions, starts, axes, u, sizes } = this;
    const { dimension: d, origin } = this.nodes;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const share = sizes[r] > 1 ? 1 / Math.sqrt(sizes[r]) : 1;
      axes.combine(starts[r], starts[r + 1] - 1, u, points, at);
      for (let k = at; k < at + d; k++) points[k] = origin[k] + share * points[k];
    }
  }
}
