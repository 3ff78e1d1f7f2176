/**
 * The search outside the plane. Each round takes the lightest lap of the diagram and finds the best tour of its
 * pieces. Where a slope cost the lap some of that length, the lap gets a node of its own with the right one.
 * Where that tour misses a region, the piece is split.
 */
import { type Chain, legInto, legOutOf, pathLength, type Settings, type Solution } from "../../chain.ts";
import { solveConvex } from "../../convex/method.ts";
import { distance, largestMagnitude, ULP, type Vector } from "../../math/vector.ts";
import { Ball } from "../../regions/ball.ts";
import { deferred, MAX_BYTES, type Relaxation, Search } from "../search.ts";
import { Diagram, type Leg, type Node, S } from "./diagram.ts";
import { land, pointsOf, polish } from "./landing.ts";
import { blurredPatches, refocus } from "./patches.ts";
import { Patch, type Piece, piecesOf } from "./piece.ts";

interface Best {
  points: Float64Array;
  length: number;
  pieces?: Piece[];
}

class Unfolding implements Relaxation {
  bound: number;
  readonly bytes = 0;
  /** Its ends are shapes like any other. */
  private readonly chain: Chain;
  private readonly best: Best;
  private readonly search: Search;
  private readonly diagram: Diagram;

  constructor(chain: Chain, best: Best, bound: number, search: Search) {
    const { dimension: d, shapes, loop } = chain;
    const count = shapes.length;
    this.bound = bound;
    this.chain = chain;
    this.best = best;
    this.search = search;
    this.diagram = new Diagram(loop ? count : count + 1, d, search);
    const { diagram } = this;
    const points = pointsOf(best.points, d);
    shapes.forEach((shape, i) => {
      const pieces = piecesOf(shape);
      diagram.reserve(pieces.length, 0);
      const [before, after] = loop
        ? [points.at(i - 1), points[(i + 1) % count]]
        : [points[i - 1], points[i + 1]];
      for (const piece of pieces) diagram.addBetween(piece, i, before, after);
    });
    if (!loop) diagram.add(undefined, count, new Float64Array(d), new Float64Array(d));
    diagram.layers.forEach((nodes, k, layers) => {
      const next = layers[(k + 1) % layers.length];
      diagram.reserve(0, nodes.length * next.length);
      for (const a of nodes) for (const b of next) diagram.link(a, b, diagram.weigh(a, b));
    });
  }

  tighten(): Relaxation[] {
    const { diagram, search } = this;
    const lap = diagram.sweep();
    if (!lap) return [];
    const weight = lap.reduce((sum, leg) => sum + leg.weight, 0);
    const rounding = lap.length * (search.negligible + 4 * this.chain.dimension * ULP * search.length);
    this.bound = Math.max(this.bound, weight - rounding);
    if (S.log) console.log(this.bound, search.length, diagram.nodeCount, diagram.legCount, search.work.used);
    if (this.bound < search.cutoff) {
      search.discard(diagram.prune(search.cutoff + 2 * rounding) - rounding);
      if (this.study(lap, weight, rounding / 64)) return [this];
    }
    search.discard(this.bound);
    return [];
  }

