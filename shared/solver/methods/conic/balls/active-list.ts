/**
 * The active set as a linked list: the balls at which the tour bends. Node i + 1 is ball i; nodes 0 and
 * count + 1 are the ends, as balls of radius 0. A leg goes by the name of the active ball it leaves.
 */
import type { Chain } from "../../../problem/chain.ts";
import type { ConvexShape, Shell } from "../../../regions/shape.ts";

/** A convex shell has no hollow, so it is a ball. */
export type BallChain = Chain<ConvexShape & { readonly shell: Shell }>;

/** Where three rims nearly meet in a point, a search can go round in circles. */
const MAX_TRIES = 60;

export class ActiveList {
  count = 0;
  loop = false;
  /** Some node was tried too often, so the tour is wrong there. */
  gaveUp = false;
  /** -1 for a ball that is not active. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** The balls that the leg passes have been placed on it since it last moved. */
  readonly threaded: Uint8Array;
  /** How often a node was balanced, or made active. */
  private readonly tries: Uint8Array;
  /** A ring of the active balls that may be out of balance. */
  private readonly queue: Int32Array;
  private readonly queued: Uint8Array;
  private first = 0;
  private waiting = 0;

  constructor(nodes: number) {
    this.next = new Int32Array(nodes);
    this.previous = new Int32Array(nodes);
    this.threaded = new Uint8Array(nodes);
    this.tries = new Uint8Array(nodes);
    this.queue = new Int32Array(nodes);
    this.queued = new Uint8Array(nodes);
  }

  /** Makes every ball active. None joins the queue until it is released. */
  linkAll({ loop, shapes }: Chain): void {
    const count = shapes.length;
    this.count = count;
    this.loop = loop;
    this.gaveUp = false;
    this.first = 0;
    this.waiting = 0;
    this.next[0] = this.next[count + 1] = -1;
    this.previous[0] = 0;
    for (let p = loop ? 1 : 0; p <= count; p++) {
      this.queued[p] = 1;
      this.tries[p] = 0;
      this.link(p, this.after(p));
    }
  }

  /** Queues the nodes from `from` up to `to`, each for the first time. */
  release(from: number, to: number): void {
    for (let p = from; p < to; p++) {
      this.queued[p] = 0;
      this.wake(p);
    }
  }

  /** The node after this one in visit order, active or not. */
  after(node: number): number {
    return this.loop && node === this.count ? 1 : node + 1;
  }

  link(p: number, q: number): void {
    this.next[p] = q;
    this.previous[q] = p;
    this.wake(p);
  }

  /** Marks an active ball to be balanced, and its leg to be threaded, again. */
  wake(p: number): void {
    this.threaded[p] = 0;
    if (this.queued[p] === 1 || this.next[p] < 0) return;
    this.queued[p] = 1;
    const at = this.first + this.waiting++;
    this.queue[at < this.queue.length ? at : at - this.queue.length] = p;
  }

  /** Counts a try at a node. False if there were too many. */
  mayTry(node: number): boolean {
    if (this.tries[node] < MAX_TRIES) {
      this.tries[node]++;
      return true;
    }
    this.gaveUp = true;
    return false;
  }

  /** The active ball that has waited longest, or -1. */
  take(): number {
    while (this.waiting > 0) {
      const p = this.queue[this.first];
      this.first = this.first + 1 < this.queue.length ? this.first + 1 : 0;
      this.waiting--;
      this.queued[p] = 0;
      if (this.next[p] >= 0) return p;
    }
    return -1;
  }
}
