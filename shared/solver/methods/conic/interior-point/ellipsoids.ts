/**
 * Ellipsoids and balls, whose point is centre + Bu. It takes Newton steps on
 *
 *     Bᵀbend = λ·u        σ = (1 − ‖u‖²)/2        λ·σ = μ
 *
 * With the tether τ, axis aⱼ has the ease eⱼ = 1/(λ + τ‖aⱼ‖²). With p = Σ eⱼuⱼaⱼ, the compliance is
 *
 *     Σ eⱼaⱼaⱼᵀ − κ·ppᵀ        κ = λ/(σ + λ·Σ eⱼuⱼ²)
 *
 * On the way, u may stray from its unit ball.
 */

import type { BallForm, EllipsoidForm } from "../../../regions/shape.ts";
import { allot, type Numbers } from "./arena.ts";
import { type AtNode, type Nodes, type RegionBlock, startsOf } from "./nodes.ts";
import { Pairs } from "./pairs.ts";
import { Rows } from "./rows.ts";

export class Ellipsoids implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  /** λ leads, and σ follows. */
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<BallForm | EllipsoidForm>[];
  /** Region r has the rows from `starts[r]` to `starts[r + 1]`: its axes, and last of all p. */
  private readonly starts: readonly number[];
  private readonly axes: Rows;
  /** By row: ‖a‖², u, Bᵀbend, and e. In the row of p: nothing, nothing, the λ that goes with this bend, and −κ. */
  private readonly extents: Numbers;
  private readonly u: Numbers;
  private readonly force: Numbers;
  private readonly ease: Numbers;
  /** Beyond three dimensions: each row times the step of its bend. */
  private readonly forceStep: Numbers;

  constructor(nodes: Nodes, regions: readonly AtNode<BallForm | EllipsoidForm>[]) {
    const { dimension: d, width, origin } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, (form) => (form.kind === "ball" ? d : form.axes.length) + 1);
    const count = this.starts[regions.length];
    this.degree = regions.length;
    this.cost = regions.length + (count * width * width) / 12;
    this.pairs = new Pairs(regions.length);
    this.axes = new Rows(count, width);
    this.extents = allot(count);
    this.u = allot(count);
    this.force = allot(count);
    this.ease = allot(count);
    this.forceStep = allot(count);
    const { values } = this.axes;
    for (let r = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      for (let k = 0; k < d; k++) origin[at + k] = form.center[k];
      for (let j = 0, row = this.starts[r]; row < this.starts[r + 1] - 1; j++, row++) {
        if (form.kind === "ball") values[row * width + j] = form.radius;
        else for (let k = 0; k < d; k++) values[row * width + k] = form.axes[j][k];
        this.extents[row] = this.axes.squared(row);
        nodes.extent[at] += this.extents[row] / d;
      }
    }
  }

  centre(mu: number): void {
    const { regions, starts, u, force, pairs } = this;
    for (let r = 0; r < regions.length; r++) {
      const end = starts[r + 1] - 1;
      this.axes.project(starts[r], end, this.nodes.bend, regions[r].at, force);
      let squared = 0;
      for (let j = starts[r]; j < end; j++) squared += force[j] * force[j];
      const lambda = mu + Math.sqrt(mu * mu + squared);
      pairs.leader[r] = lambda;
      pairs.follower[r] = mu / lambda;
      for (let j = starts[r]; j < end; j++) u[j] = force[j] / lambda;
    }
  }

  linearise(mu: number): void {
    const { regions, starts, extents, u, force, ease, pairs } = this;
    const { width, bend, offset, compliance, tether } = this.nodes;
    const axes = this.axes.values;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const first = starts[r];
      const end = starts[r + 1] - 1;
      const lambda = pairs.leader[r];
      const sigma = pairs.follower[r];
      if (width > 3) this.axes.project(first, end, bend, at, force);
      for (let k = 0; k < width; k += 3) {
        const bendX = bend[at];
        const bendY = bend[at + 1];
        const bendZ = bend[at + 2];
        let size = 0;
        let give = 0;
        let outward = 0;
        let px = 0;
        let py = 0;
        let pz = 0;
        let ox = 0;
        let oy = 0;
        let oz = 0;
        let xx = 0;
        let xy = 0;
        let xz = 0;
        let yy = 0;
        let yz = 0;
        let zz = 0;
        let i = first * width + k;
        for (let j = first; j < end; j++, i += width) {
          const x = axes[i];
          const y = axes[i + 1];
          const z = axes[i + 2];
          const along = u[j];
          const pull = width > 3 ? force[j] : x * bendX + y * bendY + z * bendZ;
          const e = 1 / (lambda + tether * extents[j]);
          force[j] = pull;
          ease[j] = e;
          size += along * along;
          give += e * along * along;
          outward += e * along * pull;
          px += e * along * x;
          py += e * along * y;
          pz += e * along * z;
          ox += (along + e * pull) * x;
          oy += (along + e * pull) * y;
          oz += (along + e * pull) * z;
          xx += e * x * x;
          xy += e * x * y;
          xz += e * x * z;
          yy += e * y * y;
          yz += e * y * z;
          zz += e * z * z;
        }
        const over = 1 / (sigma + lambda * give);
        const aim = (mu + lambda * (sigma - (1 - size) / 2 + outward)) * over;
        const kappa = lambda * over;
        force[end] = aim;
        ease[end] = -kappa;
        axes[i] = px;
        axes[i + 1] = py;
        axes[i + 2] = pz;
        offset[at + k] = ox - aim * px;
        offset[at + k + 1] = oy - aim * py;
        offset[at + k + 2] = oz - aim * pz;
        const top = (at + k) * width + k;
        compliance[top] = xx - kappa * px * px;
        compliance[top + 1] = xy - kappa * px * py;
        compliance[top + 2] = xz - kappa * px * pz;
        compliance[top + width + 1] = yy - kappa * py * py;
        compliance[top + width + 2] = yz - kappa * py * pz;
        compliance[top + 2 * width + 2] = zz - kappa * pz * pz;
      }
      if (width > 3) this.axes.gramBeside(first, end + 1, ease, compliance, at * width, width);
    }
  }

  advance(mu: number): void {
    const { regions, starts, u, force, forceStep, ease, pairs } = this;
    const { bendStep } = this.nodes;
    for (let r = 0; r < regions.length; r++) {
      const first = starts[r];
      const end = starts[r + 1] - 1;
      this.axes.project(first, end + 1, bendStep, regions[r].at, forceStep);
      const lambda = force[end] - ease[end] * forceStep[end];
      let size = 0;
      for (let j = first; j < end; j++) {
        const moved = u[j] + ease[j] * (force[j] + forceStep[j] - lambda * u[j]);
        u[j] = moved;
        size += moved * moved;
      }
      pairs.move(r, lambda, mu);
      pairs.violation += (pairs.leader[r] * (size - 1 + Math.abs(size - 1))) / 4;
    }
  }

  writePoints(points: Numbers): void {
    const { regions, starts, axes, u } = this;
    const { dimension: d, origin } = this.nodes;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      let size = 0;
      for (let j = starts[r]; j < starts[r + 1]; j++) size += u[j] * u[j];
      const share = size > 1 ? 1 / Math.sqrt(size) : 1;
      axes.combine(starts[r], starts[r + 1] - 1, u, points, at);
      for (let k = at; k < at + d; k++) points[k] = origin[k] + share * points[k];
    }
  }
}
