/**
 * Intersections that have an inside, whose point is origin + u. Each constraint is a row of math/barrier.ts,
 * g = ½κ‖u‖² + a·u − b ≤ 0, with the gradient n = a + κu. It takes Newton steps on
 *
 *     bend = Σ λ·n        σ = −g        λ·σ = μ
 *
 * so the compliance is the inverse of Σ λ·(κI + nnᵀ/σ).
 */
import { CURVATURE, EXTRAS, OFFSET } from "../../../math/barrier.ts";
import { copyPoint } from "../../../math/vector.ts";
import type { IntersectionForm } from "../../../regions/shape.ts";
import { allot } from "./arena.ts";
import { type AtNode, type Nodes, Pairs, type RegionBlock, startsOf } from "./nodes.ts";
import { Factors, Rows } from "./rows.ts";

/** Along a face the stiffness is μ² of that across it. This share more keeps rounding from making it negative. */
const DAMPING = 1e-14;

export class Intersections implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<IntersectionForm>[];
  /** Region r has the constraints from `starts[r]` to `starts[r + 1]`. */
  private readonly starts: Int32Array;
  /** Each n, κ and b. */
  private readonly gradients: Rows;
  private readonly curvature: Float64Array;
  private readonly bound: Float64Array;
  /** −g, which σ reaches only as the steps grow small. It is carried along: in a sliver, g(u) has no digits. */
  private readonly room: Float64Array;
  private readonly weights: Float64Array;
  /** By node. */
  private readonly u: Float64Array;
  private readonly uStep: Float64Array;
  private readonly force: Float64Array;
  private readonly stiffness: Factors;

  constructor(nodes: Nodes, regions: readonly AtNode<IntersectionForm>[]) {
    const { dimension: d, width, origin } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, ({ rows, rank }) => rows.length / (rank + EXTRAS));
    const count = this.starts[regions.length];
    this.degree = count;
    this.cost = regions.length * (3 + width ** 3 / 12) + count * (1 + (width * width) / 18);
    this.pairs = new Pairs(count);
    this.gradients = new Rows(count, width);
    this.curvature = allot(count);
    this.bound = allot(count);
    this.room = allot(count);
    this.weights = allot(count);
    this.u = allot(origin.length);
    this.uStep = allot(origin.length);
    this.force = allot(width);
    this.stiffness = new Factors(1, width);
    let c = 0;
    for (const { at, form } of regions) {
      const { rows, rank } = form;
      copyPoint(form.frame.origin, 0, origin, at, d);
      for (let row = 0; row < rows.length; row += rank + EXTRAS, c++) {
        for (let k = 0; k < rank; k++) this.gradients.values[c * width + k] = rows[row + k];
        this.curvature[c] = rows[row + rank + CURVATURE];
        this.room[c] = this.bound[c] = rows[row + rank + OFFSET];
      }
    }
  }

  centre(mu: number): void {
    this.pairs.slack.set(this.bound);
    for (let c = 0; c < this.degree; c++) this.pairs.multiplier[c] = mu / this.bound[c];
  }

  linearise(mu: number): void {
    const { regions, starts, curvature, gradients, room, weights, u, uStep, force, stiffness, pairs } = this;
    const { width, bend, offset, compliance } = this.nodes;
    const matrix = stiffness.left.values;
    uStep.fill(0);
    for (let r = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      const first = starts[r];
      const end = starts[r + 1];
      let bowing = this.nodes.tether;
      for (let c = first; c < end; c++) {
        weights[c] = pairs.answer(c, room[c], mu);
        bowing += pairs.multiplier[c] * curvature[c];
      }
      gradients.combine(first, end, weights, force, 0);
      for (let c = first; c < end; c++) weights[c] = pairs.multiplier[c] / pairs.slack[c];
      gradients.gram(first, end, weights, matrix, 0);
      for (let k = 0; k < width; k++) {
        // Nothing pulls along an axis that the region lacks, so any stiffness of the right size will do.
        matrix[k * width + k] += k < form.rank ? bowing + DAMPING * matrix[k * width + k] : matrix[0];
        force[k] = bend[at + k] - force[k];
      }
      stiffness.invert(compliance.values, at * width);
      compliance.project(at, at + width, force, 0, uStep);
      for (let k = at; k < at + width; k++) offset[k] = u[k] + uStep[k];
    }
  }

  /** A point that leaves its region is drawn back towards the origin, to where g(u/reach) = 0. */
  advance(mu: number): void {
    const { regions, starts, gradients, curvature, bound, room, u, uStep, pairs } = this;
    const { width, bendStep, compliance } = this.nodes;
    const approach = this.weights.fill(0);
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const first = starts[r];
      const end = starts[r + 1];
      compliance.project(at, at + width, bendStep, at, uStep);
      gradients.project(first, end, uStep, at, approach);
      let half = 0;
      let halfStep = 0;
      for (let k = at; k < at + width; k++) {
        u[k] += uStep[k];
        half += 0.5 * u[k] * u[k];
        halfStep += 0.5 * uStep[k] * uStep[k];
      }
      let reach = 1;
      for (let c = first; c < end; c++) {
        const sigma = room[c] - approach[c];
        pairs.move(c, pairs.answer(c, sigma, mu), sigma, mu);
        const left = sigma - curvature[c] * halfStep;
        room[c] = left;
        if (left >= 0) continue;
        if (curvature[c] > 0) pairs.violation -= pairs.multiplier[c] * left;
        const height = bound[c] - left - curvature[c] * half;
        const root = Math.sqrt(height * height + 4 * curvature[c] * bound[c] * half);
        reach = Math.max(
          reach,
          height > 0 ? (height + root) / (2 * bound[c]) : (2 * curvature[c] * half) / (root - height),
        );
      }
      const back = 1 - 1 / reach;
      for (let k = at; k < at + width; k++) {
        uStep[k] -= back * u[k];
        u[k] -= back * u[k];
      }
      for (let c = first; c < end; c++) {
        room[c] += back * (bound[c] - room[c] + (1 - back) * curvature[c] * half);
        if (curvature[c] === 0) continue;
        for (let k = 0; k < width; k++) gradients.values[c * width + k] += curvature[c] * uStep[at + k];
      }
    }
  }

  writePoints(points: Float64Array): void {
    const { dimension: d, origin } = this.nodes;
    for (const { at } of this.regions) for (let k = at; k < at + d; k++) points[k] = origin[k] + this.u[k];
  }
}
