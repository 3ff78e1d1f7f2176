/** Balls with a radius, as in ellipsoids.ts with B = radius·I. With no axes to multiply by, it is three times as fast. */
import { copyPoint } from "../../../math/vector.ts";
import type { BallForm } from "../../../regions/shape.ts";
import { allot } from "./arena.ts";
import { type AtNode, type Nodes, Pairs, type RegionBlock } from "./nodes.ts";
import { paddedDot } from "./rows.ts";

export class Balls implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<BallForm>[];
  /** By node. */
  private readonly u: Float64Array;
  /** Four numbers for each ball: e·radius, κ, ‖u‖², and the λ that a step gives at no change of bend. */
  private readonly records: Float64Array;

  constructor(nodes: Nodes, regions: readonly AtNode<BallForm>[]) {
    this.nodes = nodes;
    this.regions = regions;
    this.degree = regions.length;
    this.cost = regions.length * nodes.width;
    this.pairs = new Pairs(regions.length);
    this.u = allot(nodes.origin.length);
    this.records = allot(4 * regions.length);
    for (const { at, form } of regions) copyPoint(form.center, 0, nodes.origin, at, nodes.dimension);
  }

  centre(mu: number): void {
    const { width, bend } = this.nodes;
    const { regions, u, pairs } = this;
    for (let r = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      const squared = form.radius * form.radius * paddedDot(bend, at, bend, at, width);
      const lambda = mu + Math.sqrt(mu * mu + squared);
      pairs.multiplier[r] = lambda;
      pairs.slack[r] = mu / lambda;
      this.records[4 * r + 2] = squared / (lambda * lambda);
      for (let k = at; k < at + width; k++) u[k] = (form.radius / lambda) * bend[k];
    }
  }

  linearise(mu: number): void {
    const { regions, u, records, pairs } = this;
    const { width, bend, offset, tether } = this.nodes;
    const compliance = this.nodes.compliance.values;
    for (let r = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      const { radius } = form;
      const lambda = pairs.multiplier[r];
      const size = records[4 * r + 2];
      const ease = 1 / (lambda + tether * radius * radius);
      const over = 1 / (pairs.slack[r] + lambda * ease * size);
      const give = ease * radius;
      const outward = pairs.slack[r] - (1 - size) / 2 + give * paddedDot(u, at, bend, at, width);
      const aim = (mu + lambda * outward) * over;
      const held = -lambda * over * give * give;
      records[4 * r] = give;
      records[4 * r + 1] = lambda * over;
      records[4 * r + 3] = aim;
      for (let a = at, to = at * width; a < at + width; a++) {
        const along = u[a];
        offset[a] = radius * along + give * (radius * bend[a] - aim * along);
        for (let b = at; b < at + width; b += 3, to += 3) {
          compliance[to] = along * u[b] * held;
          compliance[to + 1] = along * u[b + 1] * held;
          compliance[to + 2] = along * u[b + 2] * held;
        }
        compliance[to - width + a - at] += give * radius;
      }
    }
  }

  advance(mu: number): void {
    const { regions, u, records, pairs } = this;
    const { width, bendStep, offset } = this.nodes;
    for (let r = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      const over = 1 / form.radius;
      const give = records[4 * r];
      const rise = records[4 * r + 1] * give * paddedDot(u, at, bendStep, at, width);
      let sigma = (1 + records[4 * r + 2]) / 2;
      let size = 0;
      for (let k = at; k < at + width; k++) {
        const moved = over * offset[k] + give * (bendStep[k] - over * rise * u[k]);
        sigma -= u[k] * moved;
        size += moved * moved;
        u[k] = moved;
      }
      records[4 * r + 2] = size;
      pairs.move(r, records[4 * r + 3] + rise, sigma, mu);
      pairs.violation += (pairs.multiplier[r] * (size - 1 + Math.abs(size - 1))) / 4;
    }
  }

  writePoints(points: Float64Array): void {
    const { dimension: d, origin } = this.nodes;
    this.regions.forEach(({ at, form }, r) => {
      const reach = form.radius / Math.sqrt(Math.max(1, this.records[4 * r + 2]));
      for (let k = at; k < at + d; k++) points[k] = origin[k] + reach * this.u[k];
    });
  }
}
