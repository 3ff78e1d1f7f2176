/**
 * Most rings plainly do not touch themselves, and boxes round runs of their edges show that several times as fast
 * as a sweep. The boxes form a binary tree: node k has the children 2k and 2k + 1, and the edges are its leaves.
 */
import { turn } from "../math/plane-hull.ts";
import { reusable } from "../math/reuse.ts";
import type { Vector } from "../math/vector.ts";

/** A ring that winds about itself so tightly as to take more is left to the sweep. */
const VISITS_PER_EDGE = 40;

const workSpace = reusable((edges) => ({
  points: new Float64Array(2 * edges + 2),
  boxes: new Float64Array(8 * edges),
}));

class BoxTree {
  private readonly points: Float64Array;
  /** The least x and y of each node, then the greatest. */
  private readonly boxes: Float64Array;
  /** The number of edges, which is also the first leaf. */
  readonly count: number;
  private visitsLeft: number;

  constructor(ring: Vector) {
    const { points, boxes } = workSpace(ring.length / 2);
    let size = 0;
    for (let from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
      if (ring[from] === ring[to] && ring[from + 1] === ring[to + 1]) continue;
      points[size++] = ring[to];
      points[size++] = ring[to + 1];
    }
    points.copyWithin(size, 0, 2);
    const count = size / 2;
    for (let edge = 0; edge < count; edge++) {
      for (let k = 0, at = 4 * (count + edge); k < 2; k++) {
        boxes[at + k] = Math.min(points[2 * edge + k], points[2 * edge + 2 + k]);
        boxes[at + k + 2] = Math.max(points[2 * edge + k], points[2 * edge + 2 + k]);
      }
    }
    for (let at = 4 * (count - 1); at > 0; at -= 4) {
      for (let k = 0; k < 2; k++) {
        boxes[at + k] = Math.min(boxes[2 * at + k], boxes[2 * at + 4 + k]);
        boxes[at + k + 2] = Math.max(boxes[2 * at + k + 2], boxes[2 * at + 6 + k]);
      }
    }
    this.points = points;
    this.boxes = boxes;
    this.count = count;
    this.visitsLeft = VISITS_PER_EDGE * count;
  }

  /** Whether no edge under one node meets an edge under the other, but for neighbours on the ring. */
  areApart(a: number, b: number): boolean {
    const { boxes, points, count } = this;
    if (boxes[4 * a] > boxes[4 * b + 2] || boxes[4 * b] > boxes[4 * a + 2]) return true;
    if (boxes[4 * a + 1] > boxes[4 * b + 3] || boxes[4 * b + 1] > boxes[4 * a + 3]) return true;
    if (this.visitsLeft-- < 0) return false;
    const larger = Math.min(a, b);
    const other = Math.max(a, b);
    if (larger < count) return this.areApart(2 * larger, other) && this.areApart(2 * larger + 1, other);
    if (other - larger === 1 || other - larger === count - 1) return true;
    const p = 2 * (a - count);
    const q = 2 * (b - count);
    return (
      turn(points, p, p + 2, q) * turn(points, p, p + 2, q + 2) > 0 ||
      turn(points, q, q + 2, p) * turn(points, q, q + 2, p + 2) > 0
    );
  }
}

/** True only if no two edges meet, but for neighbours. False at any doubt. */
export function isPlainlySimple(ring: Vector): boolean {
  const tree = new BoxTree(ring);
  for (let node = tree.count - 1; node > 0; node--) if (!tree.areApart(2 * node, 2 * node + 1)) return false;
  return true;
}
