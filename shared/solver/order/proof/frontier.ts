/**
 * The open nodes of the branch and bound. A node is its parent's sequence with one more region put in.
 *
 * They are taken least bound first, which raises the bound soonest. When the room for that is used up, each is
 * searched to the end, depth first, so memory stays bounded and no bound is lost.
 */
import FlatQueue from "flatqueue";

/** With the queue, a node takes about 40 bytes. */
const MOST_NODES = 400_000;
const ROOT = -1;

export class Frontier {
  /** For each node its parent, its region, and where that goes in the parent's sequence. */
  private nodes = new Int32Array(3 * 64);
  private count = 0;
  private readonly queue = new FlatQueue<number>();
  private readonly stack: { node: number; bound: number }[] = [];
  private readonly root: readonly number[];
  private readonly room: number;
  /** The node that was last taken. Its bound counts until it is released. */
  private taken = ROOT;
  private takenBound = Infinity;

  constructor(root: readonly number[], room: number = MOST_NODES) {
    this.root = root;
    this.room = room;
    this.queue.push(ROOT, 0);
  }

  get size(): number {
    return this.queue.length + this.stack.length;
  }

  /** The least bound of an open node. */
  get bound(): number {
    let least = Math.min(this.takenBound, this.queue.peekValue() ?? Infinity);
    for (const { bound } of this.stack) least = Math.min(least, bound);
    return least;
  }

  /** Takes the next node, and gives its bound. */
  take(): number {
    const top = this.stack.pop();
    this.takenBound = top ? top.bound : (this.queue.peekValue() as number);
    this.taken = top ? top.node : (this.queue.pop() as number);
    // Past the room, the nodes that came after this one have all been searched.
    this.count = Math.min(this.count, Math.max(this.room, this.taken + 1));
    return this.takenBound;
  }

  sequence(): number[] {
    const { nodes } = this;
    const line: number[] = [];
    for (let node = this.taken; node !== ROOT; node = nodes[3 * node]) line.push(node);
    const sequence = this.root.slice();
    for (let k = line.length - 1; k >= 0; k--) {
      const place = nodes[3 * line[k] + 2];
      for (let at = sequence.length; at > place; at--) sequence[at] = sequence[at - 1];
      sequence[place] = nodes[3 * line[k] + 1];
    }
    return sequence;
  }

  /** Adds a child of the taken node. */
  add(region: number, place: number, bound: number): void {
    const node = this.count++;
    if (3 * this.count > this.nodes.length) {
      const grown = new Int32Array(2 * this.nodes.length);
      grown.set(this.nodes);
      this.nodes = grown;
    }
    this.nodes[3 * node] = this.taken;
    this.nodes[3 * node + 1] = region;
    this.nodes[3 * node + 2] = place;
    if (node < this.room) this.queue.push(node, bound);
    else this.stack.push({ node, bound });
  }

  release(): void {
    this.takenBound = Infinity;
  }
}