  /** Offers the lap's tour, and makes the lap heavier. False if rounding leaves no way to. */
  private study(lap: Leg[], weight: number, negligible: number): boolean {
    const { chain, best, search, diagram } = this;
    const { dimension: d, shapes } = chain;
    const count = shapes.length;
    const pieces = shapes.map((_, i) => lap[i].from.piece as Piece);
    const relaxed = solveConvex(
      { ...chain, shapes: pieces.map(({ shape }) => shape) },
      { epsilon: search.epsilon / 64, work: search.work },
    );
    search.pay(pieces.reduce((sum, { part }) => sum + 150 + part.cost, 0));
    const tour = { points: land(chain, pieces, relaxed.points), length: 0, pieces };
    tour.length = pathLength(chain, tour.points);
    if (tour.length < best.length) {
      if (pieces.some((piece) => piece instanceof Patch)) polish(chain, pieces, tour, 4, search.work);
      search.length = Object.assign(best, tour).length;
    }

    const gap = best.length - weight;
    const points = pointsOf(relaxed.points, d);
    const legs = pointsOf(relaxed.directions as Float64Array, d);
    const still = new Float64Array(d);
    const into = (i: number): Vector => legs[legInto(chain, i)] ?? still;
    const out = (i: number): Vector => legs[legOutOf(chain, i)] ?? still;
    const least = (S.share * gap) / (4 * count);
    const landed = pointsOf(tour.points, d);
    const splits = new Set<Node>();
    const hasPatches = diagram.layers.some((nodes) => nodes.some(({ piece }) => piece instanceof Patch));
    let changed = false;
    for (let i = 0; i < count; i++) {
      const { from: node } = lap[i];
      const piece = pieces[i];
      const loss =
        diagram.lowest(node, into(i), out(i)) -
        diagram.lowest(node, into(i), node.slope) -
        diagram.lowest(node, node.slope, out(i));
      const miss = tour.length - relaxed.length > gap / 4 ? 2 * distance(points[i], landed[i], d) : 0;
      if (
        piece.ways > 0 &&
        (miss > least ||
          (loss > least && (piece instanceof Patch || (hasPatches && node.revisions >= S.rev))))
      )
        splits.add(node);
      else if (loss > least && !(piece instanceof Patch)) {
        this.revise(lap, i, points[i], into(i), out(i));
        changed = true;
      }
    }
    let gain = -weight;
    lap.forEach((leg, i) => {
      const along = diagram.weightAlong(leg.from, leg.to, i < count ? out(i) : still);
      leg.weight = Math.max(leg.weight, along);
      gain += leg.weight;
    });
    if ([...splits].some(({ piece }) => piece instanceof Patch) || (hasPatches && gain < gap / 8)) {
      for (const node of blurredPatches(diagram, weight + S.crit * gap, (S.blur * gap) / count))
        splits.add(node);
    }
    for (const node of splits)
      diagram.split(
        node.piece instanceof Patch
          ? [node]
          : diagram.layers[node.layer].filter(({ piece }) => piece === node.piece),
      );
    if (splits.size > 0) refocus(diagram, diagram.layers[lap.length - 1][0]);
    return gap > negligible && (splits.size > 0 || (changed && gain > 0) || gain > negligible);
  }

  private revise(lap: Leg[], layer: number, point: Float64Array, into: Vector, out: Vector): void {
    const { diagram } = this;
    const count = lap.length;
    const reach = Math.min(count - 1, Math.floor(S.reach * lap[layer].from.revisions));
    for (let k = reach; k >= 0; k--) diagram.isolate(lap, (layer - k + count) % count, false);
    for (let k = reach; k >= 0; k--) diagram.isolate(lap, (layer + k) % count, true);
    const node = lap[layer].from;
    node.point = point.slice();
    node.slope = point.map((_, k) => (into[k] + out[k]) / 2);
    node.revisions++;
    for (const leg of [...node.into, ...node.out]) leg.weight = diagram.weigh(leg.from, leg.to);
  }
}

/** Improves on a first solution. */
export function solveInSpace(given: Chain, first: Solution, { epsilon, work }: Settings): Solution {
  const { dimension: d, start, end } = given;
  const [head, tail] = [start, end].map((point) => (point ? [point] : []));
  const shapes = [
    ...head.map((at) => new Ball(at, 0)),
    ...given.shapes,
    ...tail.map((at) => new Ball(at, 0)),
  ];
  const chain: Chain = { ...given, start: undefined, end: undefined, shapes };
  const best: Best = { points: new Float64Array(shapes.length * d), length: first.length };
  best.points.set(first.points, head.length * d);
  if (start) best.points.set(start);
  if (end) best.points.set(end, best.points.length - d);
  const search = new Search(epsilon, work, best.length, 16 * ULP * largestMagnitude(best.points), MAX_BYTES);
  search.run([deferred(first.lowerBound, () => new Unfolding(chain, best, first.lowerBound, search))]);
  if (best.pieces) polish(chain, best.pieces, best, Infinity, work);
  const points = best.points.slice(head.length * d, best.points.length - tail.length * d);
  return { points, length: best.length, lowerBound: search.lowerBound, reason: search.reason };
}
