/**
 * A tour of disks as a linked list of knots: the disks at which it bends. Node i + 1 is disk i; nodes 0 and
 * count + 1 are the ends, as disks of radius 0. A leg goes by the name of the knot it leaves.
 *
 * The unknowns are the legs' directions z. A knot's point follows from them: it is centre + radius·n, where
 * n is the unit vector along its bend, z out − z in. The leg at a free end has z = 0.
 */
import type { Chain } from "../chain.ts";
import type { Ball } from "../regions/ball.ts";

/** The leg has no length: both its knots stand at a corner of the lens that their disks share. */
export const CORNER = 1;
/** The leg leads from a free start or to a free end. */
export const OPEN = 2;
export const PLAIN = 0;

/** Where three circles nearly meet in a point, the search can go round in circles. */
const MAX_TRIES = 60;

export class Knots {
  count = 0;
  loop = false;
  /** Some node was tried too often, so the tour is wrong there. */
  gaveUp = false;

  readonly capacity: number;
  readonly centerX: Float64Array;
  readonly centerY: Float64Array;
  readonly radius: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly zx: Float64Array;
  readonly zy: Float64Array;
  /** -1 for a disk that is no knot. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly kind: Uint8Array;
  /** The disks that the leg passes have been placed on it since it last moved. */
  readonly threaded: Uint8Array;
  /** How often a leg was balanced, or a disk made a knot. */
  private readonly tries: Uint8Array;
  /** A ring of the legs that may be out of balance. */
  private readonly queue: Int32Array;
  private readonly queued: Uint8Array;
  private first = 0;
  private waiting = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.centerX = new Float64Array(capacity);
    this.centerY = new Float64Array(capacity);
    this.radius = new Float64Array(capacity);
    this.x = new Float64Array(capacity);
    this.y = new Float64Array(capacity);
    this.zx = new Float64Array(capacity);
    this.zy = new Float64Array(capacity);
    this.next = new Int32Array(capacity);
    this.previous = new Int32Array(capacity);
    this.kind = new Uint8Array(capacity);
    this.threaded = new Uint8Array(capacity);
    this.tries = new Uint8Array(capacity);
    this.queue = new Int32Array(capacity);
    this.queued = new Uint8Array(capacity);
  }

  private setDisk(node: number, center: ArrayLike<number>, radius: number): void {
    this.centerX[node] = this.x[node] = center[0];
    this.centerY[node] = this.y[node] = center[1];
    this.radius[node] = radius;
    this.next[node] = -1;
    this.queued[node] = 0;
    this.tries[node] = 0;
  }

  /** Starts from the path through the centres, and returns its length. */
  load({ start, end, loop, shapes }: Chain<Ball>): number {
    const { x, y, zx, zy } = this;
    const count = shapes.length;
    this.count = count;
    this.loop = loop;

    this.first = 0;
    this.waiting = 0;
    this.gaveUp = false;
    this.setDisk(0, start ?? shapes[0].center, 0);
    for (let i = 0; i < count; i++) this.setDisk(i + 1, shapes[i].center, shapes[i].radius);
    this.setDisk(count + 1, end ?? shapes[count - 1].center, 0);
    this.previous[0] = 0;
    this.kind[count + 1] = PLAIN;
    zx[count + 1] = zy[count + 1] = 0;
    let total = 0;
    for (let p = loop ? 1 : 0; p <= count; p++) {
      const q = this.after(p);
      const dx = x[q] - x[p];
      const dy = y[q] - y[p];
      const length = Math.sqrt(dx * dx + dy * dy);
      total += length;
      const isOpen = !loop && (p === 0 ? !start : p === count && !end);
      zx[p] = length > 0 ? dx / length : isOpen ? 0 : 1;
      zy[p] = length > 0 ? dy / length : 0;
      this.link(p, q, isOpen ? OPEN : PLAIN);
    }
    return total;
  }

  /** The node after this one in visit order, knot or not. */
  after(node: number): number {
    return this.loop && node === this.count ? 1 : node + 1;
  }

  link(p: number, q: number, kind: number): void {
    this.next[p] = q;
    this.previous[q] = p;
    this.kind[p] = kind;
    this.wake(p);
  }

  /** Marks a leg to be balanced and threaded again. */
  wake(p: number): void {
    this.threaded[p] = 0;
    if (this.queued[p] === 1 || this.next[p] < 0) return;
    this.queued[p] = 1;
    const at = this.first + this.waiting++;
    this.queue[at < this.capacity ? at : at - this.capacity] = p;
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

  /** The leg that has waited longest, or -1. */
  take(): number {
    while (this.waiting > 0) {
      const p = this.queue[this.first];
      this.first = this.first + 1 < this.capacity ? this.first + 1 : 0;
      this.waiting--;
      this.queued[p] = 0;
      if (this.next[p] >= 0) return p;
    }
    return -1;
  }
}
