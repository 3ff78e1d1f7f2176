/**
 * The paths that are still in question, and lower bounds on them. Layer i holds the cells in which stop i may be.
 * Between two layers stand the corners at which that leg may turn. A link joins two nodes that may see each other.
 *
 * The cost of reaching the points of a cell is bounded by a concave function, kept as its values F at the four points
 * c of the cell's hull. For any z with ‖z‖ ≤ 1, ‖q − p‖ ≥ z·(q − p), so reaching q over a link costs at least
 *
 *     min over k of (Fₖ − z·cₖ) + z·q
 *
 * That is affine in q, and the least of these over all links is concave again. Between corners the costs are exact.
 */
import FlatQueue from "flatqueue";
import type { Roadmap } from "../map/roadmap.ts";
import { hypot, type Xy } from "../plane.ts";
import type { Cell } from "./cover.ts";

export interface PathNode {
  readonly cell: Cell;
  /** The vertex of a corner, or -1. */
  readonly vertex: number;
  /**
   * Whether the cell is on its region's own boundary. If not it is borrowed, so that two stops are one point, and lies
   * within the region, or along its boundary for all that is known, or across it.
   */
  readonly role: "own" | "within" | "along" | "across";
}

/** The state of a link between two copies of a cell, on which the path does not move. Others are the corridor's. */
export const STAY = 3;

/** The links of a leg come in this order: from cells to corners, to cells, and from corners to cells. */
export const LINK_KINDS = 3;

export interface PathGraph {
  readonly nodes: PathNode[];
  /** Layer i begins at node `groups[2i]`, and the corners after it at `groups[2i + 1]`. The last is the count. */
  readonly groups: number[];
  /** Three numbers for each: the earlier node, the later node, and the state. */
  readonly links: number[];
  /** Where the links of each kind of each leg begin, and where the last end. */
  readonly runs: number[];
}

/** What a path pays for beginning or ending at q: base + (x, y)·(q − at). Without `at`, that is its cell's place. */
export interface Price extends Xy {
  readonly at?: Xy;
  readonly base: number;
}

export const NO_PRICE: Price = { x: 0, y: 0, base: 0 };

export function priceAt({ x, y, at, base }: Price, q: Xy): number {
  return at ? base + x * (q.x - at.x) + y * (q.y - at.y) : base;
}

/** Whether two cells, `length` apart in the direction z, share more than a trifle of their extents in it. */
function overlap(a: Cell, b: Cell, zx: number, zy: number, length: number): boolean {
  let [ahead, behind] = [0, 0];
  for (let k = 0; k < 8; k += 2) {
    ahead = Math.max(ahead, zx * a.hull[k] + zy * a.hull[k + 1]);
    behind = Math.min(behind, zx * b.hull[k] + zy * b.hull[k + 1]);
  }
  return length === 0 || ahead - behind > length * (1 + 1e-3);
}

/** The bounds from one end of the path. */
class Field {
  /** At each of a node's four points; then at its place. */
  readonly values: Float64Array;
  readonly central: Float64Array;
  /** For each value, the index of the one that it came from, or -1. */
  readonly via: Int32Array;
  /** Of the link that is best at a node's place: its z, and how long the path has gone straight. */
  readonly slopes: Float64Array;
  readonly range: Float64Array;

  constructor(count: number) {
    const buffer = new ArrayBuffer(80 * count);
    this.values = new Float64Array(buffer, 0, 4 * count).fill(Infinity);
    this.central = new Float64Array(buffer, 32 * count, count).fill(Infinity);
    this.slopes = new Float64Array(buffer, 40 * count, 2 * count);
    this.range = new Float64Array(buffer, 56 * count, count).fill(Infinity);
    this.via = new Int32Array(buffer, 64 * count, 4 * count).fill(-1);
  }

  /** The path may begin at this node. */
  open(node: number, cell: Cell, price: Price): void {
    const { x: zx, y: zy } = price;
    const base = priceAt(price, cell);
    for (let k = 0; k < 4; k++)
      this.values[4 * node + k] = base + zx * cell.hull[2 * k] + zy * cell.hull[2 * k + 1];
    this.slopes[2 * node] = zx;
    this.slopes[2 * node + 1] = zy;
  }

