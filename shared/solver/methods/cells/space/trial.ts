/** A lap beside the best tour of its pieces, which tells where the lap's weight falls short of its tours. */
import type { Link, Minorant, PieceNode } from "./diagram.ts";
import type { Incumbent } from "./incumbent.ts";
import { pointsOf } from "./landing.ts";
import type { Weights } from "./weights.ts";

/** Each list has an entry for each layer. */
export class Trial {
  readonly nodes: PieceNode[] = [];
  readonly length: number;
  readonly points: readonly Float64Array[];
  readonly arriving: readonly Float64Array[];
  readonly leaving: readonly Float64Array[];
  /** What each node's slope loses on this lap. */
  readonly losses: number[];
  /** What a piece that can be split gains by reaching below the tour's stop, as a cap does if touched from inside. */
  readonly sags: readonly number[];
  /** That, and what it gains by holding more than its region does. */
  readonly errors: readonly number[];
  /** The least of (arriving − leaving)·(p − o) over each piece. Their sum is a bound on the lap's tours. */
  private readonly terms: readonly number[];

  constructor(lap: readonly Link[], incumbent: Incumbent, weights: Weights) {
    const { nodes } = this;
    const { dimension: d, shapes } = incumbent.chain;
    nodes.length = lap.reduce((sum, { span }) => sum + span, 0);
    for (const { from, passage } of lap) {
      nodes[from.layer] = from;
      for (const node of passage.nodes) nodes[node.layer] = node;
    }
    const { relaxed, misses } = incumbent.try(shapes.map((_, i) => nodes[i].piece));
    const points = pointsOf(relaxed.points, d);
    const legs = pointsOf(relaxed.directions, d);
    const leaving = nodes.map((_, i) => legs[i] ?? new Float64Array(d));
    const arriving = nodes.map((_, i) => leaving[(i || nodes.length) - 1]);
    const terms = nodes.map((node, i) => weights.lowest(node, arriving[i], leaving[i]));
    this.length = relaxed.length;
    this.points = points;
    this.arriving = arriving;
    this.leaving = leaving;
    this.terms = terms;
    this.losses = nodes.map(() => 0);
    for (const { from, to } of lap) {
      const { layer: i, slope } = from;
      if (from !== to)
        this.losses[i] =
          terms[i] - weights.lowest(from, arriving[i], slope) - weights.lowest(from, slope, leaving[i]);
    }
    this.sags = nodes.map(({ piece }, i) => {
      if (!piece.split) return 0;
      let term = 0;
      for (let k = 0; k < d; k++)
        term += (arriving[i][k] - leaving[i][k]) * (points[i][k] - weights.origin[k]);
      return Math.max(0, term - terms[i]);
    });
    this.errors = this.sags.map((sag, i) => (nodes[i].piece.split ? sag + 2 * misses[i] : 0));
  }

  passes(nodes: readonly PieceNode[]): boolean {
    return nodes.every((node) => this.nodes[node.layer] === node);
  }

  /** For a link whose passage is on the lap. */
  minorant({ from, to, passage }: Link): Minorant {
    const constant = passage.nodes.reduce((sum, { layer }) => sum + this.terms[layer], 0);
    return { first: this.leaving[from.layer], last: this.arriving[to.layer], constant };
  }
}
