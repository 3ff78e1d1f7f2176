/**
 * Hulls, whose point is Σ θₖvₖ. It takes Newton steps on
 *
 *     priceₖ = ν − bend·vₖ        Σ θₖ = 1        θₖ·priceₖ = μ
 *
 * With Dₖ = θₖ/priceₖ and v̄ the D-weighted mean of the vertices, the compliance is Σ Dₖ(vₖ − v̄)(vₖ − v̄)ᵀ.
 */

import type { HullForm } from "../../../regions/shape.ts";
import { allot, type Numbers } from "./arena.ts";
import { type AtNode, type Nodes, type RegionBlock, startsOf } from "./nodes.ts";
import { Pairs } from "./pairs.ts";
import { Rows } from "./rows.ts";

export class Hulls implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  /** θ leads, and its price follows. */
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<HullForm>[];
  /** Hull r has the rows from `starts[r]` to `starts[r + 1]`: each vertex less the v̄ before, and last of all v̄ less it. */
  private readonly starts: readonly number[];
  private readonly spokes: Rows;
  /** By node: v̄ less the origin. */
  private readonly means: Numbers;
  /** By row: Dₖ, and the θ that goes with this bend if ν = bend·v̄. In the last row: −Σ Dₖ, and how much greater ν is. */
  private readonly ease: Numbers;
  private readonly aim: Numbers;
  /** Each row times its bend, or the step of that. */
  private readonly gain: Numbers;
  /** By hull: the share of μ that each of its pairs gets. At a full share, many vertices would outweigh a leg. */
  private readonly shares: Numbers;

  constructor(nodes: Nodes, regions: readonly AtNode<HullForm>[]) {
    const { dimension: d, width, origin } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, (form) => form.vertices.length / d + 1);
    const count = this.starts[regions.length];
    this.degree = 0;
    this.cost = count * (0.5 + (width * width) / 18);
    this.pairs = new Pairs(count);
    this.spokes = new Rows(count, width);
    this.means = allot(nodes.count * width);
    this.ease = allot(count);
    this.aim = allot(count);
    this.gain = allot(count);
    this.shares = allot(regions.length);
    const spokes = this.spokes.values;
    for (let r = 0; r < regions.length; r++) {
      const { vertices } = regions[r].form;
      const over = d / vertices.length;
      let extent = 0;
      for (let k = 0; k < d; k++) {
        let sum = 0;
        for (let at = k; at < vertices.length; at += d) sum += vertices[at] - vertices[k];
        const mean = vertices[k] + sum * over;
        origin[regions[r].at + k] = mean;
        for (let at = k, to = this.starts[r] * width + k; at < vertices.length; at += d, to += width) {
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
    const { regions, starts, gain } = this;
    const { leader: theta, follower: price } = this.pairs;
    for (let r = 0; r < regions.length; r++) {
      const first = starts[r];
      const end = starts[r + 1] - 1;
      this.spokes.project(first, end, this.nodes.bend, regions[r].at, gain);
      let most = -Infinity;
      for (let v = first; v < end; v++) most = Math.max(most, gain[v]);
      let total = 0;
      for (let v = first, floor = 0.4 * mu * this.shares[r] * (end - first); v < end; v++) {
        price[v] = most - gain[v] + floor;
        theta[v] = 1 / price[v];
        total += theta[v];
      }
      for (let v = first; v < end; v++) theta[v] /= total;
    }
  }

  linearise(mu: number): void {
    const { regions, starts, spokes, means, ease, aim, gain } = this;
    const { width, bend, offset, compliance, extent, tether } = this.nodes;
    const { leader: theta, follower: price } = this.pairs;
    const { values } = spokes;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const first = starts[r];
      const end = starts[r + 1] - 1;
      const product = mu * this.shares[r];
      const hold = 2 * tether * extent[at];
      if (width > 3) spokes.project(first, end, bend, at, gain);
      for (let k = 0; k < width; k += 3) {
        const bendX = bend[at];
        const bendY = bend[at + 1];
        const bendZ = bend[at + 2];
        const last = end * width + k;
        const meanX = values[last];
        const meanY = values[last + 1];
        const meanZ = values[last + 2];
        let total = 0;
        let excess = -1;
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
        for (let v = first, i = first * width + k; v < end; v++, i += width) {
          const x = values[i] - meanX;
          const y = values[i + 1] - meanY;
          const z = values[i + 2] - meanZ;
          values[i] = x;
          values[i + 1] = y;
          values[i + 2] = z;
          const weight = theta[v];
          const over = 1 / (price[v] + hold * weight);
          const e = weight * over;
          const moved =
            weight + product * over + e * (width > 3 ? gain[v] : x * bendX + y * bendY + z * bendZ);
          ease[v] = e;
          aim[v] = moved;
          excess += moved;
          total += e;
          px += e * x;
          py += e * y;
          pz += e * z;
          ox += moved * x;
          oy += moved * y;
          oz += moved * z;
          xx += e * x * x;
          xy += e * x * y;
          xz += e * x * z;
          yy += e * y * y;
          yz += e * y * z;
          zz += e * z * z;
        }
        const over = 1 / total;
        const shift = excess * over;
        ease[end] = -total;
        aim[end] = shift;
        values[last] = over * px;
        values[last + 1] = over * py;
        values[last + 2] = over * pz;
        means[at + k] += meanX;
        means[at + k + 1] += meanY;
        means[at + k + 2] += meanZ;
        offset[at + k] = means[at + k] + (ox - shift * px);
        offset[at + k + 1] = means[at + k + 1] + (oy - shift * py);
        offset[at + k + 2] = means[at + k + 2] + (oz - shift * pz);
        const top = (at + k) * width + k;
        compliance[top] = xx - over * px * px;
        compliance[top + 1] = xy - over * px * py;
        compliance[top + 2] = xz - over * px * pz;
        compliance[top + width + 1] = yy - over * py * py;
        compliance[top + width + 2] = yz - over * py * pz;
        compliance[top + 2 * width + 2] = zz - over * pz * pz;
      }
      if (width > 3) spokes.gramBeside(first, end + 1, ease, compliance, at * width, width);
    }
  }

  advance(mu: number): void {
    const { regions, starts, ease, aim, gain, pairs } = this;
    for (let r = 0; r < regions.length; r++) {
      const first = starts[r];
      const end = starts[r + 1] - 1;
      this.spokes.project(first, end + 1, this.nodes.bendStep, regions[r].at, gain);
      const product = mu * this.shares[r];
      const rise = aim[end] + gain[end];
      for (let v = first; v < end; v++) pairs.move(v, aim[v] + ease[v] * (gain[v] - rise), product);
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
