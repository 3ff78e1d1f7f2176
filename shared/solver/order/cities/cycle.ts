/** A cycle in an array, changed only by reversals, which it can take back. */
export class Cycle {
  readonly nodes: Int32Array;
  readonly place: Int32Array;
  /** The swaps made, for whoever counts the work. */
  swaps = 0;
  private readonly journal: number[] = [];

  constructor(nodes: Int32Array) {
    this.nodes = nodes;
    this.place = new Int32Array(nodes.length);
    for (let k = 0; k < nodes.length; k++) this.place[nodes[k]] = k;
  }

  /** The next node, or with `way` −1 the one before. */
  beside(node: number, way: number): number {
    const { nodes } = this;
    const k = this.place[node] + way;
    return nodes[k < 0 ? nodes.length - 1 : k === nodes.length ? 0 : k];
  }

  /** How many steps lead from one node to another. */
  steps(from: number, to: number, way: number): number {
    const steps = (this.place[to] - this.place[from]) * way;
    return steps < 0 ? steps + this.nodes.length : steps;
  }

  /** Trades the edges ab and cd for ac and bd, where d lies on the same side of c as b does of a. */
  exchange(a: number, b: number, c: number): void {
    const size = this.nodes.length;
    const isForward = this.beside(a, 1) === b;
    let first = this.place[isForward ? b : c];
    let length = this.steps(b, c, isForward ? 1 : -1) + 1;
    if (2 * length > size) {
      first = (first + length) % size;
      length = size - length;
    }
    this.journal.push(first, length);
    this.reverse(first, length);
  }

  keep(): void {
    this.journal.length = 0;
  }

  /** Goes back to the cycle that was last kept. */
  undo(): void {
    const { journal } = this;
    for (let k = journal.length - 2; k >= 0; k -= 2) this.reverse(journal[k], journal[k + 1]);
    this.keep();
  }

  private reverse(first: number, length: number): void {
    const { nodes, place } = this;
    const size = nodes.length;
    let i = first;
    let j = (first + length + size - 1) % size;
    this.swaps += length >> 1;
    for (let left = length >> 1; left > 0; left--) {
      const node = nodes[i];
      const other = nodes[j];
      nodes[i] = other;
      place[other] = i;
      nodes[j] = node;
      place[node] = j;
      if (++i === size) i = 0;
      if (--j < 0) j = size - 1;
    }
  }
}
