/**
 * Intersections that are flat or thin. Each is solved in orthonormal axes B of its own, which span its flat and lie
 * along the principal axes of its barrier's Hessian. There its stiffness is near to diagonal, so elimination keeps
 * the digits of every direction, however they differ in size. It feels B·bend, and its compliance is BᵀWB.
 */
import { CURVATURE, EXTRAS, OFFSET } from "../../../math/barrier.ts";
import { principalAxes } from "../../../math/principal-axes.ts";
import { copyPoint, dot, identity, norm } from "../../../math/vector.ts";
import type { IntersectionForm } from "../../../regions/shape.ts";
import { allot } from "./arena.ts";
import { Intersections } from "./intersections.ts";
import { type AtNode, Nodes, type Pairs, type RegionBlock } from "./nodes.ts";
import { Rows } from "./rows.ts";

/** The unit principal axes of Σ (aaᵀ/b² + κI/b), in the coordinates of the frame. */
function turnOf({ rows, rank }: IntersectionForm): Float64Array[] {
  const roots: ArrayLike<number>[] = [];
  let bowing = 0;
  for (let at = rank; at < rows.length; at += rank + EXTRAS) {
    roots.push(rows.subarray(at - rank, at).map((a) => a / rows[at + OFFSET]));
    bowing += rows[at + CURVATURE] / rows[at + OFFSET];
  }
  for (const axis of identity(rank)) roots.push(axis.map((x) => x * Math.sqrt(bowing)));
  return principalAxes(roots, rank, 0).map((axis) => axis.map((x) => x / norm(axis, rank)));
}

export class ThinIntersections implements RegionBlock {
  readonly degree: number;
  readonly cost: number;
  readonly pairs: Pairs;
  private readonly nodes: Nodes;
  private readonly regions: readonly AtNode<IntersectionForm>[];
  /** Region r is node r of these. */
  private readonly local: Nodes;
  private readonly inner: Intersections;
  /** Each B, with rows of zeros for the axes that a flat lacks. */
  private readonly axes: Rows;
  private readonly product: Float64Array;

  constructor(nodes: Nodes, regions: readonly AtNode<IntersectionForm>[]) {
    const { dimension: d, width } = nodes;
    this.nodes = nodes;
    this.regions = regions;
    this.local = new Nodes(d, regions.length);
    this.axes = new Rows(regions.length * width, width);
    this.product = allot(width * width);
    const turned = regions.map(({ at, form }, r) => {
      const { frame, rank } = form;
      const rows = form.rows.slice();
      copyPoint(frame.origin, 0, nodes.origin, at, d);
      turnOf(form).forEach((axis, j) => {
        for (let row = 0; row < rows.length; row += rank + EXTRAS)
          rows[row + j] = dot(form.rows.subarray(row), axis, rank);
        for (let i = 0; i < rank; i++) {
          for (let k = 0; k < d; k++)
            this.axes.values[(r * width + j) * width + k] += axis[i] * frame.axes[i][k];
        }
      });
      return { at: r * width, form: { ...form, rows, frame: { ...frame, origin: new Float64Array(d) } } };
    });
    this.inner = new Intersections(this.local, turned);
    this.degree = this.inner.degree;
    this.cost = this.inner.cost + (regions.length * width ** 3) / 4;
    this.pairs = this.inner.pairs;
  }

  #toLocal(vectors: Float64Array, out: Float64Array): void {
    const { width } = this.nodes;
    out.fill(0);
    for (const [r, { at }] of this.regions.entries())
      this.axes.project(r * width, (r + 1) * width, vectors, at, out);
  }

  #fromLocal(vectors: Float64Array, out: Float64Array): void {
    const { width } = this.nodes;
    for (const [r, { at }] of this.regions.entries())
      this.axes.combine(r * width, (r + 1) * width, vectors, out, at);
  }

  centre(mu: number): void {
    this.inner.centre(mu);
  }

  linearise(mu: number): void {
    const { width, bend, offset, compliance } = this.nodes;
    const { local, axes, product } = this;
    this.#toLocal(bend, local.bend);
    local.tether = this.nodes.tether;
    this.inner.linearise(mu);
    this.#fromLocal(local.offset, offset);
    for (const [r, { at }] of this.regions.entries()) {
      const first = r * width;
      // WB, a row at a time, then Bᵀ times that.
      for (let i = 0; i < width; i++) {
        const weights = local.compliance.values.subarray((first + i) * width - first);
        axes.combine(first, first + width, weights, product, i * width);
      }
      for (let j = 0; j < width; j++) {
        for (let k = 0; k <= j; k++) {
          let sum = 0;
          for (let i = 0; i < width; i++)
            sum += axes.values[(first + i) * width + j] * product[i * width + k];
          compliance.values[(at + j) * width + k] = compliance.values[(at + k) * width + j] = sum;
        }
      }
    }
  }

  advance(mu: number): void {
    this.#toLocal(this.nodes.bendStep, this.local.bendStep);
    this.inner.advance(mu);
  }

  writePoints(points: Float64Array): void {
    const { dimension: d, origin } = this.nodes;
    this.inner.writePoints(this.local.bend);
    this.#fromLocal(this.local.bend, points);
    for (const { at } of this.regions) for (let k = at; k < at + d; k++) points[k] += origin[k];
  }
}