  /** About how much the bound on a cell is too low because the cell is not a point. */
  blurOf(node: number, { hull, radius }: Cell): number {
    if (this.range[node] === 0) return radius;
    let width = 0;
    for (let k = 0; k < 8; k += 2)
      width = Math.max(
        width,
        Math.abs(this.slopes[2 * node] * hull[k + 1] - this.slopes[2 * node + 1] * hull[k]),
      );
    return Math.min(width, (width * width) / (2 * this.range[node]));
  }
}

/** The bounds of one graph from both ends. In a loop the path leaves from one cell, the anchor, and returns to it. */
export class PathBounds {
  readonly graph: PathGraph;
  readonly forward: Field;
  readonly backward: Field;
  /** For each link and each node, a bound on the paths through it. */
  readonly ofLink: Float64Array;
  readonly ofNode: Float64Array;
  /** How far a node's bound is above the least of its layer. */
  readonly excess: Float64Array;
  /** A bound on all paths. */
  readonly bound: number = -Infinity;
  /** The index of the forward value at which the lightest path ends. */
  private readonly last: number = -1;
  private readonly roadmap: Roadmap;
  /** For each vertex its node in the leg at hand, if it has one. */
  private readonly slots: Int32Array;
  private readonly queue = new FlatQueue<number>();

  constructor(
    graph: PathGraph,
    roadmap: Roadmap,
    slots: Int32Array,
    anchor: number,
    prices: readonly Price[],
  ) {
    const { nodes, groups, links, runs } = graph;
    roadmap.space.budget.spend(200 + 12 * nodes.length + 2 * links.length);
    this.graph = graph;
    this.roadmap = roadmap;
    this.slots = slots;
    const forward = new Field(nodes.length);
    const backward = new Field(nodes.length);
    this.forward = forward;
    this.backward = backward;
    this.ofLink = new Float64Array(links.length / 3).fill(Infinity);
    this.ofNode = new Float64Array(nodes.length);
    this.excess = new Float64Array(nodes.length);
    const legs = groups.length / 2 - 1;
    const final = groups[2 * legs];
    for (let k = 0; k < groups[1]; k++)
      if (anchor < 0 || k === anchor) forward.open(k, nodes[k].cell, prices[0]);
    for (let k = final; k < nodes.length; k++)
      if (anchor < 0 || k === final + anchor) backward.open(k, nodes[k].cell, prices[1]);
    for (let leg = 0; leg < legs; leg++) {
      this.relax(forward, runs[3 * leg], runs[3 * leg + 2]);
      this.spread(forward, leg);
      this.relax(forward, runs[3 * leg + 2], runs[3 * leg + 3]);
    }
    for (let leg = legs - 1; leg >= 0; leg--) {
      this.relax(backward, runs[3 * leg + 1], runs[3 * leg + 3]);
      this.spread(backward, leg);
      this.relax(backward, runs[3 * leg], runs[3 * leg + 1]);
    }
    let lightest = Infinity;
    for (let group = 0; group + 1 < groups.length; group++) {
      let ofGroup = Infinity;
      for (let node = groups[group]; node < groups[group + 1]; node++) {
        let least = Infinity;
        for (let at = 4 * node; at < 4 * node + 4; at++) {
          const through = forward.values[at] + backward.values[at];
          if (through < least) least = through;
          if (node < final || through >= lightest) continue;
          lightest = through;
          this.last = at;
        }
        this.ofNode[node] = least;
        if (least < ofGroup) ofGroup = least;
      }
      // Every path passes every layer.
      if (group % 2 === 0) this.bound = Math.max(this.bound, ofGroup);
      this.excess.fill(ofGroup, groups[group], groups[group + 1]);
    }
    for (let node = 0; node < nodes.length; node++) this.excess[node] = this.ofNode[node] - this.excess[node];
  }

