/**
 * Intersections, whose point is origin + Bᵀu. Each constraint is a row of math/constraint-rows.ts,
 * g = ½κ‖u‖² + a·u − b ≤ 0, with the gradient n = a + κu. It takes Newton steps on
 *
 *     B·bend = Σ λ·n        σ = −g        λ·σ = μ
 *
 * so the compliance is BᵀK⁻¹B, with the stiffness K = Σ λ·(κI + nnᵀ/σ).
 *
 * B is mostly I. For a flat or thin set its rows span the flat, along the principal axes of the barrier's Hessian.
 * There K is near to diagonal, so elimination keeps the digits of every direction, however they differ in size.
 */
import { MAX_DIMENSION } from "../../../../input.ts";
import { CURVATURE, EXTRAS, OFFSET, rayLength } from "../../../math/constraint-rows.ts";
import { principalAxes } from "../../../math/principal-axes.ts";
import { dot, identity, norm } from "../../../math/vector.ts";
import type { IntersectionForm } from "../../../regions/shape.ts";
import { allot, copy, type Numbers } from "./arena.ts";
import { Factors } from "./factors.ts";
import { type AtNode, type Nodes, type RegionBlock, startsOf } from "./nodes.ts";
import { Pairs } from "./pairs.ts";
import { Rows } from "./rows.ts";

/** Along a face the stiffness is μ² of that across it. This share more keeps rounding from making it negative. */
const DAMPING = 1e-14;

const point = new Float64Array(MAX_DIMENSION);

/** The unit principal axes of Σ (aaᵀ/b² + κI/b), in the coordinates of the frame. */
function turnOf({ frame: { rows }, rank }: IntersectionForm): Float64Array[] {
  const roots: ArrayLike<number>[] = [];
  let bowing = 0;
  for (let at = rank; at < rows.length; at += rank + EXTRAS) {
    roots.push(rows.slice(at - rank, at).map((a) => a / rows[at + OFFSET]));
    bowing += rows[at + CURVATURE] / rows[at + OFFSET];
  }
  for (const axis of identity(rank)) roots.push(axis.map((x) => x * Math.sqrt(bowing)));
  return principalAxes(roots, rank, 0).map((axis) => axis.map((x) => x / norm(axis, rank)));
}

