/** A k-d tree of some of a model's centres. Node 1 is the root, and node k has the children 2k and 2k + 1. */
import { distanceAt } from "../../math/vector.ts";
import { keepLeast } from "../cities/cities.ts";
import type { ReportingBudget } from "../reporting-budget.ts";

const LEAF_SIZE = 8;
/** In many dimensions a search would visit most leaves. Near enough will do. */
const MOST_LEAVES = 40;

type Spender = Pick<ReportingBudget, "spend">;

export class CenterTree {
  readonly dimension: number;
  /** The items, leaf by leaf, and their centres in that order. */
  readonly items: Int32Array;
  readonly points: Float64Array;
  /** The first leaf, which is also how many there are. */
  readonly leaves: number;
  /** For each node the least corner of its box, then the greatest. */
  private readonly boxes: Float64Array;

  constructor(centers: Float64Array, dimension: number, among: Int32Array, budget: Spender) {
    this.dimension = dimension;
    this.items = among.slice();
    this.leaves = 2 ** Math.max(0, Math.ceil(Math.log2(among.length / LEAF_SIZE)));
    this.boxes = new Float64Array(4 * this.leaves * dimension);
    this.split(centers, 1, 0, this.leaves, budget);
    this.points = new Float64Array(among.length * dimension);
    for (let at = 0; at < this.points.length; at++) {
      this.points[at] = centers[this.items[Math.floor(at / dimension)] * dimension + (at % dimension)];
    }
  }

  /** Where in `items` the leaf with this number, from 0, begins. */
  firstOf(leaf: number): number {
    return Math.floor((leaf * this.items.length) / this.leaves);
  }

  /** From the point at a place in `items` to a node's box. */
  distanceTo(node: number, place: number): number {
    const { boxes, points, dimension: d } = this;
    let squared = 0;
    for (let k = 0; k < d; k++) {
      const x = points[place * d + k];
      const below = boxes[2 * node * d + k] - x;
      const above = x - boxes[(2 * node + 1) * d + k];
      if (below > 0) squared += below * below;
      else if (above > 0) squared += above * above;
    }
    return Math.sqrt(squared);
  }

  /**
   * Begins a search from a place, and gives the height of the stack. Its own leaf is on top, and then come ever
   * larger subtrees beside it, so that equal points find different neighbours.
   */
  pushAround(place: number, stack: Int32Array): number {
    const { leaves } = this;
    const top = 32 - Math.clz32(leaves);
    stack[top - 1] = leaves + Math.ceil(((place + 1) * leaves) / this.items.length) - 1;
    for (let node = stack[top - 1], k = top - 2; k >= 0; node >>= 1) stack[k--] = node ^ 1;
    return top;
  }

  /** The nearer goes on top. Gives the new height. */
  pushChildren(node: number, place: number, stack: Int32Array, top: number): number {
    const nearer = 2 * node + Number(this.distanceTo(2 * node + 1, place) < this.distanceTo(2 * node, place));
    stack[top] = nearer ^ 1;
    stack[top + 1] = nearer;
    return top + 2;
  }

  /** The `width` nearest of each item, nearest first, in the row that `rowOf` gives it. */
  nearest(width: number, rowOf: (item: number) => number, budget: Spender): Int32Array {
    const { items, points, leaves, dimension: d } = this;
    const rows = new Int32Array(items.length * width);
    const keys = new Float64Array(width);
    const stack = new Int32Array(64);
    for (let place = 0; place < items.length; place++) {
      const row = rowOf(items[place]) * width;
      keys.fill(Infinity);
      let top = this.pushAround(place, stack);
      let steps = 0;
      for (let seen = 0; top > 0 && seen < MOST_LEAVES; steps++) {
        const node = stack[--top];
        if (this.distanceTo(node, place) >= keys[width - 1]) continue;
        if (node < leaves) {
          top = this.pushChildren(node, place, stack, top);
          continue;
        }
        seen++;
        for (
          let k = this.firstOf(node - leaves), last = this.firstOf(node - leaves + 1);
          k < last;
          k++, steps++
        ) {
          if (k !== place)
            keepLeast(rows, keys, row, width, items[k], distanceAt(points, k * d, points, place * d, d));
        }
      }
      budget.spend(steps * (1 + d / 4));
    }
    return rows;
  }

  /** Fills a node with the leaves from `first` up to `last`, halving its items across its longest side. */
  private split(centers: Float64Array, node: number, first: number, last: number, budget: Spender): void {
    const { items, boxes, dimension: d } = this;
    let low = this.firstOf(first);
    let high = this.firstOf(last) - 1;
    budget.spend((high - low + 1) * (1 + d / 4));
    let axis = 0;
    for (let k = 0, longest = 0; k < d; k++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = low; i <= high; i++) {
        min = Math.min(min, centers[items[i] * d + k]);
        max = Math.max(max, centers[items[i] * d + k]);
      }
      boxes[2 * node * d + k] = min;
      boxes[(2 * node + 1) * d + k] = max;
      if (max - min > longest) [axis, longest] = [k, max - min];
    }
    if (last - first === 1) return;
    const half = (first + last) / 2;
    // Hoare's selection. A scattered pivot keeps sorted and folded inputs from being slow.
    for (let middle = this.firstOf(half), turn = 1; low < high; turn++) {
      const pivot = centers[items[low + Math.floor(((turn * 0.618034) % 1) * (high - low))] * d + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (centers[items[i] * d + axis] < pivot) i++;
        while (centers[items[j] * d + axis] > pivot) j--;
        if (i > j) break;
        const item = items[i];
        items[i++] = items[j];
        items[j--] = item;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
    this.split(centers, 2 * node, first, half, budget);
    this.split(centers, 2 * node + 1, half, last, budget);
  }
}

/** For each item of `among`, in that order, the `width` others whose points are nearest. */
export function nearestAmong(
  points: Float64Array,
  dimension: number,
  among: Int32Array,
  width: number,
  budget: Spender,
): Int32Array {
  const rows = new Int32Array(points.length / dimension);
  for (let k = 0; k < among.length; k++) rows[among[k]] = k;
  return new CenterTree(points, dimension, among, budget).nearest(width, (item) => rows[item], budget);
}
