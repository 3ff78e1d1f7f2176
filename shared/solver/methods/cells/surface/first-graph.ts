/** The first graph of a subproblem: a few cells for each region, and every leg between them. */
import type { Search } from "../search.ts";
import { openings } from "./anchor.ts";
import { BOX, C } from "./box.ts";
import { enclose, INSIDE } from "./enclosure.ts";
import { DROP, type Graph, type Layering, SPLIT } from "./graph.ts";
import type { Outline } from "./outline.ts";
import type { GraphPool } from "./pool.ts";
import type { Prices } from "./prices.ts";
import { areConcentric, Radial } from "./radial.ts";
import type { Gates } from "./subproblem.ts";

/** Coarser cells bound too little to be worth their legs, so every root is first halved so many times. */
const SHALLOWEST = 3;
/** A cell that may go on to more layers than `WIDEST` is halved further, up to `DEEPEST` times. */
const WIDEST = 6;
const DEEPEST = 6;

function roots(layering: Layering, pool: GraphPool): Graph {
  const { outlines, subproblem } = layering;
  const graph = pool.take(layering, outlines.length, 0, 0);
  graph.boxes.fill(0, 0, outlines.length * BOX);
  outlines.forEach((outline, layer) => {
    graph.add(layer, 0, outline?.count ?? 0, layer + 1, graph.last);
    if (outline) {
      enclose(graph.boxes, layer * BOX, outline, 0, outline.count);
      graph.narrow(layer, layer === 0 ? Infinity : WIDEST);
    } else {
      const { x, y, z } = (subproblem.gates as Gates)[layer === 0 ? 0 : 1];
      graph.boxes.set([x, y, z], layer * BOX + C);
      if (layer === 0) graph.high[0] = openings(subproblem, 0, 1, Infinity);
    }
    graph.owed += 2 * (outline?.cost ?? 0);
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
  let graph = roots({ subproblem, outlines: layers, radials, offset, reach, search }, pool);
  for (let depth = 0; depth < DEEPEST; depth++) {
    const { fate, low, high, sink } = graph;
    if (depth > 0) prices.screen(graph);
    let splits = false;
    for (let cell = 1; cell < sink; cell++) {
      const isCoarse = depth < SHALLOWEST || high[cell] - low[cell] > WIDEST;
      if (!isCoarse || fate[cell] === DROP || !graph.canSplit(cell)) continue;
      fate[cell] = SPLIT;
      splits = true;
    }
    const next = pool.childOf(graph, 0, depth < DEEPEST - 1 ? WIDEST : Infinity);
    pool.give(graph);
    graph = next;
    if (!splits) break;
  }
  return joined(graph, pool);
}