  private relax(field: Field, begin: number, end: number): void {
    const { nodes, links } = this.graph;
    const { values, central, via, slopes, range } = field;
    const isBackward = field === this.backward;
    const other = this.forward.values;
    for (let at = begin; at < end; at += 3) {
      const from = links[isBackward ? at + 1 : at];
      const to = links[isBackward ? at : at + 1];
      if (values[4 * from] === Infinity) continue;
      const a = nodes[from].cell;
      const b = nodes[to].cell;
      const dx = b.x - a.x;
      const dy = b.y - a.y;
      let straight = hypot(dx, dy);
      let zx = straight > 0 ? dx / straight : 0;
      let zy = straight > 0 ? dy / straight : 0;
      // Between cells that overlap, the line from one to the other says nothing. Going on as before loses least.
      const stays = links[at + 2] === STAY;
      if (stays || (straight < a.radius + b.radius && overlap(a, b, zx, zy, straight))) {
        zx = slopes[2 * from];
        zy = slopes[2 * from + 1];
        straight = stays ? range[from] : 0;
      }
      let base = Infinity;
      let source = 0;
      for (let k = 0; k < 4; k++) {
        const value = values[4 * from + k] - zx * a.hull[2 * k] - zy * a.hull[2 * k + 1];
        if (value < base) {
          base = value;
          source = 4 * from + k;
        }
      }
      base += zx * dx + zy * dy;
      let through = Infinity;
      for (let k = 0; k < 4; k++) {
        const value = base + zx * b.hull[2 * k] + zy * b.hull[2 * k + 1];
        if (isBackward && value + other[4 * to + k] < through) through = value + other[4 * to + k];
        if (value < values[4 * to + k]) {
          values[4 * to + k] = value;
          via[4 * to + k] = source;
        }
      }
      if (isBackward) this.ofLink[at / 3] = through;
      if (base < central[to]) {
        central[to] = base;
        slopes[2 * to] = zx;
        slopes[2 * to + 1] = zy;
        range[to] = straight;
      }
    }
  }

  /** Dijkstra's search among the corners of a leg. */
  private spread({ values, via, slopes, range }: Field, leg: number): void {
    const { roadmap, slots, queue } = this;
    const { nodes, groups } = this.graph;
    const begin = groups[2 * leg + 1];
    const end = groups[2 * leg + 2];
    if (end - begin < 2) return;
    for (let node = begin; node < end; node++) {
      slots[nodes[node].vertex] = node;
      if (values[4 * node] < Infinity) queue.push(node, values[4 * node]);
    }
    while (queue.length > 0) {
      const cost = queue.peekValue() as number;
      const node = queue.pop() as number;
      if (cost > values[4 * node]) continue;
      const u = nodes[node].vertex;
      roadmap.explore(u);
      const { first, last, targets, lengths } = roadmap;
      roadmap.space.budget.spend(5 + ((last[u] - first[u]) >> 2));
      for (let e = first[u]; e < last[u]; e++) {
        const next = slots[targets[e]];
        if (next < begin || next >= end || nodes[next].vertex !== targets[e]) continue;
        const through = cost + lengths[e];
        if (through >= values[4 * next]) continue;
        for (let at = 4 * next; at < 4 * next + 4; at++) {
          values[at] = through;
          via[at] = 4 * node;
        }
        slopes[2 * next] = (nodes[next].cell.x - nodes[node].cell.x) / lengths[e];
        slopes[2 * next + 1] = (nodes[next].cell.y - nodes[node].cell.y) / lengths[e];
        range[next] = lengths[e];
        queue.push(next, through);
      }
    }
  }

  /** The nodes of the path that gives the bound. */
  lightest(): number[] {
    const path: number[] = [];
    for (let at = this.last; at >= 0; at = this.forward.via[at]) path.push(at >> 2);
    return path.reverse();
  }

  blurOf(node: number): number {
    const { cell, role } = this.graph.nodes[node];
    if (role === "across") return cell.radius;
    return cell.thickness + this.forward.blurOf(node, cell) + this.backward.blurOf(node, cell);
  }
}
