/** The first graph of a subproblem: a few cells for each region, and every leg between them. */
import type { Search } from "../search.ts";
import { openings } from "./anchor.ts";
import { BOX, C, chordBetween } from "./box.ts";
import { INSIDE } from "./enclosure.ts";
import { DROP, type Graph, type Layering, SPLIT } from "./graph.ts";
import type { Outline } from "./outline.ts";
import type { GraphPool } from "./pool.ts";
import type { Prices } from "./prices.ts";
import { areConcentric, Radial } from "./radial.ts";
import type { Gates } from "./subproblem.ts";

/** Coarser cells bound too little to be worth their legs, so every outline is first halved so many times. */
const SHALLOWEST = 3;
/** A cell that may go on to more layers than `WIDEST` is halved further, up to `DEEPEST` times in all. */
const WIDEST = 6;
const DEEPEST = 6;

/** Adds the cells of a run of pieces, or of a part of one, after halving it `depth` times. */
function cover(
  graph: Graph,
  layer: number,
  piece: number,
  span: number,
  from: number,
  to: number,
  depth: number,
): void {
  const { vertices, starts } = graph.layering.outlines[layer] as Outline;
  if (depth > 0 && span > 1) {
    cover(graph, layer, piece, span >> 1, 0, 1, depth - 1);
    cover(graph, layer, piece + (span >> 1), (span + 1) >> 1, 0, 1, depth - 1);
  } else if (
    depth > 0 &&
    chordBetween(vertices, starts[piece], starts[piece] + 3) > graph.layering.subproblem.margin
  ) {
    cover(graph, layer, piece, 1, from, (from + to) / 2, depth - 1);
    cover(graph, layer, piece, 1, (from + to) / 2, to, depth - 1);
  } else {
    const cell = graph.add(layer, piece, span, layer + 1, graph.last);
    graph.enclose(cell, from, to);
    graph.narrow(cell, layer === 0 ? Infinity : WIDEST);
  }
}

/** The first cells, with no legs. A loop's anchor is left whole. */
function firstCells(layering: Layering, pool: GraphPool): Graph {
  const { outlines, subproblem } = layering;
  const most = outlines.length << SHALLOWEST;
  const graph = pool.take(layering, most, 0, 0);
  graph.boxes.fill(0, 0, most * BOX);
  outlines.forEach((outline, layer) => {
    if (outline) cover(graph, layer, 0, outline.count, 0, 1, layer % graph.last === 0 ? 0 : SHALLOWEST);
    else {
      const { x, y, z } = (subproblem.gates as Gates)[layer === 0 ? 0 : 1];
      graph.boxes.set([x, y, z], graph.add(layer, 0, 0, layer + 1, graph.last) * BOX + C);
      if (layer === 0) graph.high[0] = openings(subproblem, 0, 1, Infinity);
    }
    graph.close(layer);
  });
  return graph;
}

/** Joins every cell to every cell that may come next. */
function joined(cells: Graph, pool: GraphPool): Graph {
  const { layering, cellCount, low, high, firstCell, last } = cells;
  const sources = layering.outlines.map((): number[] => []);
  let legs = 0;
  for (let cell = 0; cell < cells.sink; cell++) {
    for (let layer = low[cell]; layer <= high[cell]; layer++) {
      const isPassed =
        cell > 0 && layer > low[cell] && layer < high[cell] && cells.relation(cell, layer) === INSIDE;
      if (isPassed) continue;
      sources[layer].push(cell);
      legs += firstCell[layer + 1] - firstCell[layer];
    }
    layering.search.allow(cells.bytes + 8 * legs);
  }
  const graph = pool.take(layering, cellCount, legs, cells.bytes);
  graph.owed = cells.owed + legs / 2;
  for (let layer = 0; layer <= last; layer++) {
    for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
      graph.addCopy(cells, cell);
      for (const source of sources[layer]) graph.connect(source, cell);
    }
    graph.close(layer);
  }
  pool.give(cells);
  return graph;
}

/** Layer k is region k + `offset`. An open subproblem has a gate in layer 0, and so an offset of −1. */
export function firstGraph(
  prices: Prices,
  offset: number,
  reach: number,
  search: Search,
  pool: GraphPool,
): Graph {
  const { subproblem } = prices.candidate;
  const { outlines, gates } = subproblem;
  const layers = gates
    ? [undefined, ...outlines, undefined]
    : [...outlines.slice(offset), ...outlines.slice(0, offset + 1)];
  const between = (from: Outline | undefined, to: Outline | undefined): Radial | undefined =>
    from?.circle && to?.circle && areConcentric(from.circle, to.circle)
      ? new Radial(from.circle, to.circle, from.curvature)
      : undefined;
  const all = layers.flatMap((outline, k) => [
    between(outline, layers[k - 1]),
    between(outline, layers[k + 1]),
  ]);
  const radials = all.some(Boolean) ? all : undefined;
  let graph = firstCells({ subproblem, outlines: layers, radials, offset, reach, search }, pool);
  for (let depth = SHALLOWEST; depth < DEEPEST; depth++) {
    const { fate, low, high, sink } = graph;
    prices.screen(graph);
    for (let cell = 1; cell < sink; cell++)
      if (high[cell] - low[cell] > WIDEST && fate[cell] !== DROP && graph.canSplit(cell)) fate[cell] = SPLIT;
    const splits = fate.lastIndexOf(SPLIT, sink) > 0;
    const next = pool.childOf(graph, 0, depth < DEEPEST - 1 ? WIDEST : Infinity);
    pool.give(graph);
    graph = next;
    if (!splits) break;
  }
  return joined(graph, pool);
}
