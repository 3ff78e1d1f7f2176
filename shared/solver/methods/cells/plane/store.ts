import { bytesFor, type Frame, Graph } from "./graph.ts";

/** Keeps spent graphs for their arrays. Allocating them anew would take most of the time of a small search. */
export class Store {
  /** The memory that the graphs may take between them. */
  readonly room: number;
  private readonly spares: Graph[] = [];

  constructor(room: number) {
    this.room = room;
  }

  /** An empty graph. `held` is the memory of those that it is made from. */
  take(frame: Frame, cells: number, legs: number, held: number): Graph {
    const { search, outlines } = frame;
    const needed = bytesFor(outlines.length, cells, legs);
    for (let spare = this.spares.pop(); spare; spare = this.spares.pop()) {
      const fits =
        spare.firstCell.length > outlines.length && spare.layer.length >= cells && spare.from.length >= legs;
      if (fits && spare.bytes < 4 * needed + 1e5) return spare.reset(frame);
    }
    search.allow(held + needed);
    search.pay(200 + needed / 16);
    const growth = held + 3 * needed < search.spareBytes ? 1.5 : 1;
    return new Graph(
      outlines.length + 16,
      Math.ceil(growth * cells) + 64,
      Math.ceil(growth * legs) + 256,
    ).reset(frame);
  }

  give(graph: Graph): void {
    if (this.spares.length > 1 || this.spares[0]?.bytes > 1e6) this.spares.length = 0;
    this.spares.push(graph);
  }
}
