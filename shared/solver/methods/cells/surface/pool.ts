import { bytesFor, Graph, type Layering, SPLIT } from "./graph.ts";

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
        spare.firstCell.length > outlines.length && spare.layer.length > cells && spare.from.length >= legs;
      if (fits && spare.bytes < 4 * needed + 1e5) return spare.reset(layering);
    }
    search.allow(held + needed);
    search.work.pay(200 + needed / 20);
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
    const { fate, from, firstCell, firstLeg, firstChild, last, sink } = graph;
    let cells = 0;
    let legs = 0;
    for (let cell = 0; cell <= sink; cell++) {
      const children = cell === 0 || cell === sink ? 1 : fate[cell];
      firstChild[cell] = cells;
      cells += children;
      for (let leg = firstLeg[cell], end = firstLeg[cell + 1]; children > 0 && leg < end; leg++)
        if (from[leg] >= 0) legs += children * fate[from[leg]];
    }
    const next = this.take(graph.layering, cells, legs, (1 + anchorHalf) * graph.bytes);
    next.owed = 20 + graph.owed + graph.legCount / 4 + legs / 2;
    for (let layer = 0; layer <= last; layer++) {
      const isEnd = layer === 0 || layer === last;
      for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
        const isSplit = fate[cell] === SPLIT;
        for (let half = 0; half < fate[cell]; half++) {
          if (isSplit && isEnd && half !== anchorHalf) continue;
          const b = isSplit ? next.addHalf(graph, cell, half) : next.addCopy(graph, cell);
          if (isSplit && (next.low[b] < next.high[b] || b === 0)) next.narrow(b, widest);
          for (let leg = firstLeg[cell], end = firstLeg[cell + 1]; leg < end; leg++) {
            const parent = from[leg];
            if (parent < 0) continue;
            for (let a = firstChild[parent]; a < firstChild[parent + 1]; a++)
              if (isSplit || fate[parent] === SPLIT) next.connect(a, b);
              else next.from[next.legCount++] = a;
          }
        }
      }
      next.close(layer);
    }
    return next;
  }
}
