/**
 * Unions of polygons. The argument is that of `unions`, with points spaced evenly along the edges.
 *
 * Successors come from a table for each edge. The next region's edges cut it into intervals, and the points of
 * each interval outside that region get it as their successor. Then the region after it cuts the edge, and so
 * on. A union-find forest leads from each point to the next that has no successor yet.
 */

import type { Work } from "../../budget/work.ts";
import { rootOf, upTo } from "../../math/indices.ts";
import { distance, distanceAt } from "../../math/vector.ts";
import type { Settings, Solution } from "../../problem/chain.ts";
import { boxOf } from "../../regions/extent.ts";
import type { Segment } from "../../regions/segment.ts";
import { blurOf, distanceTo, edgesOf, type FixedChain } from "./bodies.ts";
import { Bracket, less, type Pass } from "./bracket.ts";
import { payOrRefuse, requireMemory } from "./budget.ts";
import { boxesMeet } from "./disjoint.ts";
import { type Layer, type LayerSource, tourSamples } from "./dynamic-program.ts";
import { NEGLIGIBLE, type Successors, successorsByOracle } from "./successors.ts";
import { weightedStep } from "./weighted-nearest.ts";

/** Points along an edge: the k-th of `count` is (x, y) + k·spacing·(cos, sin). */
export interface Row {
  readonly edge: Segment;
  readonly x: number;
  readonly y: number;
  readonly cos: number;
  readonly sin: number;
  readonly spacing: number;
  readonly count: number;
}

/** Points within `radius` of all of an edge that a path of this length can reach. */
export function rowAlong(edge: Segment, { start, end }: FixedChain, length: number, radius: number): Row {
  const [x, y, toX, toY] = Array.from(edge.vertices);
  const size = distanceAt(edge.vertices, 0, edge.vertices, 2, 2);
  const [cos, sin] = size > 0 ? [(toX - x) / size, (toY - y) / size] : [1, 0];
  const middle = [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
  const foot = (middle[0] - x) * cos + (middle[1] - y) * sin;
  const from = Math.max(0, foot - length / 2);
  const span = Math.min(size, foot + length / 2) - from;
  const isReached = span >= 0 && distance(middle, [x + foot * cos, y + foot * sin], 2) <= length / 2;
  const count = isReached ? Math.ceil(span / (2 * radius)) || 1 : 0;
  const first = from + span / (2 * count);
  return { edge, x: x + first * cos, y: y + first * sin, cos, sin, spacing: span / count || radius, count };
}

function pointOf({ x, y, cos, sin, spacing }: Row, k: number): number[] {
  return [x + k * spacing * cos, y + k * spacing * sin];
}

export function layerOf(rows: readonly Row[]): Layer {
  const size = rows.reduce((sum, { count }) => sum + count, 0);
  const points = (): Float64Array => {
    const all = new Float64Array(2 * size);
    let at = 0;
    for (const row of rows) for (let k = 0; k < row.count; k++, at += 2) all.set(pointOf(row, k), at);
    return all;
  };
  return { measure: () => ({ size, cost: 3 * size + rows.length }), points };
}

/** Where edges cross a row or end beside it, in spacings from its first point, with the row's own ends. */
function cutsOf(
  { x, y, cos, sin, spacing, count }: Row,
  edges: readonly Segment[],
  beside: number,
): number[] {
  const cuts = [0, count - 1];
  for (const { vertices } of edges) {
    const fromAlong = (vertices[0] - x) * cos + (vertices[1] - y) * sin;
    const toAlong = (vertices[2] - x) * cos + (vertices[3] - y) * sin;
    const fromSide = (vertices[1] - y) * cos - (vertices[0] - x) * sin;
    const toSide = (vertices[3] - y) * cos - (vertices[2] - x) * sin;
    if (Math.abs(fromSide) <= beside) cuts.push(fromAlong / spacing);
    if (Math.abs(toSide) <= beside) cuts.push(toAlong / spacing);
    if (fromSide < 0 !== toSide < 0) {
      cuts.push((fromAlong + (fromSide / (fromSide - toSide)) * (toAlong - fromAlong)) / spacing);
    }
  }
  return cuts.filter((cut) => cut >= 0 && cut <= count - 1).sort((a, b) => a - b);
}

/** Successors of the points of `rows`. A point within about `tolerance` of a region may count as in it. */
export function successorsByTable(
  chain: FixedChain,
  rows: readonly Row[][],
  tolerance: number,
  work: Work,
): Successors {
  const { shapes } = chain;
  const boxes = shapes.map(boxOf);
  const margins = shapes.map((shape) => tolerance + blurOf(shape));
  const edges = rows.map((own) => own.map(({ edge }) => edge));

  const fillTable = (region: number, row: Row, table: Int32Array): void => {
    work.pay(50 + row.count);
    const forest = upTo(row.count + 1);
    const box = boxOf(row.edge);
    for (let next = region + 1; next < shapes.length && rootOf(forest, 0) < row.count; next++) {
      const isNear = boxesMeet(box, boxes[next], margins[next]);
      work.pay(isNear ? 20 + edges[next].length : 20);
      const cuts = cutsOf(row, isNear ? edges[next] : [], 4 * margins[next]);
      for (let c = 1; c < cuts.length; c++) {
        let k = rootOf(forest, Math.ceil(cuts[c - 1]));
        if (k > cuts[c]) continue;
        if (isNear) work.pay(20 + shapes[next].cost);
        if (isNear && distanceTo(shapes[next], pointOf(row, (cuts[c - 1] + cuts[c]) / 2)) <= margins[next])
          continue;
        for (; k <= cuts[c]; k = rootOf(forest, k)) {
          table[k] = next;
          forest[k] = k + 1;
        }
      }
    }
  };

  return (region, points) => {
    if (region < 0) return successorsByOracle(chain, tolerance, work)(region, points);
    const successors = new Int32Array(points.length / 2).fill(shapes.length);
    let at = 0;
    for (const row of rows[region]) {
      if (row.count > 0) fillTable(region, row, successors.subarray(at, at + row.count));
      at += row.count;
    }
    return successors;
  };
}

export function tourPolygonUnions(chain: FixedChain, { epsilon, work }: Settings): Solution {
  const edges = chain.shapes.map(edgesOf);
  const edgeCount = edges.reduce((sum, own) => sum + own.length, 0);
  requireMemory(400 * edgeCount);
  const learnt = { costPerPoint: 0 };
  const pass: Pass = (guess, slack) => {
    payOrRefuse(work, 30 * edgeCount);
    const radius = slack / (2 * edges.length);
    const rows = edges.map((own) => own.map((edge) => rowAlong(edge, chain, guess + slack, radius)));
    const successors = successorsByTable(chain, rows, NEGLIGIBLE * radius, work);
    const layers: LayerSource = (i) => layerOf(rows[i]);
    return less(slack, tourSamples(chain, layers, weightedStep, work, { successors, learnt }));
  };
  return new Bracket(chain, work).search(pass).tighten(pass, epsilon);
}