export class Intersections implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  /** σ leads, and λ follows. */
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<IntersectionForm>[];
  /** Region r has the constraints from `starts[r]` to `starts[r + 1]`. */
  private readonly starts: readonly number[];
  /** Each n, κ and b. */
  private readonly gradients: Rows;
  private readonly curvature: Numbers;
  private readonly bound: Numbers;
  /** −g, which σ reaches only as the steps grow small. It is carried along: in a sliver, g(u) has no digits. */
  private readonly room: Numbers;
  /** For the step under way: each λ if u stayed put, or how much nearer u comes; and each λ/σ. */
  private readonly weights: Numbers;
  private readonly stiffness: Numbers;
  /** Region r has the rows from r·width on: those of B, with zeros for the axes that a flat lacks; u; and [K B]. */
  private readonly axes: Rows;
  private readonly u: Numbers;
  private readonly factors: Factors;

  constructor(nodes: Nodes, regions: readonly AtNode<IntersectionForm>[]) {
    const { dimension: d, width, origin } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.starts = startsOf(regions, ({ frame, rank }) => frame.rows.length / (rank + EXTRAS));
    const count = this.starts[regions.length];
    this.degree = count;
    this.cost = regions.length * (3 + width ** 3 / 16) + count * (1 + (width * width) / 18);
    this.pairs = new Pairs(count);
    this.gradients = new Rows(count, width);
    this.curvature = allot(count);
    this.bound = allot(count);
    this.room = allot(count);
    this.weights = allot(count);
    this.stiffness = allot(count);
    this.axes = new Rows(regions.length * width, width);
    this.u = allot(regions.length * width);
    this.factors = new Factors(regions.length, width);
    const axes = this.axes.values;
    for (let r = 0, c = 0; r < regions.length; r++) {
      const { at, form } = regions[r];
      const { rank, frame } = form;
      const { rows } = frame;
      const turn = rank === d && form.isPlump ? undefined : turnOf(form);
      for (let k = 0; k < d; k++) origin[at + k] = frame.origin[k];
      for (let j = 0, to = r * width * width; j < rank; j++, to += width) {
        if (!turn) axes[to + j] = 1;
        else
          for (let i = 0; i < rank; i++)
            for (let k = 0; k < d; k++) axes[to + k] += turn[j][i] * frame.axes[i][k];
      }
      for (let row = 0; row < rows.length; row += rank + EXTRAS, c++) {
        for (let j = 0; j < rank; j++)
          this.gradients.values[c * width + j] = turn
            ? dot(rows.slice(row, row + rank), turn[j], rank)
            : rows[row + j];
        this.curvature[c] = rows[row + rank + CURVATURE];
        this.room[c] = this.bound[c] = rows[row + rank + OFFSET];
        nodes.extent[at] += (this.bound[c] * this.bound[c] * d) / (this.starts[r + 1] - this.starts[r]);
      }
    }
  }

  centre(mu: number): void {
    copy(this.bound, 0, this.pairs.leader, 0, this.degree);
    for (let c = 0; c < this.degree; c++) this.pairs.follower[c] = mu / this.bound[c];
  }

  linearise(mu: number): void {
    const { regions, starts, curvature, gradients, room, weights, stiffness, u, factors, pairs } = this;
    const { width, bend, offset, compliance } = this.nodes;
    const { sides } = factors;
    const { stride, values: system } = factors.rows;
    const axes = this.axes.values;
    for (let r = 0, top = 0; r < regions.length; r++, top += width) {
      const { at, form } = regions[r];
      const first = starts[r];
      const end = starts[r + 1];
      let bowing = this.nodes.tether;
      for (let c = first; c < end; c++) {
        const lambda = pairs.follower[c];
        const over = 1 / pairs.leader[c];
        weights[c] = lambda + (mu - lambda * room[c]) * over;
        stiffness[c] = lambda * over;
        bowing += lambda * curvature[c];
      }
      gradients.combine(first, end, weights, sides, 0);
      gradients.gram(first, end, stiffness, system, top * stride, stride);
      this.axes.combine(top, top + width, u, sides, width);
      for (let j = 0, row = top * stride, i = top * width; j < width; j++, row += stride) {
        // Nothing pulls along an axis that the region lacks, so any stiffness will do.
        system[row + j] += j < form.rank ? bowing + DAMPING * system[row + j] : 1;
        let pull = 0;
        for (let k = 0; k < width; k++, i++) {
          const axis = axes[i];
          system[row + width + k] = axis;
          pull += bend[at + k] * axis;
        }
        sides[j] -= pull;
      }
      factors.eliminate(top, compliance, at * width);
      factors.forward(top);
      for (let k = 0; k < width; k++) offset[at + k] = sides[width + k];
    }
  }

  /** A point that leaves its region is drawn back towards the origin, to where g = 0. */
  advance(mu: number): void {
    const { regions, starts, gradients, curvature, bound, room, weights, u, factors, pairs } = this;
    const { width, bendStep } = this.nodes;
    // Its first side is the step of u, negated.
    const { sides } = factors;
    for (let r = 0, top = 0; r < regions.length; r++, top += width) {
      const first = starts[r];
      const end = starts[r + 1];
      for (let k = 0, { at } = regions[r]; k < width; k++) sides[width + k] = bendStep[at + k];
      factors.backward(top);
      gradients.project(first, end, sides, 0, weights);
      let half = 0;
      let halfStep = 0;
      for (let k = 0; k < width; k++) {
        const moved = u[top + k] - sides[k];
        u[top + k] = moved;
        half += 0.5 * moved * moved;
        halfStep += 0.5 * sides[k] * sides[k];
      }
      let kept = 1;
      let load = 0;
      for (let c = first; c < end; c++) {
        const sigma = room[c] + weights[c];
        load += bound[c] * pairs.move(c, sigma, mu);
        const left = sigma - curvature[c] * halfStep;
        room[c] = left;
        if (left >= 0) continue;
        const slope = bound[c] - left - curvature[c] * half;
        kept = Math.min(kept, rayLength(2 * curvature[c] * half, slope, bound[c]));
      }
      const back = 1 - kept;
      pairs.violation += back * load;
      for (let k = 0; k < width; k++) {
        sides[k] += back * u[top + k];
        u[top + k] -= back * u[top + k];
      }
      for (let c = first; c < end; c++) {
        room[c] += back * (bound[c] - room[c] + (1 - back) * curvature[c] * half);
        if (curvature[c] === 0) continue;
        for (let k = 0; k < width; k++) gradients.values[c * width + k] -= curvature[c] * sides[k];
      }
    }
  }

  writePoints(points: Numbers): void {
    const { dimension: d, width, origin } = this.nodes;
    this.regions.forEach(({ at, form }, r) => {
      this.axes.combine(r * width, (r + 1) * width, this.u, points, at);
      for (let k = 0; k < d; k++) point[k] = points[at + k] + origin[at + k];
      // After a very long step, `room` may have drifted from −g. A tour that is no number is dropped anyway.
      if (norm(point, d) < Infinity) form.closest(point, point);
      for (let k = 0; k < d; k++) points[at + k] = point[k];
    });
  }
}
