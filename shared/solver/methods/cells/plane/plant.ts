/** The first graph of a course: a few cells for each region, and every leg between them. */
import type { Search } from "../search.ts";
import { openings } from "./anchor.ts";
import { AHEAD, BEHIND, BOX, enclose, INSIDE, UX, X, Y } from "./box.ts";
import { DROP, type Frame, type Graph, SPLIT } from "./graph.ts";
import type { Prices } from "./prices.ts";
import type { Course, Gates } from "./route.ts";
import type { Store } from "./store.ts";

/** Coarser cells bound too little to be worth their legs, so every root is first halved so many times. */
const SHALLOWEST = 3;
/** A cell that may go on to more layers than `WIDEST` is halved further, up to `DEEPEST` times. */
const WIDEST = 6;
const DEEPEST = 6;

function roots(course: Course, frame: Frame): Graph {
  const { outlines } = frame;
  const graph = frame.store.take(frame, outlines.length, 0, 0);
  graph.boxes.fill(0, 0, outlines.length * BOX);
  outlines.forEach((outline, layer) => {
    graph.add(layer, 0, outline?.count ?? 0, layer + 1, graph.last);
    if (outline) enclose(graph.boxes, layer * BOX, outline, 0, outline.count);
    else {
      const { x, y, gx, gy } = (course.gates as Gates)[layer === 0 ? 0 : 1];
      graph.boxes[layer * BOX + X] = x;
      graph.boxes[layer * BOX + Y] = y;
      graph.boxes[layer * BOX + UX] = 1;
      graph.setSlope(layer, BEHIND, gx, gy);
      graph.setSlope(layer, AHEAD, -gx, -gy);
    }
    if (outline) graph.narrow(layer, layer === 0 ? Infinity : WIDEST);
    else if (layer === 0) graph.high[0] = openings(course, 0, 1, Infinity);
    graph.owed += 2 * (outline?.cost ?? 0);
    graph.close(layer);
  });
  return graph;
}

/** Joins every cell to every cell that may come next. */
function joined(cells: Graph): Graph {
  const { frame, cellCount, low, high, firstCell, last } = cells;
  const sources = frame.outlines.map((): number[] => []);
  let legs = 0;
  for (let cell = 0; cell < cells.sink; cell++) {
    for (let layer = low[cell]; layer <= high[cell]; layer++) {
      const isPassed =
        cell > 0 && layer > low[cell] && layer < high[cell] && cells.relation(cell, layer) === INSIDE;
      if (isPassed) continue;
      sources[layer].push(cell);
      legs += firstCell[layer + 1] - firstCell[layer];
    }
    frame.search.allow(cells.bytes + 16 * legs);
  }
  const graph = frame.store.take(frame, cellCount, legs, cells.bytes);
  graph.owed = cells.owed + legs / 2;
  for (let layer = 0; layer <= last; layer++) {
    for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
      graph.addCopy(cells, cell);
      for (const source of sources[layer]) graph.connect(source, cell);
    }
    graph.close(layer);
  }
  frame.store.give(cells);
  return graph;
}

/** Layer k is region k + `offset`. An open course has a gate in layer 0, and so an offset of −1. */
export function plant(prices: Prices, offset: number, reach: number, search: Search, store: Store): Graph {
  const { course } = prices.route;
  const { outlines, gates, margin } = course;
  const layers = gates
    ? [undefined, ...outlines, undefined]
    : [...outlines.slice(offset), ...outlines.slice(0, offset + 1)];
  let graph = roots(course, { outlines: layers, offset, reach, margin, search, store });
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
    const next = graph.successor(0, depth < DEEPEST - 1 ? WIDEST : Infinity);
    store.give(graph);
    graph = next;
    if (!splits) break;
  }
  return joined(graph);
}
