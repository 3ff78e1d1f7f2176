import { bytesFor, Graph, KEEP, type Layering, SPLIT } from "./graph.ts";

/** Makes graphs, and keeps spent ones for their arrays. Allocating those would take most of the time of a small search. */
export class GraphPool {
  /** The memory that the graphs may take between them. */
  readonly room: number;
  private readonly spares: Graph[] = [];

  constructor(room: number) {
    this.room = room;
  }

  /** An empty graph. `held` is the memory of those that it is made from. */
  take(layering: Layering, cells: number, legs: number, held: number): Graph {
    const { search, outlines } = layering;
    const needed = bytesFor(outlines.length, cells, legs);
    for (let spare = this.spares.pop(); spare; spare = this.spares.pop()) {
      const fits =
        spare.firstCell.length > outlines.length && spare.layer.length >= cells && spare.from.length >= legs;
      if (fits && spare.bytes < 4 * needed + 1e5) return spare.reset(layering);
    }
    search.allow(held + needed);
    search.pay(200 + needed / 20);
    const growth = held + 3 * needed < search.spareBytes ? 1.5 : 1;
    return new Graph(
      outlines.length + 16,
      Math.ceil(growth * cells) + 64,
      Math.ceil(growth * legs) + 256,
    ).reset(layering);
  }

  give(graph: Graph): void {
    if (this.spares.length > 1 || this.spares[0]?.bytes > 1e6) this.spares.length = 0;
    this.spares.push(graph);
  }

  /** The graph in which each cell has met its fate. If the anchor is split, this is the graph of one half. */
  childOf(graph: Graph, anchorHalf: number, widest: number): Graph {
    const { fate, from, to, firstCell, firstLeg, firstChild, last, sink } = graph;
    const children = (cell: number): number => (cell === 0 || cell === sink ? 1 : fate[cell]);
    let cells = 0;
    let legs = 0;
    for (let cell = 0; cell <= sink; cell++) {
      firstChild[cell] = cells;
      cells += children(cell);
    }
    for (let leg = 0; leg < graph.legCount; leg++)
      if (from[leg] >= 0) legs += children(from[leg]) * children(to[leg]);
    const next = this.take(graph.layering, cells, legs, (1 + anchorHalf) * graph.bytes);
    next.owed = 20 + graph.owed + graph.legCount / 4 + legs / 2;
    for (let layer = 0; layer <= last; layer++) {
      const isEnd = layer === 0 || layer === last;
      for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
        if (fate[cell] === KEEP) next.addCopy(graph, cell);
        for (let half = 0; fate[cell] === SPLIT && half < 2; half++) {
          if (isEnd && half !== anchorHalf) continue;
          const child = next.addHalf(graph, cell, half);
          if (next.low[child] < next.high[child] || child === 0) next.narrow(child, widest);
        }
      }
      for (let leg = firstLeg[layer]; leg < firstLeg[layer + 1]; leg++) {
        if (from[leg] < 0) continue;
        const firstA = firstChild[from[leg]];
        const firstB = firstChild[to[leg]];
        const endA = firstA + children(from[leg]);
        const endB = firstB + children(to[leg]);
        if (fate[from[leg]] === KEEP && fate[to[leg]] === KEEP) next.addLeg(firstA, firstB);
        else for (let a = firstA; a < endA; a++) for (let b = firstB; b < endB; b++) next.connect(a, b);
      }
      next.close(layer);
    }
    return next;
  }
}
